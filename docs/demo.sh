#!/bin/sh
# What `npm start` shows: some text, then a bar. With no display, the same as PNG files.
set -eu
dist=$(cd "$(dirname "$0")/../dist" && pwd)
osd=$dist/osd

lines() {
  for line in "This is osd." "osd cat scrolls lines over the desktop," "and osd bar turns numbers into a bar."; do
    echo "$line"
    sleep "$1"
  done
}

if "$osd" monitors >/dev/null 2>&1; then
  lines 0.7 | "$osd" cat --delay 2 --pos middle --align center --lines 3 || true
  for value in 10 25 40 55 70 85 100 '100!'; do
    echo "$value"
    sleep 0.3
  done | "$osd" bar --quiet --style card
else
  echo "There is no display, so the demonstration is in these files:"
  # Text needs Pango. Without it osd says what to install, and the bar still draws.
  lines 0 | "$osd" cat --png "$dist/demo-text.png" --screen 1280x720 && echo "$dist/demo-text.png"
  echo 65 | "$osd" bar --quiet --style card --png "$dist/demo-bar.png" --screen 1280x720
  echo "$dist/demo-bar.png"
fi
echo "The executable is $osd; \"$osd install\" puts it in ~/.local/bin."
