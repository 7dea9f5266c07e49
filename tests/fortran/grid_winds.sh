#!/bin/sh
# Runs the gridding example on noisy samples of a known wind, at four levels.
#
#   grid_winds.sh PROGRAM
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Westerlies that strengthen with height, and a wave with two crests.
truth='
    function wind(level, lon, lat, speed) {
        lon *= degree; lat *= degree; speed = (1100 - level) / 30
        u = speed * cos(lat) + 8 * cos(lat) * (2 * sin(lat) ^ 2 - cos(lat) ^ 2) * cos(2 * lon)
        v = -16 * cos(lat) * sin(lat) * sin(2 * lon)
    }
    BEGIN { degree = atan2(1, 1) / 45; FS = OFS = "," }'

# The noise is 1 m/s, and one wind in 25 is missing.
awk "$truth"'
    function noise() { return sqrt(-2 * log(1 - rand())) * cos(360 * degree * rand()) }
    BEGIN {
        srand(1)
        print "level,lon,lat,u,v"
        for (row = 1; row <= 800; row++) {
            level = 200 + row % 4 * 200; lon = 360 * rand(); z = 2 * rand() - 1
            lat = atan2(z, sqrt(1 - z * z)) / degree
            wind(level, lon, lat)
            print level, lon, lat, (row % 25 ? u + noise() : -9999), v + noise()
        }
    }' > "$work/winds.csv"

OMP_NUM_THREADS=4 "$1" < "$work/winds.csv" > "$work/grid.csv"
awk "$truth"'
    NR > 1 {
        wind($1, $2, $3)
        error += ($4 - u) ^ 2 + ($5 - v) ^ 2
        stated += $6 ^ 2 + $7 ^ 2
    }
    END {
        error = sqrt(error / (2 * (NR - 1))); stated = sqrt(stated / (2 * (NR - 1)))
        printf "gridded winds: error %.2f m/s, stated error %.2f m/s\n", error, stated
        exit !(NR == 1 + 4 * 72 * 36 && error < 0.5 && stated > error / 2 && stated < error * 2)
    }' "$work/grid.csv"

# One bad level fails the run. The others come out the same on one thread, from columns in another
# order, with empty cells for the missing winds.
echo 50,30,120,1,1 >> "$work/winds.csv"
awk -F , -v OFS=';' '{ print $3, $2, $1, $5, ($4 == -9999 ? "" : $4) }' "$work/winds.csv" > "$work/other.csv"
if OMP_NUM_THREADS=1 "$1" < "$work/other.csv" > "$work/serial.csv" 2> "$work/errors"; then exit 1; fi
grep '^50 hPa: .*row 1' "$work/errors"
cmp "$work/grid.csv" "$work/serial.csv"

# refuses WORDS LINE...
program=$1
refuses() {
    words=$1
    shift
    if printf '%s\n' "$@" | "$program" > "$work/grid.csv" 2> "$work/errors"; then echo "FAILED: $*"; exit 1; fi
    grep -q "$words" "$work/errors" || { cat "$work/errors"; exit 1; }
    test ! -s "$work/grid.csv"
}
refuses 'line 2 has not as many cells' level,lon,lat,u,v 200,10,20,5 200,30,40,5,1
refuses 'line 2 has not as many cells' level,lon,lat,u,v 200,10,5,20,5,1
refuses 'no columns are .u. and .v.' level,lon,lat,u,vo 200,10,20,5,90
refuses 'row 2: the wind is over 250' level,lon,lat,u,v 200,10,20,5,1 200,10,20,-999,1
refuses 'row 1: the level must be' level,lon,lat,u,v ,10,20,5,1
