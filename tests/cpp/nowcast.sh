#!/bin/sh
# Runs the nowcast example on a hill that a rigid rotation carries over the north pole (the first
# test of Williamson et al., 1992), and compares its forecast with the hill's true place.
#
#   nowcast.sh PROGRAM
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The rotation is about the x axis, at 40 m/s. Latitudes fall and winds are packed, as in reanalyses,
# and v is in knots.
truth='
    function place(node) { lon = node % 144 * 2.5 * degree; lat = (90 - int(node / 144) * 2.5) * degree }
    function hill(seconds, centre) {
        centre = 86 * degree + 40 * seconds / 6371e3
        return exp(10 * (cos(lat) * sin(lon) * cos(centre) + sin(lat) * sin(centre) - 1))
    }
    BEGIN { degree = atan2(1, 1) / 45; nodes = 144 * 73 }'

awk "$truth"'
    function wind(node, speed, gap) { return node % 23 ? gap : int((speed + 2 * rand() - 1) * 100) }
    function pick(words, node, list) { split(words, list); return list[node % 6 + 1] }
    function value(name, node) {
        place(node)
        if (name == "lon") return node * 2.5
        if (name == "lat") return 90 - node * 2.5
        # Each gap has just one kind of marker, so any that is ignored lets a wind through.
        if (name == "u") return wind(node, -40 * sin(lat) * cos(lon), pick("_ 32765 32766 0 0 0", node))
        if (name == "v") return wind(node, 40 * sin(lon) * 3600 / 1852, pick("0 0 0 1e20 _ -20000", node))
        return hill(0)
    }
    function variable(name, size, node) {
        print name " ="
        for (node = 0; node < size; node++) print value(name, node) (node < size - 1 ? "," : ";")
    }
    BEGIN {
        srand(1)
        print "netcdf input { dimensions: lat = 73; lon = 144;"
        print "variables: float lon(lon), lat(lat), field(lat, lon), v(lat, lon); short u(lat, lon);"
        print "u:scale_factor = 0.01; u:_FillValue = -32767s; u:missing_value = 32765s, 32766s;"
        print "v:scale_factor = 0.01; v:missing_value = 1e20; v:valid_min = -10000.f;"
        print "v:units = \"knots\"; data:"
        variable("lon", 144); variable("lat", 73)
        variable("u", nodes); variable("v", nodes); variable("field", nodes)
        print "}"
    }' | ncgen -o "$work/input.nc"

"$1" "$work/input.nc" 6 "$work/output.nc" > "$work/log"
# Of the 458 winds, 14 are on the poles, whose rows have too many gaps to be believed.
grep 'carried 10512 nodes with 444 winds.* fills 10054 gaps and ignores 14 winds' "$work/log"

ncdump -v field "$work/output.nc" | sed '1,/^ field =/d' | tr -s ' ,;}' '\n' | awk "$truth"'
    function worst(old, new) { return new * new > old * old ? sqrt(new * new) : old }
    /^[0-9]/ {
        place(seen++)
        error = worst(error, $1 - hill(21600))
        persistence = worst(persistence, hill(0) - hill(21600))
    }
    END {
        printf "largest error of the nowcast: %.4f, against %.4f for persistence\n", error, persistence
        exit !(seen == nodes && error < 0.1 * persistence)
    }'
