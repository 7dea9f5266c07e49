#!/bin/sh
# Runs the hourly cycle on a vortex that spins up, whose trajectories are known in closed form. The
# background has half its strength, so only the reports can put the tracer in the right place.
#
#   hourly_cycle.sh PROGRAM
set -eu
program=$1 hours=6
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Each circle about (10 E, 45 N) turns rigidly. Its rate falls with its radius, and rises by a tenth
# each hour. The frame (a, b, c) has c at the centre. The grid has 41 x 31 nodes.
truth='
    function place(lon, lat, x, y, z) {
        sin_lon = sin((lon - 10) * degree); cos_lon = cos((lon - 10) * degree)
        sin_lat = sin(lat * degree); cos_lat = cos(lat * degree)
        x = cos_lat * cos_lon; y = cos_lat * sin_lon; z = sin_lat
        a = y; b = (z - x) * sqrt(0.5); c = (z + x) * sqrt(0.5)
        spin = 7e-5 * exp((c - 1) / (6 * degree) ^ 2)
    }
    function wind(hour, rate) {
        rate = 6371e3 * spin * (1 + hour / 10) * sqrt(0.5)
        u = rate * (cos_lat - sin_lat * cos_lon); v = rate * sin_lon
    }
    function tracer(hour, angle, east, north) {
        angle = spin * 3600 * (hour + hour ^ 2 / 20)
        east = a * cos(angle) + b * sin(angle); north = b * cos(angle) - a * sin(angle)
        return exp(-((east - 5 * degree) ^ 2 + north ^ 2) / (3 * degree) ^ 2)
    }
    BEGIN { degree = atan2(1, 1) / 45; FS = OFS = "," }'

# There are 150 stations, with a noise of 1 m/s. Each hour one sends a code, and one sends no wind.
# Another lies off the grid.
awk -v work="$work" -v hours=$hours "$truth"'
    function noise() { return sqrt(-2 * log(1 - rand())) * cos(360 * degree * rand()) }
    function start(name, header) { close(file); file = work "/" name ".csv"; print header > file }
    function node(i) { lon = i % 41 - 10; lat = 33 + int(i / 41) * 0.8; place(lon, lat) }
    BEGIN {
        srand(1)
        for (i = 0; i < 150; i++) { station_lon[i] = 40 * rand() - 10; station_lat[i] = 33 + 24 * rand() }
        start("tracer", "lon,lat,tracer")
        for (i = 0; i < 41 * 31; i++) { node(i); print lon, lat, sprintf("%.6f", tracer(0)) > file }
        for (hour = 0; hour <= hours; hour++) {
            start(sprintf("background_%02d", hour), "lon,lat,u,v")
            for (i = 0; i < 41 * 31; i++) { node(i); wind(hour); print lon, lat, u / 2, v / 2 > file }
            start(sprintf("reports_%02d", hour), "Station,Lat,Lon,U,V")
            for (i = 0; i < 150; i++) {
                place(station_lon[i], station_lat[i]); wind(hour)
                u = i == hour ? -999 : u + noise(); v = i == hour + 10 ? (hour % 2 ? "NaN" : "") : v + noise()
                print "S" i, station_lat[i], station_lon[i], u, v > file
            }
            print "far", 45, 100, 5, 5 > file
        }
    }'

# Prints the last hour's root mean square error of u and v, their stated error, and the tracer's
# error relative to its size.
errors() {
    awk -v hour=$hours "$truth"'
        NR > 1 {
            place($1, $2); wind(hour)
            error += ($3 - u) ^ 2 + ($4 - v) ^ 2; stated += $5 ^ 2 + $6 ^ 2
            missed += ($7 - tracer(hour)) ^ 2; size += tracer(hour) ^ 2
        }
        END { if (NR == 1 + 41 * 31) print sqrt(error / 2 / (NR - 1)), sqrt(stated / 2 / (NR - 1)), sqrt(missed / size) }
    ' "$work/analysis_0$hours.csv"
}

"$program" "$work" $hours > "$work/log"
test "$(grep -c ': 151 reports, 1 rejected, 2 missing or off the grid' "$work/log")" -eq $((hours + 1)) ||
    { cat "$work/log"; exit 1; }
with_reports=$(errors)

for file in "$work"/reports_*.csv; do echo lon,lat,u,v > "$file"; done
"$program" "$work" $hours | grep -c 'no reports' | grep -qx $((hours + 1))
echo "$with_reports,$(errors)" | awk -F , '{
    printf "hourly cycle: wind error %.2f m/s, stated %.2f, background %.2f; ", $1, $2, $4
    printf "tracer error %.1f%%, against %.0f%% with the background alone\n", 100 * $3, 100 * $6
    exit !(NF == 6 && $1 < 0.7 && $2 > $1 / 2 && $2 < $1 * 2 && $3 < 0.1 && $6 > 0.5)
}'

# refuses WORDS FILE LINE...
refuses() {
    words=$1 file=$2
    shift 2
    printf '%s\n' "$@" > "$work/$file"
    if "$program" "$work" 0 > /dev/null 2> "$work/log"; then echo "FAILED: $file passed: $*"; exit 1; fi
    grep -q "$file: $words" "$work/log" || { cat "$work/log"; exit 1; }
}
refuses '.*not those of a speed' reports_00.csv 'lon,lat,u (K),v (K)' 10,45,1,1
refuses 'line 3 has not as many cells' reports_00.csv lon,lat,u,v 10,45,1,1 10,45,1
refuses 'line 2: u is "1 000"' reports_00.csv lon,lat,u,v '10,45,1 000,1'
refuses 'line 2: u is "10-15"' reports_00.csv lon,lat,u,v 10,45,10-15,1
refuses 'line 2: u is "1e99"' reports_00.csv lon,lat,u,v 10,45,1e99,1
refuses 'line 2: v is "12x"' reports_00.csv note,lon,lat,u,v "$(printf %01014d 0),10,45,1,12x"
refuses 'the rows are not the nodes' background_00.csv lon,lat,u,v -10,33,1,1
refuses 'the grid needs two rows' tracer.csv lon,lat,tracer 0,50,1 1,50,1 0,40,1 1,40,1
