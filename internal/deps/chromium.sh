#!/bin/sh
# Usage: chromium.sh DIR
#
# Puts a headless Chromium for the tests in DIR/chromium, unless the machine has
# one. npm's @sparticuz/chromium holds the browser with its libraries and a font.
set -eu
. "$(dirname "$0")/draft.sh"

chromium_version=153.0.0
chromium_sha256=20e5656fcdcf4118ede85edfb9d6bb9cc1bbb7ffb8b75622fffbcf36a835c3c0

for browser in "${DECKLE_CHROMIUM:-}" "$1/chromium/run" chromium chromium-browser google-chrome; do
	if "$browser" --version >/dev/null 2>&1; then exit 0; fi
done
if [ "$(uname -m)" != x86_64 ]; then
	echo "The tests need Chromium: install it, or set DECKLE_CHROMIUM to its path." >&2
	exit 1
fi

echo "Fetching chromium $chromium_version into $1" >&2
begin_draft "$1"
unpack_npm "@sparticuz/chromium@$chromium_version" "$chromium_sha256"

unbrotli() {
	$node -e 'process.stdin.pipe(zlib.createBrotliDecompress()).pipe(process.stdout)' <"package/bin/$1.br"
}
mkdir chromium
unbrotli chromium >chromium/chromium
for part in al2023 fonts swiftshader; do
	unbrotli $part.tar | tar -x --no-same-owner -C chromium
done
cat >chromium/fonts.conf <<'END'
<fontconfig>
  <dir prefix="relative">fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
END
cat >chromium/run <<'END'
#!/bin/sh
here=$(dirname "$0")
FONTCONFIG_PATH=$here LD_LIBRARY_PATH=$here/lib exec "$here/chromium" "$@"
END
chmod +x chromium/chromium chromium/run
publish chromium
