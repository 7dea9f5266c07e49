#!/bin/sh
# Runs the built C examples as a user would. The argument is the folder that holds them.
set -eu
programs=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# expect BEHAVIOUR CONDITION: some line of the last output meets an awk condition.
expect() {
    awk "$2 { met = 1 } END { exit !met }" "$scratch/output" && return
    echo "FAILED $1:"
    cat "$scratch/output"
    exit 1
}

winds() {
    "$programs/winds" "$scratch/$1" -o "$scratch/saved.warp" >"$scratch/output" 2>&1 ||
        echo "status $?" >>"$scratch/output"
}

# The air turns with the globe as a solid body, but the held-out rows are off by (3, 4) m/s.
awk 'BEGIN {
    print "lat lon u v"
    for (row = 1; row <= 40; row++) {
        lat = 4 * row - 82
        off = row % 4 == 0
        print lat, 137 * row % 360, 10 * cos(lat * atan2(1, 1) / 45) + 3 * off, 4 * off
    }
}' >"$scratch/solid body.txt"
winds "solid body.txt"
expect "a quarter of the rows are held out" '/fitting 30 winds, and holding out 10/'
for model in rigid lambda automatic; do
    expect "the $model fit is scored in m/s on the held-out rows alone" \
        "/^$model/ && (\$(NF - 2) - 5) ^ 2 < 0.1 ^ 2 && \$NF < 0.01"
done
expect "so is the analysis" '/^analysis/ && ($2 - 5) ^ 2 < 0.1 ^ 2'
expect "the warp is saved and reloaded" '/predicts the same bits/'

awk 'NR == 3 { $3 = -99 } 1' "$scratch/solid body.txt" >"$scratch/coded.txt"
winds coded.txt
expect "a missing-value code is rejected" '/It rejected 1 rows/'
expect "the warps leave it out" '/^automatic/ && ($2 - 5) ^ 2 < 0.1 ^ 2'

awk 'NR > 1 { $1 *= atan2(1, 1) / 45; $2 *= atan2(1, 1) / 45 } 1' "$scratch/solid body.txt" \
    >"$scratch/radians.txt"
winds radians.txt
expect "radians that pass for degrees get a warning" '/^warning: .* look like radians/'

awk 'NR > 1 { $3 *= 3600 / 1852; $4 *= 3600 / 1852 } NR == 1 { $0 = "lat_rad lon_rad u_kt v_kt" } 1' \
    "$scratch/radians.txt" >"$scratch/knots.txt"
winds knots.txt
expect "radians and knots that say so give the same errors" '/^rigid/ && ($3 - 5) ^ 2 < 0.1 ^ 2'

printf 'lon,lat,u,v\n1,2,3,4\n5,6,x,8\n' >"$scratch/bad.csv"
winds bad.csv
expect "a bad table is named with its line" '/bad.csv: line 3: u is "x"/'
expect "a bad table is a failure" '/^status 1$/'

printf 'lon,lat,u,v\n1,2,3,4\n' >"$scratch/short.csv"
winds short.csv
expect "a table too short to split is refused" '/short.csv: too few rows/'

winds absent.csv
expect "a missing file is named" '/absent.csv: No such file/'
echo "C examples: ok"
