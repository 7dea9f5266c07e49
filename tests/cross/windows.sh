#!/bin/sh
# Tests the library for Windows, as MinGW builds it, under Wine. The third argument is a Python that
# can build wheels.
set -eu
. tests/cross/common.sh
python=$3 build=$cross/windows prefix=${WINEPATH%/bin}
work=$(mktemp -d)
trap 'wineserver --kill || true; rm -rf "$work"' EXIT

# The programs link to the installed DLL. -static gives them MinGW's threads with no other DLL.
cross_make() {
    make --silent CC=tests/cross/mingw-cc CFLAGS=-O1 BUILD="$build" PREFIX="$prefix" \
        LINK_SHARED="-static '$prefix/lib/libspherewarp.dll.a'" "$@"
}
cross_make install
cross_make "$build/tests/c/tests" "$build/exchange"
x86_64-w64-mingw32-gcc -shared tests/cross/bcryptprimitives.c -o "$prefix/bin/bcryptprimitives.dll"
mkdir -p "$WINEPREFIX"
wineserver --persistent
wineboot --init > "$work/log" 2>&1 || { cat "$work/log"; exit 1; }

echo '-- Windows: the C tests, with those native ones that concern threads, floating point and NaN'
"$build/tests/c/tests" --light floating_point_mode default_mode stack_of_512_kb a_scalar_or_parameter

echo '-- Windows: answers and files'
exchange_with_native windows "$build/exchange"

echo '-- Windows: the demo'
cross_make test-demo demo

echo '-- Windows: the CMake project of docs/install.md'
block() { awk -v fence="\`\`\`$1" '/^```/ { inside = $0 == fence; next } inside' docs/install.md; }
block c > "$work/winds.c"
block cmake > "$work/CMakeLists.txt"
{
    cmake -S "$work" -B "$work/build" -DCMAKE_SYSTEM_NAME=Windows "-DCMAKE_PREFIX_PATH=$prefix" \
        -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc && cmake --build "$work/build"
} > "$work/log" 2>&1 || { cat "$work/log"; exit 1; }
for program in winds winds_static; do
    wine "$work/build/$program.exe" | grep '^u = 14\.[0-2] m/s'
done

echo '-- Windows: a wheel takes its DLL from where CARGO_BUILD_TARGET has it built'
(cd bindings/python && CARGO_BUILD_TARGET=x86_64-pc-windows-gnu \
    "$python" -m hatchling build --target wheel --directory "$work")
"$python" -m zipfile --extract "$work"/*.whl "$work/wheel"
cmp "$work"/wheel/spherewarp/*spherewarp.dll "$prefix/bin/spherewarp.dll"

echo '-- Windows: the R package compiles and links by its Makevars.win'
mkdir "$work/r" "$work/r/bin"
cp -RL bindings/r/src bindings/r/tools "$work/r"
cp tests/cross/r-on-windows.mk "$work/r/src/Makefile"
cat > "$work/r/bin/cargo" <<END
#!/bin/sh
# Gives the archive that is already built, to a request for that target's archive.
case "\$*" in
--version) ;;
rustc*'--target x86_64-pc-windows-gnu --crate-type staticlib'*)
    install -D '$prefix/lib/libspherewarp.a' cargo-work/target/x86_64-pc-windows-gnu/release/libspherewarp.a ;;
*) exit 1 ;;
esac
END
chmod +x "$work/r/bin/cargo"
(unset SPHEREWARP_CARGO_TARGET_DIR && PATH="$work/r/bin:$PATH" make --silent -C "$work/r/src" all)
x86_64-w64-mingw32-objdump -p "$work/r/src/spherewarp.dll" | grep -w R_init_spherewarp
