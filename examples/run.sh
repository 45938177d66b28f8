#!/bin/sh
# Usage: run.sh DECKLE SHEET
#
# Takes mill.json all the way: NATS, a worker, Postgres and back. The servers
# live in a temporary folder and end with the script. 'make run' calls this.
set -eu

deckle=${1:?usage: run.sh DECKLE SHEET}
sheet=${2:?usage: run.sh DECKLE SHEET}
batch=$(dirname "$0")/mill.json

data=$(mktemp -d)
"$deckle" up --data "$data" 2>"$data/log" &
up=$!
trap 'kill $up 2>/dev/null && wait $up; rm -rf "$data"' EXIT
trap 'exit 130' HUP INT TERM

echo "Starting NATS, Postgres and a worker" >&2
until [ -f "$data/env" ]; do
	if ! kill -0 $up 2>/dev/null; then
		cat "$data/log" >&2
		exit 1
	fi
	sleep 0.1
done
unset DECKLE_NATS_CREDS DECKLE_NATS_CA DECKLE_NATS_CERT DECKLE_NATS_KEY
set -a
. "$data/env"
set +a

echo "Publishing $batch and waiting for the worker" >&2
"$deckle" submit --wait --quiet "$batch"

printf '\n== The plan, read back from Postgres (deckle show mill)\n\n'
mkdir -p "$(dirname "$sheet")"
"$deckle" show mill

printf '\n== Against manual practice (deckle report)\n\n'
echo "Planning by hand, this mill lost 4–7 % to trim (Schilling and Georgiadis, 2002)."
echo "The batch gives the middle of that range as its manual figure."
echo
"$deckle" report

"$deckle" show mill --quiet --html "$sheet" 2>"$data/log" || { cat "$data/log" >&2; exit 1; }
printf '\nThe cutting sheet is in %s\n' "$(realpath "$sheet")"
