# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Packages and root file systems from the Debian mirror that the host uses.

SUITE=trixie
KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo --preserve-env=http_proxy,https_proxy "$@"
	else
		die "'$1' needs root: install sudo, or run this once as root"
	fi
}

# host_install PACKAGE...: install those that the host lacks.
host_install() {
	local package missing=()

	command -v apt-get >/dev/null ||
		die "this needs Debian 12 or later; elsewhere, run it in a Debian virtual machine"
	for package; do
		[ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
			missing+=("$package")
	done
	[ ${#missing[@]} != 0 ] || return 0

	say "==> Installing ${missing[*]}"
	apt_install "${missing[@]}"
}

apt_install() {
	as_root apt-get -qq update >&2 || say "apt-get update failed; going on with the lists at hand"
	as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get -qq -o DPkg::Lock::Timeout=300 install --no-install-recommends "$@" >&2 ||
		die "cannot install $*"
}

# host_prepare: everything that bootstrap and debian_unpack need of the host.
# Whatever asks for a password does so here, while it has the terminal.
host_prepare() {
	host_install mmdebstrap bubblewrap debian-archive-keyring
	as_root true
	# An old keyring cannot verify the suite.
	if ! compgen -G "${KEYRING%keyring.gpg}$SUITE-automatic.*" >/dev/null ||
		[ -z "$(mirror)" ]; then
		apt_install debian-archive-keyring
	fi
}

mirror() {
	if [ -n "${DEBIAN_MIRROR:-}" ]; then
		echo "$DEBIAN_MIRROR"
	else
		# shellcheck disable=SC2016 # apt's own placeholder
		apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Component: main' |
			sed -n 1p
	fi
}

sources() {
	local uri suite

	uri=$(mirror)
	[ -n "$uri" ] || die "apt knows no Debian mirror: set DEBIAN_MIRROR to the address of one"
	for suite in $SUITE $SUITE-backports; do
		echo "deb [signed-by=$KEYRING] $uri $suite main"
	done
}

# bootstrap DIR PACKAGE-LIST OPTION...: a Debian root in DIR, owned by the caller.
bootstrap() {
	local dir=$1 packages entries
	packages=$(list "$2" | paste -s -d ,)
	entries=$(sources)
	shift 2

	mkdir -p "$dir"
	as_root mmdebstrap --verbose --include="$packages" "$@" $SUITE - "$entries" |
		tar -x -C "$dir" --no-same-owner --exclude='./dev/*' \
			--exclude='./usr/share/doc/*' --exclude='./usr/share/locale/*'
}

# debian_index DIR ARCH: fetch package lists into DIR, for the functions below.
# The host's own lists and architectures stay as they are.
debian_index() {
	mkdir -p "$1/lists/partial"
	sources >"$1/sources.list"
	APT_OPTIONS=(
		-o "Dir::Etc::SourceList=$1/sources.list" -o Dir::Etc::SourceParts=/dev/null
		-o "Dir::State::Lists=$1/lists" -o Dir::State::status=/dev/null -o "Dir::Cache=$1"
		-o Dir::Cache::pkgcache=pkgcache.bin -o Acquire::Languages=none
		-o "APT::Architectures=$(dpkg --print-architecture),$2"
		-o Acquire::Retries=3 -o "APT::Sandbox::User=$(id -un)"
	)
	APT_DIR=$1
	apt-get "${APT_OPTIONS[@]}" --error-on=any update
}

# debian_depends PACKAGE: the names that PACKAGE depends on, first choices only.
debian_depends() {
	apt-cache "${APT_OPTIONS[@]}" show --no-all-versions "$1" |
		sed -n 's/^Depends: //p' | tr , '\n' | awk '{ print $1 }'
}

# debian_unpack PACKAGE DIR: PACKAGE's files, without its dependencies.
debian_unpack() {
	(cd "$APT_DIR" && apt-get "${APT_OPTIONS[@]}" download "$1")
	dpkg-deb -x "$APT_DIR"/*.deb "$2"
	rm "$APT_DIR"/*.deb
}
