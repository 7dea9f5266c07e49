# `make install` and `make uninstall`. See docs/install.md.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
OBJCOPY ?= objcopy

DIST := $(BUILD)/dist
MAJOR := $(firstword $(subst ., ,$(VERSION)))
RUST_ARCHIVE := $(LIBDIR_BUILT)/libspherewarp.a

# PRELINK turns Cargo's archive into one object whose only global symbols are the C API, so that it
# can share a program with another Rust library. Both installed libraries are made from it, and
# Cargo's own shared library stays without a SONAME, for use straight from the build tree.
ifeq ($(shell uname -s),Darwin)
SHARED_FILE := libspherewarp.$(VERSION).dylib
SONAME := libspherewarp.$(MAJOR).dylib
SHARED_LINK := libspherewarp.dylib
SYSTEM_LIBS := -lm
SHARED_FLAGS := -dynamiclib -install_name @rpath/$(SONAME) -Wl,-dead_strip \
	-compatibility_version $(MAJOR) -current_version $(VERSION)
define PRELINK
sed 's/^/_/' $(DIST)/exports > $(DIST)/exports.macho
$(CC) -r -nostdlib -Wl,-S,-exported_symbols_list,$(DIST)/exports.macho \
	$$(sed 's/^/-Wl,-u,/' $(DIST)/exports.macho) $(RUST_ARCHIVE) -o $@
endef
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

.PHONY: installable install uninstall absolute-directories check-install lint-shell
all: installable
check: check-install
lint: lint-shell

installable: $(addprefix $(DIST)/,$(SHARED_FILE) libspherewarp.a spherewarp.f90)

$(DIST):
	mkdir -p $@

$(DIST)/exports: make/exports.txt | $(DIST)
	cp $< $@

# This names the sources and not `lib`, so that `sudo make install` after `make` needs no Cargo.
$(DIST)/spherewarp.o: Cargo.toml Cargo.lock $(shell find src -name '*.rs') $(DIST)/exports
	$(MAKE) lib
	$(PRELINK)

$(DIST)/libspherewarp.a: $(DIST)/spherewarp.o
	rm -f $@
	$(AR) rcs $@ $<

$(DIST)/$(SHARED_FILE): $(DIST)/spherewarp.o
	$(CC) $(SHARED_FLAGS) $(LDFLAGS) $< -o $@ $(SYSTEM_LIBS)

TO_LIB = $(DESTDIR)$(LIBDIR)
TO_INCLUDE = $(DESTDIR)$(INCLUDEDIR)
TO_CMAKE = $(TO_LIB)/cmake/spherewarp

# $(call configure,template,file[,more options for sed]) installs a template with its @NAMES@ filled.
configure = sed $(foreach name,PREFIX LIBDIR INCLUDEDIR VERSION MAJOR SHARED_FILE SONAME SYSTEM_LIBS, \
	-e 's|@$(name)@|$(subst &,\&,$($(name)))|g') $(3) $(1) > "$(2)" && chmod 644 "$(2)"

# pkg-config can move a package only if its directories hang from ${prefix}, and splits at spaces.
PKG_CONFIG_EDITS = -e 's|dir=$(PREFIX)/|dir=$${prefix}/|' -e '/^[a-z]*=/s| |\\ |g'

absolute-directories:
	@for directory in "$(PREFIX)/" "$(LIBDIR)" "$(INCLUDEDIR)"; do case "$$directory" in /*) ;; *) \
		echo "PREFIX, LIBDIR and INCLUDEDIR must be absolute, but one is $$directory" >&2; exit 1;; \
	esac; done

install: absolute-directories installable
	umask 022 && mkdir -p "$(TO_INCLUDE)/spherewarp" "$(TO_LIB)/pkgconfig" "$(TO_CMAKE)"
	install -m 644 include/spherewarp.h include/spherewarp.hpp $(DIST)/spherewarp.f90 "$(TO_INCLUDE)"
	install -m 644 include/spherewarp/*.hpp "$(TO_INCLUDE)/spherewarp"
	install -m 644 $(DIST)/libspherewarp.a "$(TO_LIB)"
	install -m 755 $(DIST)/$(SHARED_FILE) "$(TO_LIB)"
	ln -sf $(SHARED_FILE) "$(TO_LIB)/$(SONAME)"
	ln -sf $(SONAME) "$(TO_LIB)/$(SHARED_LINK)"
	@$(call configure,bindings/pkgconfig/spherewarp.pc.in,$(TO_LIB)/pkgconfig/spherewarp.pc,$(PKG_CONFIG_EDITS))
	@$(call configure,bindings/cmake/spherewarp-config.cmake.in,$(TO_CMAKE)/spherewarp-config.cmake)
	@$(call configure,bindings/cmake/spherewarp-config-version.cmake.in,$(TO_CMAKE)/spherewarp-config-version.cmake)

uninstall: absolute-directories
	rm -f $(foreach suffix,h hpp f90,"$(TO_INCLUDE)/spherewarp.$(suffix)")
	rm -f $(foreach part,$(notdir $(wildcard include/spherewarp/*.hpp)),"$(TO_INCLUDE)/spherewarp/$(part)")
	if test -d "$(TO_INCLUDE)/spherewarp"; then rmdir "$(TO_INCLUDE)/spherewarp"; fi
	rm -f $(foreach file,libspherewarp.a $(SHARED_FILE) $(SONAME) $(SHARED_LINK),"$(TO_LIB)/$(file)")
	rm -f "$(TO_LIB)/pkgconfig/spherewarp.pc"
	rm -f "$(TO_CMAKE)/spherewarp-config.cmake" "$(TO_CMAKE)/spherewarp-config-version.cmake"
	if test -d "$(TO_CMAKE)"; then rmdir "$(TO_CMAKE)"; fi

# $(call with_tools,what,programs,command) runs a command, or says which program it lacks.
with_tools = lacking=$$(for tool in $(2); do command -v $$tool >/dev/null || echo $$tool; done); \
	if test -z "$$lacking"; then $(3); else $(call skip,$(1),there is no $$(echo $$lacking)); fi

check-install: installable
	@$(call with_tools,the installation tests,cmake pkg-config $(CXX) $(FC), \
		CC="$(CC)" CXX="$(CXX)" FC="$(FC)" tests/install/run.sh $(VERSION))

lint-shell:
	@$(call with_tools,the shell linter,shellcheck, \
		shellcheck $(wildcard $(patsubst %,tests/%/*.sh,abi cpp fortran install languages promise)))
