# `make install` and `make uninstall`. See docs/install.md.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
BINDIR ?= $(PREFIX)/bin
DOCDIR ?= $(PREFIX)/share/doc/spherewarp

# A cross-compiler knows its own binutils.
ifeq ($(origin LD),default)
LD = "$(shell $(CC) -print-prog-name=ld)"
endif
ifeq ($(origin AR),default)
AR = "$(shell $(CC) -print-prog-name=ar)"
endif
OBJCOPY ?= "$(shell $(CC) -print-prog-name=objcopy)"

DIST := $(BUILD)/dist
MAJOR := $(firstword $(subst ., ,$(VERSION)))
RUST_ARCHIVE := $(LIBDIR_BUILT)/libspherewarp.a
RUST_SOURCES := Cargo.toml Cargo.lock $(shell find src -name '*.rs')
LICENSES := LICENSE THIRD-PARTY-LICENSES.txt

# PRELINK turns Cargo's archive into one object whose only global symbols are the C API, so that it
# can share a program with another Rust library. Both installed libraries are made from it, and
# Cargo's own shared library stays without a SONAME, for use straight from the build tree.
ifeq ($(SYSTEM),macos)
SHARED_FILE := libspherewarp.$(VERSION).dylib
SONAME := libspherewarp.$(MAJOR).dylib
SHARED_LINK := libspherewarp.dylib
SYSTEM_LIBS := -lm
# The library's name starts with @rpath, so a program that gives no such path cannot start.
RPATH := -Wl,-rpath,$${libdir}
SHARED_FLAGS := -dynamiclib -install_name @rpath/$(SONAME) -Wl,-dead_strip \
	-compatibility_version $(MAJOR) -current_version $(VERSION)
define PRELINK
sed 's/^/_/' $(DIST)/exports > $(DIST)/exports.macho
$(CC) -r -nostdlib -Wl,-S,-exported_symbols_list,$(DIST)/exports.macho \
	$$(sed 's/^/-Wl,-u,/' $(DIST)/exports.macho) $(RUST_ARCHIVE) -o $@
endef
else ifeq ($(SYSTEM),windows)
SHARED_FILE := spherewarp.dll
SHARED_LINK := libspherewarp.dll.a
SYSTEM_LIBS := -lntdll -luserenv -lws2_32 -ldbghelp
else
SHARED_FILE := libspherewarp.so.$(VERSION)
SONAME := libspherewarp.so.$(MAJOR)
SHARED_LINK := libspherewarp.so
SYSTEM_LIBS := -lpthread -ldl -lm
SHARED_FLAGS := -shared -Wl,-soname,$(SONAME),-z,defs,-z,relro,-z,now,--gc-sections
# Rust's own names (_ZN*, _R*) stay as local symbols, for profilers and backtraces.
define PRELINK
$(LD) -r --gc-sections --force-group-allocation $$(sed 's/^/-u /' $(DIST)/exports) \
	$(RUST_ARCHIVE) -o $@.whole
$(OBJCOPY) --keep-global-symbols=$(DIST)/exports --remove-section=.llvmbc --remove-section=.llvmcmd \
	--strip-unneeded --wildcard --keep-symbol='_ZN*' --keep-symbol='_R*' \
	--keep-symbol='spherewarp_*' $@.whole $@
endef
endif

.PHONY: installable install install-metadata uninstall absolute-directories licenses
.PHONY: check-install lint-licenses lint-shell
all: installable
check: check-install
lint: lint-licenses lint-shell

installable: $(addprefix $(DIST)/,$(SHARED_FILE) libspherewarp.a spherewarp.f90)

$(DIST):
	mkdir -p $@

$(DIST)/exports: make/exports.txt | $(DIST)
	cp $< $@

TO_LIB = $(DESTDIR)$(LIBDIR)
TO_INCLUDE = $(DESTDIR)$(INCLUDEDIR)
TO_DOC = $(DESTDIR)$(DOCDIR)
TO_CMAKE = $(TO_LIB)/cmake/spherewarp
TO_SHARED = $(DESTDIR)$(SHAREDDIR)

# These rules name the sources and not `lib`, so that `sudo make install` after `make` needs no Cargo.
ifeq ($(SYSTEM),windows)
# A DLL lives beside programs, which link to its import library. Cargo's files serve as they are.
SHAREDDIR = $(BINDIR)
INSTALL_LINKS = install -m 644 $(DIST)/$(SHARED_LINK) "$(TO_LIB)"

$(DIST)/$(SHARED_FILE): $(RUST_SOURCES) | $(DIST)
	$(MAKE) lib
	cp $(addprefix $(LIBDIR_BUILT)/,$(SHARED_LINK) $(SHARED_FILE)) $(DIST)

$(DIST)/libspherewarp.a: $(DIST)/$(SHARED_FILE)
	cp $(RUST_ARCHIVE) $@
else
SHAREDDIR = $(LIBDIR)
INSTALL_LINKS = cd "$(TO_LIB)" && ln -sf $(SHARED_FILE) $(SONAME) && ln -sf $(SONAME) $(SHARED_LINK)

$(DIST)/spherewarp.o: $(RUST_SOURCES) $(DIST)/exports
	$(MAKE) lib
	$(PRELINK)

$(DIST)/libspherewarp.a: $(DIST)/spherewarp.o
	rm -f $@
	$(AR) rcs $@ $<

$(DIST)/$(SHARED_FILE): $(DIST)/spherewarp.o
	$(CC) $(SHARED_FLAGS) $(LDFLAGS) $< -o $@ $(SYSTEM_LIBS)
endif

# $(call configure,template,file[,more options for sed]) installs a template with its @NAMES@ filled.
configure = sed $(foreach name,PREFIX LIBDIR INCLUDEDIR SHAREDDIR VERSION MAJOR SYSTEM SHARED_FILE \
	SHARED_LINK SONAME SYSTEM_LIBS RPATH, \
	-e 's|@$(name)@|$(subst &,\&,$($(name)))|g') $(3) $(1) > "$(2)" && chmod 644 "$(2)"

# pkg-config can move a package only if its directories hang from ${prefix}, and splits at spaces.
PKG_CONFIG_EDITS = -e 's|dir=$(PREFIX)/|dir=$${prefix}/|' -e '/^[a-z]*=/s| |\\ |g' -e 's| *$$||'

absolute-directories:
	@for directory in "$(PREFIX)/" "$(LIBDIR)" "$(INCLUDEDIR)" "$(SHAREDDIR)" "$(DOCDIR)"; do \
		case "$$directory" in /* | ?:/*) ;; *) \
			echo "PREFIX and its directories must be absolute, but one is $$directory" >&2; exit 1;; \
		esac; done

install: absolute-directories installable
	umask 022 && mkdir -p "$(TO_INCLUDE)/spherewarp" "$(TO_LIB)" "$(TO_SHARED)" "$(TO_DOC)"
	install -m 644 include/spherewarp.h include/spherewarp.hpp $(DIST)/spherewarp.f90 "$(TO_INCLUDE)"
	install -m 644 include/spherewarp/*.hpp "$(TO_INCLUDE)/spherewarp"
	install -m 644 $(LICENSES) "$(TO_DOC)"
	install -m 644 $(DIST)/libspherewarp.a "$(TO_LIB)"
	install -m 755 $(DIST)/$(SHARED_FILE) "$(TO_SHARED)"
	$(INSTALL_LINKS)
	@$(MAKE) --no-print-directory install-metadata

install-metadata: absolute-directories
	umask 022 && mkdir -p "$(TO_LIB)/pkgconfig" "$(TO_CMAKE)"
	@$(call configure,bindings/pkgconfig/spherewarp.pc.in,$(TO_LIB)/pkgconfig/spherewarp.pc,$(PKG_CONFIG_EDITS))
	@$(call configure,bindings/cmake/spherewarp-config.cmake.in,$(TO_CMAKE)/spherewarp-config.cmake)
	@$(call configure,bindings/cmake/spherewarp-config-version.cmake.in,$(TO_CMAKE)/spherewarp-config-version.cmake)

uninstall: absolute-directories
	rm -f $(foreach suffix,h hpp f90,"$(TO_INCLUDE)/spherewarp.$(suffix)")
	rm -f $(foreach part,$(notdir $(wildcard include/spherewarp/*.hpp)),"$(TO_INCLUDE)/spherewarp/$(part)")
	rm -f $(foreach file,libspherewarp.a $(SONAME) $(SHARED_LINK),"$(TO_LIB)/$(file)")
	rm -f "$(TO_SHARED)/$(SHARED_FILE)" $(foreach file,$(LICENSES),"$(TO_DOC)/$(file)")
	rm -f "$(TO_LIB)/pkgconfig/spherewarp.pc"
	rm -f "$(TO_CMAKE)/spherewarp-config.cmake" "$(TO_CMAKE)/spherewarp-config-version.cmake"
	rmdir "$(TO_INCLUDE)/spherewarp" "$(TO_CMAKE)" "$(TO_DOC)" 2>/dev/null || true

# $(call with_tools,what,programs,command) runs a command, or says which program it lacks.
with_tools = lacking=$$(for tool in $(2); do command -v $$tool >/dev/null || echo $$tool; done); \
	if test -z "$$lacking"; then $(3); else $(call skip,$(1),there is no $$(echo $$lacking)); fi

# Lets a package's build start from the checkout's compiled crates. The script says why that is sound.
REUSING_CRATES = tests/install/reusing.sh $(call absolute,$(CARGO_TARGET_DIR))

check-install: lib installable
	@$(call with_tools,the installation tests,cmake pkg-config $(CXX) $(FC), \
		CC="$(CC)" CXX="$(CXX)" FC="$(FC)" $(REUSING_CRATES) tests/install/run.sh $(VERSION))

licenses:
	CARGO="$(CARGO)" $(PYTHON) -B generator/licenses.py

lint-licenses:
	@$(call with_tools,the check of the licence texts,$(PYTHON), \
		CARGO="$(CARGO)" $(PYTHON) -B generator/licenses.py --check)

lint-shell:
	@$(call with_tools,the shell linter,shellcheck, \
		shellcheck $(wildcard $(patsubst %,tests/%/*.sh,abi cpp cross fortran install languages promise)) \
			tests/install/bin/cargo $(addprefix tests/cross/,cargo mingw-cc under-wine) bindings/*/*/*.sh)
