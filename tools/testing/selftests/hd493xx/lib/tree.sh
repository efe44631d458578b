# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For the tests of the copy into a kernel tree: $TREE is a tree of hard links to
# the cached $SOURCE, and $COPY is the script.

SOURCE=$("$TOP/tools/vm/kernel" source)
export COPY=$TOP/tools/packaging/copy-to-kernel

# Hard links need the source's own file system.
TREE=$(mktemp -d "$HD493XX_CACHE/in-tree.XXXXXX")
trap 'rm -rf "$SCRATCH" "$TREE"' EXIT
cp -a -l "$SOURCE/." "$TREE"
