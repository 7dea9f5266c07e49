# hatch_build.py writes this module from the C header.
from cffi import FFI

ffi: FFI
