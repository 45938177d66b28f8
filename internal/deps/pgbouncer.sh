#!/bin/sh
# Usage: pgbouncer.sh DIR
#
# Puts Debian's PgBouncer for the tests in DIR/pgbouncer, unless the machine has
# one. It unpacks the packages and installs nothing, so it needs no root.
set -eu
. "$(dirname "$0")/draft.sh"

for program in "${DECKLE_PGBOUNCER:-}" "$1/pgbouncer/run" pgbouncer /usr/sbin/pgbouncer; do
	if "$program" --version >/dev/null 2>&1; then exit 0; fi
done
if ! command -v apt-get >/dev/null; then
	echo "The tests need PgBouncer: install it, or set DECKLE_PGBOUNCER to its path." >&2
	exit 1
fi

echo "Fetching pgbouncer into $1" >&2
begin_draft "$1"

# The machine's own package lists may be missing or stale, and only root can renew them.
mkdir -p lists/partial cache/archives/partial pgbouncer
set -- -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)"
apt-get "$@" -qq update
libraries=$(apt-cache "$@" depends pgbouncer | awk '$1 == "Depends:" && $2 ~ /^lib(event|c-?ares|ssl)/ {print $2}')
# shellcheck disable=SC2086 # one word for each library
apt-get "$@" -qq download pgbouncer $libraries
for package in *.deb; do
	dpkg-deb --extract "$package" pgbouncer
done
cat >pgbouncer/run <<'END'
#!/bin/sh
here=$(dirname "$0")
LD_LIBRARY_PATH=$(echo "$here"/usr/lib/*-linux-*) exec "$here/usr/sbin/pgbouncer" "$@"
END
chmod +x pgbouncer/run
pgbouncer/run --version >/dev/null
publish pgbouncer
