# Stands in for R's own rules on Windows. This machine's R gives the headers, and the names in R.dll.

CC = x86_64-w64-mingw32-gcc
SHLIB = spherewarp.dll
OBJECTS = $(patsubst %.c,%.o,$(wildcard *.c))
CFLAGS = -Wall -Werror $(PKG_CPPFLAGS) $(PKG_CFLAGS) $(shell R CMD config --cppflags)

include Makevars.win

$(SHLIB): $(OBJECTS) libR.dll.a
	$(CC) -shared -static-libgcc -o $@ $(OBJECTS) $(PKG_LIBS) libR.dll.a

libR.dll.a: $(OBJECTS)
	x86_64-w64-mingw32-nm --undefined-only -j $^ | sed 's/^__imp_//' | sort -u > wanted
	{ echo EXPORTS; nm -D --defined-only -j "$$(R RHOME)/lib/libR.so" | grep -Fx -f wanted; } > R.def
	x86_64-w64-mingw32-dlltool --input-def R.def --dllname R.dll --output-lib $@
