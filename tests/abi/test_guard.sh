#!/bin/sh
# Shows that the guard fails on each kind of break, and passes each kind of addition.
#
#   test_guard.sh HEADER LIBRARY OBJECT SONAME
set -eu
header=$1 library=$2 object=$3 soname=$4
guard="$(dirname "$0")/abi.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$guard" record "$header" "$library" "$work/baseline"

# expect VERDICT BEHAVIOUR HEADER LIBRARY. A verdict is "passes", or words that the failure prints.
expect() {
    if "$guard" check "$3" "$4" "$work/baseline" > "$work/output" 2>&1; then
        [ "$1" = passes ]
    else
        [ "$1" != passes ] && grep -q "$1" "$work/output" && grep -q 'interface breaks' "$work/output"
    fi || { cat "$work/output"; echo "FAILED: $2"; exit 1; }
    echo "ok: $2"
}

# edited VERDICT BEHAVIOUR SED_SCRIPT
edited() {
    sed "$3" "$header" > "$work/edited.h"
    if cmp -s "$header" "$work/edited.h"; then echo "FAILED: the edit missed: $2"; exit 1; fi
    expect "$1" "$2" "$work/edited.h" "$library"
}

# relinked VERDICT BEHAVIOUR LINKER_ARGUMENTS...
relinked() {
    verdict=$1 behaviour=$2
    shift 2
    ${CC:-cc} -shared "$object" "-Wl,-soname,$soname" "$@" -o "$work/relinked.so"
    expect "$verdict" "$behaviour" "$header" "$work/relinked.so"
}

twist='/^spherewarp_status spherewarp_warp_from_twist/'
edited from_twist 'a removed function fails' "${twist}d"
edited from_twist 'a changed argument type fails' "${twist}s/double/float/"
edited from_twist 'an extra argument fails' "${twist}s/double rate/double rate, double phase/"
edited from_twist 'another kind of handle fails' "${twist}s/spherewarp_warp \*/spherewarp_model */"
edited set_threads 'a changed sign fails' '/_set_threads(/s/uint32_t/int32_t/'
edited warp_save 'a lost const fails' '/^spherewarp_status spherewarp_warp_save/s/const char/char/'
edited set_progress 'a changed callback fails' '/(\*spherewarp_progress)/s/double/float/'
edited 'changed constant: SPHEREWARP_PENALTY_Q' 'a renumbered enumerator fails' 's/PENALTY_Q = 1/PENALTY_Q = 2/'
edited 'removed constant: SPHEREWARP_PENALTY_Q' 'a renamed enumerator fails' 's/PENALTY_Q = /PENALTY_RENAMED = /'
edited 'removed constant: SPHEREWARP_VERSION_PATCH' 'a removed macro fails' '/define SPHEREWARP_VERSION_PATCH/d'
edited 'changed constant: SPHEREWARP_MAX_STAGES' 'a lower limit fails' 's/\(define SPHEREWARP_MAX_STAGES\) .*/\1 9/'

edited passes 'a higher limit passes' 's/define SPHEREWARP_MAX_STAGES .*/&0/'
edited passes 'a new version passes' 's/define SPHEREWARP_VERSION_MINOR .*/& + 1/'
edited passes 'a new enumerator passes' 's/PENALTY_Q = 1,/& \/* New. *\/ SPHEREWARP_PENALTY_NEW = 99,/'
edited passes 'a new function passes' "${twist}{p;s/from_twist/from_something_new/;s,^,/* New. */ ,;}"

echo '{ local: spherewarp_warp_from_twist; };' > "$work/hide.map"
echo 'void spherewarp_something_new(void) {}' > "$work/new.c"
relinked from_twist 'a symbol missing from the library fails' "-Wl,--version-script=$work/hide.map"
relinked SONAME 'another SONAME fails' -Wl,-soname,libspherewarp.so.999
relinked passes 'a new symbol passes' "$work/new.c"
