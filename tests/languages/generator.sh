#!/bin/sh
# A function and a constant that are new in the header must fail the check in every language.
set -eu
python=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cat include/spherewarp.h - > "$work/spherewarp.h" <<'HEADER'
/* A new family. */
enum {
  /* One. */
  SPHEREWARP_NOVEL_FIRST = 0,
  /* Another. */
  SPHEREWARP_NOVEL_SECOND = 1,
};
/* A new call. */
spherewarp_status spherewarp_warp_novel(const spherewarp_warp *warp, double *out);
HEADER

if "$python" -B generator/generate.py --check --header "$work/spherewarp.h" 2> "$work/said"; then
    echo "a new function passed the check of the bindings"
    exit 1
fi
for module in generator/for_*.py; do
    grep -q '^def reached' "$module" || continue
    language=$(basename "$module" .py | cut -c5-)
    for name in spherewarp_warp_novel SPHEREWARP_NOVEL_SECOND; do
        grep -qE "^$language: ($name is not wrapped|.* is stale)" "$work/said" ||
            { echo "$language did not miss $name"; cat "$work/said"; exit 1; }
    done
    grep -q "^$language: spherewarp_warp_novel is not wrapped" "$work/said" ||
        { echo "$language did not ask for a wrapper"; exit 1; }
done
