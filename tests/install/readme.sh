#!/bin/sh
# Runs one of the README's programs, and checks that it finds what the README says.
#
#   readme.sh COMMAND...
set -eu
output=$("$@")
echo "$output"
echo "$output" | grep -q '26\.7'
echo "$output" | tail -n 1 | grep -Eq '0\.(39[5-9]|40)'
