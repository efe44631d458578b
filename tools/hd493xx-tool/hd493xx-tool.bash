# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Bash completion for hd493xx-tool. Commands and options come from its help;
# where nothing is offered, bash completes a file's name.

_hd493xx_tool() {
	local tool=${1/#\~\//$HOME/} word=$2 option=$3 command=${COMP_WORDS[1]} words help

	# Bash makes a word of the "=" in --option=value.
	if [ "$option" = = ]; then
		option=${COMP_WORDS[COMP_CWORD - 2]}
	fi

	if ((COMP_CWORD == 1)); then
		words="--help --version $("$tool" --help | sed -n '/^Commands:/,/^$/s/^  \([^ ]*\).*/\1/p')"
	elif ! help=$("$tool" "$command" --help 2>/dev/null); then
		return
	elif [[ $word == -* ]]; then
		words=$(sed -n '/^Options:/,/^$/s/^  \(--[^ ]*\).*/\1/p' <<<"$help")
	else
		case $option in
		--chip) words='hd49323 hd49340np hd49340hnp hd49335np hd49335hnp hd49351bp hd49351hbp' ;;
		--wire-order) words='high-byte-first low-byte-first address-lsb-first address-msb-first' ;;
		--code) words='binary gray diff-binary diff-gray' ;;
		--color-filter) words='none rggb grbg gbrg bggr' ;;
		--format) words='raw pgm png dng' ;;
		--layout) words='le16 be16 le32 be32 8bit mipi10 packed' ;;
		--clock-edge) words='rising falling' ;;
		--channel) words='green red blue' ;;
		--radix) words='hex decimal binary ascii' ;;
		--word-bits) words='8 16 24' ;;
		*) return ;;
		esac
	fi

	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _hd493xx_tool hd493xx-tool
