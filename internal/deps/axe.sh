#!/bin/sh
# Usage: axe.sh DIR
#
# Puts axe-core, with which the tests audit each screen, in DIR/axe-core. No release of Deckle holds it.
set -eu
. "$(dirname "$0")/draft.sh"

axe_version=4.14.1
axe_sha256=e6b0ce02b84d892e2e33e403485e7f3d6c29e2be6df65daf44d89ba564139745

if grep -qsF "axe v$axe_version" "$1/axe-core/axe.min.js"; then exit 0; fi

echo "Fetching axe-core $axe_version into $1" >&2
begin_draft "$1"
unpack_npm "axe-core@$axe_version" "$axe_sha256"
mkdir axe-core
mv package/axe.min.js package/LICENSE axe-core
publish axe-core
