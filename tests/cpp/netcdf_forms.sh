#!/bin/sh
# Gives the nowcast example one wind in the forms that NetCDF files hold it. Each form must give the
# true forecast, or a message that names the cause.
#
#   netcdf_forms.sh PROGRAM
set -eu
program=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The air turns about the x axis at 40 m/s, and the field starts as the coordinate z. There are 24
# longitudes and 12 latitudes. Newton's method finds the Gaussian ones, which are Legendre's roots.
truth='
    function latitude(j, x, step, k, p, q, r) {
        if (rows == "uneven") return (j * 15 - 82.5 + 4 * sin(j * j)) * degree
        if (rows != "gaussian") return (j * 15 - 82.5) * degree
        x = -cos(180 * degree * (j + 0.75) / 12.5)
        for (step = 0; step < 6; step++) {
            p = x; q = 1
            for (k = 2; k <= 12; k++) { r = q; q = p; p = ((2 * k - 1) * x * q - (k - 1) * r) / k }
            x -= p * (x * x - 1) / (12 * (x * p - q))
        }
        return atan2(x, sqrt(1 - x * x))
    }
    function place(i, j) { lon = i * 15 * degree; lat = latitude(j) }
    function field(seconds, angle) {
        angle = 40 * seconds / 6371e3
        return sin(lat) * cos(angle) - cos(lat) * sin(lon) * sin(angle)
    }
    BEGIN { degree = atan2(1, 1) / 45; OFMT = CONVFMT = "%.9g" }'

# run SED_SCRIPT [NAME=VALUE...] writes a file, edits its text, and runs the example on it. `factor`
# and `angle` scale the winds and the axes, `gap` replaces one wind in seven, `swap` makes
# latitude the faster axis, and `flip` adds 32768 to the winds and stores them as signed shorts.
run() {
    edit=$1
    shift
    settings=$*
    echo | awk "$truth"'
        function value(name, node) {
            if (name == "lon") return node * 15 * angle
            if (name == "lat") return latitude(node) / degree * angle
            if (swap) place(int(node / 12), node % 12); else place(node % 24, int(node / 24))
            if (name == "field") return field(0)
            if (gap != "" && node % 7 == 3) return gap
            wind = factor * 40 * (name == "u" ? -sin(lat) * cos(lon) : sin(lon))
            return flip ? int(wind) + (wind > -1 ? -32768 : 32768) : wind
        }
        function variable(name, size, node) {
            print name " ="
            for (node = 0; node < size; node++) print value(name, node) (node < size - 1 ? "," : ";")
        }
        {
            print "netcdf input { dimensions: time = 1; lat = 12; lon = 24;"
            print "variables: double lon(lon), lat(lat), field(lat, lon); float u(lat, lon), v(lat, lon);"
            print "ATTRIBUTES"; print "data:"
            variable("lon", 24); variable("lat", 12); variable("u", 288); variable("v", 288)
            variable("field", 288); print "}"
        }' factor=1 angle=1 "$@" - | sed -E -e "$edit" -e s/ATTRIBUTES// | ncgen -k nc4 -o "$work/input.nc"
    rm -f "$work/output.nc"
    # shellcheck disable=SC2086 # These are three words, or none.
    "$program" "$work/input.nc" 12 "$work/output.nc" $variables > "$work/log" 2>&1
}

failed() { cat "$work/log"; echo "FAILED: $behaviour"; exit 1; }

# reads BEHAVIOUR SED_SCRIPT [NAME=VALUE...]. In root mean square, standing still is wrong by 0.17.
reads() {
    behaviour=$1
    shift
    run "$@" || failed
    # shellcheck disable=SC2086 # Each setting is a word.
    ncdump -v field "$work/output.nc" | sed '1,/^ field =/d' | tr -s ' ,;}' '\n' | awk "$truth"'
        /^[-0-9]/ { place(seen % 24, int(seen / 24)); seen++; error += ($1 - field(43200)) ^ 2 }
        END { print "error", sqrt(error / 288); exit seen != 288 || error / 288 > 0.005 ^ 2 }
    ' $settings - >> "$work/log" || failed
    case $settings in *gap=*) grep -q 'fills 41 gaps' "$work/log" || failed ;; esac
}

# refuses BEHAVIOUR WORDS SED_SCRIPT
refuses() {
    behaviour=$1
    if run "$3" || ! grep -q "$2" "$work/log" || test -e "$work/output.nc"; then failed; fi
}

# Edits that give the file, or both winds, some attributes.
with() { echo "s|ATTRIBUTES|$* &|;"; }
both() { with "u:$1; v:$1;"; }
variables=
axes=$(with 'u:standard_name = "x_wind"; v:standard_name = "y_wind";')
rotated=$(with 'lon:standard_name = "grid_longitude"; lat:standard_name = "grid_latitude";')

reads 'no attributes' ''
grep -q 'have no units' "$work/log" || failed
reads 'Gaussian latitudes' '' rows=gaussian
reads 'uneven latitudes' '' rows=uneven
reads 'default fill values' '' gap=_
reads 'default fill values of packed winds' "s/float u/short u/; $(both 'scale_factor = 0.01')" gap=_ factor=100
reads valid_range "$(both 'valid_range = -100.f, 100.f')" gap=150
reads 'a packed valid_range' \
    "s/float u/short u/; $(both 'scale_factor = 0.01') $(both 'valid_range = -5000s, 5000s')" gap=9000 factor=100
reads 'an unpacked valid_range' \
    "s/float u/short u/; $(both 'scale_factor = 0.01') $(both 'valid_range = -50.f, 50.f')" gap=9000 factor=100
reads 'unsigned packed winds' "s/float u/short u/; $(both 'scale_factor = 0.01') $(both 'add_offset = -327.68')
    $(both '_Unsigned = "true"')" flip=1 factor=100
for unit in knots kt; do reads $unit "$(both "units = \"$unit\"")" factor=1.943844; done
reads km/h "$(both 'units = "km h**-1"')" factor=3.6
reads 'a unit that is a padded string' "$(with 'string u:units = "cm/s "; v:units = "cm s-1  ";')" factor=100
reads radians "$(with 'lon:units = "radians"; lat:units = "rad";')" angle=0.01745329252
reads 'one time, and latitude fastest' 's/\(lat, lon\)/(time, lon, lat)/g' swap=1
reads 'standard names' "$(with 'u:standard_name = "eastward_wind"; v:standard_name = "northward_wind";')"'
    s/\b([uv])([(: ])/wind_\1\2/g'
reads 'x_wind and y_wind on longitudes and latitudes' "$axes"
reads 'a v with one more axis than u' 's/v\(lat, lon\)/v(time, lat, lon)/'

refuses 'x_wind and y_wind on a grid with no longitudes' 'no column is .lon.' \
    "$axes $(with 'x:units = "km"; y:units = "km";') s/\blon\b/x/g; s/\blat\b/y/g"
refuses 'a rotated grid with no true longitudes' 'its standard name is grid_longitude' "$rotated"
refuses 'axes in metres' 'its units, m, are not those of an angle' "$(with 'lon:units = "m";')"
refuses 'a unit of another kind' 's/m, are not those of a speed' "$(both 'units = "s/m"')"
refuses 'an unknown unit' '"Beaufort" cannot be converted' "$(both 'units = "Beaufort"')"
refuses 'winds that are too fast' 'a wind has a speed of .* m/s; check its units' "$(both 'units = "km/s"')"
refuses 'a staggered wind' 'staggered' 's/v\(lat, lon\)/v(edge, lon)/; s/time = 1;/edge = 12;/'
refuses 'two winds' 'or as .u10. with .v10.' 's/float u.*;/& float u10(lat, lon), v10(lat, lon);/'
variables='u v field'
reads 'two winds, of which one is named' 's/float u.*;/& float u10(lat, lon), v10(lat, lon);/'
behaviour='the input is never the output'
if "$program" "$work/input.nc" 1 "$work/./input.nc" u v field > "$work/log" 2>&1; then failed; fi
grep -q 'would overwrite' "$work/log" || failed
echo "ok: the nowcast reads each form of NetCDF file, or says why not"
