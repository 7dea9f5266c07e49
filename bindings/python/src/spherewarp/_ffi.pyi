# hatch_build.py writes this module from declarations.h.
from cffi import FFI

ffi: FFI
