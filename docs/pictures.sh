#!/usr/bin/env bash
# Makes the pictures in docs/. Needs 'make build deps', Chromium and curl.
# With pngquant on the PATH the pictures come out smaller.
set -euo pipefail
cd "$(dirname "$0")/.."
deckle=$PWD/bin/deckle
work=$(mktemp -d)
chmod 755 "$work" # as root, Postgres runs as another user
trap 'jobs -p | xargs -r kill; wait; rm -rf "$work"' EXIT

browse() {
  local flags=(--headless --disable-gpu --disable-background-networking --disable-component-update --hide-scrollbars)
  [ "$(id -u)" = 0 ] && flags+=(--no-sandbox)
  "${DECKLE_CHROMIUM:-chromium}" "${flags[@]}" --user-data-dir="$work/browser" --password-store=basic "$@" 2>/dev/null
}

photograph() { # name, height, and optionally width and address
  browse --force-device-scale-factor=1.5 --window-size="${3:-1050},$2" --virtual-time-budget=1500 \
    --run-all-compositor-stages-before-draw --screenshot="docs/$1.png" "${4:-file://$work/$1.html}"
  if command -v pngquant >/dev/null; then pngquant --force --nofs --ext .png 128 "docs/$1.png"; fi
}

sign_in() { browse --dump-dom "$("$deckle" user link "$1")" >/dev/null; }

"$deckle" solve examples/mill.json --quiet --html "$work/sheet.html"
photograph sheet 1262
"$deckle" solve examples/shift.json --alternatives 3 --choose 1 --quiet --html "$work/shift.html"
photograph shift 1200
"$deckle" solve examples/shift.json --label 'machine=Winder 2' --quiet --roll-labels "$work/labels.html"
photograph labels 540 860

# A year of made-up orders and manual figures. The plans are really solved.
RANDOM=1
for month in {01..12}; do
  for day in 03 17; do
    orders=
    for _ in {1..10}; do
      rolls=$((8 + RANDOM % 20))
      orders+="${orders:+,}{\"width\": $((500 + RANDOM % 140 * 10)), \"min\": $rolls, \"max\": $((rolls + 2))}"
    done
    cat >"$work/pm2-$month$day.json" <<JSON
{"date": "2026-$month-$day", "labels": {"machine": "PM2"}, "currency": "EUR", "time_limit_seconds": 1,
 "stock": [{"width": 5600, "edge_trim": 10, "cost": 1750}], "orders": [$orders], "web": {"length_m": 6000, "grammage_gsm": 80},
 "manual": {"trim_percent": $((4 + RANDOM % 3)).$((RANDOM % 10))}}
JSON
  done
done

"$deckle" up --data "$work/data" >"$work/up.log" 2>&1 &
until [ -s "$work/data/env" ]; do
  kill -0 $! 2>/dev/null || { cat "$work/up.log" >&2; exit 1; }
  sleep 0.2
done
while IFS= read -r setting; do export "${setting?}"; done < <(grep '^DECKLE_' "$work/data/env")
"$deckle" submit --wait --quiet "$work"/pm2-*.json
for batch in "$work"/pm2-12*.json; do # the last month is cut in part
  for pattern in 1 2 3 4; do "$deckle" cut "$(basename "$batch" .json)" "$pattern" >/dev/null; done
done
"$deckle" report --label machine=PM2 --html "$work/report.html"
photograph report 955

# A shift that is under way.
planner=$("$deckle" user add planner --role planner)
token=$("$deckle" user add night-shift --role operator)
"$deckle" submit --wait --quiet examples/shift.json --alternatives 3 --label 'machine=Winder 2'
for pattern in 1 2; do
  curl --silent --show-error --fail --output /dev/null "$DECKLE_URL/api/batches/early-shift/cuts" \
    --header "Authorization: Bearer $token" --header 'Content-Type: application/json' \
    --data "{\"key\": \"$pattern\", \"revision\": 1, \"pattern\": $pattern}"
done
sign_in night-shift
photograph floor 785 1024 "$DECKLE_URL/floor/machine?id=early-shift"
sign_in planner
photograph desk 800 1280 "$DECKLE_URL/batch?id=early-shift&edit=2"

# An export of its open orders: one has grown, one is finished, and one is new.
cat >"$work/open.csv" <<CSV
Order,Customer,Width,Rolls,Price
4711,Box plant,1450,13,980
4712,Sack works,1240,9,845
4713,Tube winders,900,16,620
4714,Sheeter,780,2,540
4720,Label printer,700,4,490
CSV
post() { curl --silent --show-error --fail --output /dev/null --header "Authorization: Bearer $planner" "$@"; }
draft=$(post "$DECKLE_URL/amend?id=early-shift" --form "orders=@$work/open.csv" --write-out '%{redirect_url}')
post "$draft/check" --form quantities=left
photograph orders 800 1280 "$draft"
