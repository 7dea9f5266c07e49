# Builds, tests and installs spherewarp. Each part of the project has its rules in make/.

CARGO ?= cargo
CARGO_TARGET_DIR ?= target
BUILD ?= build
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)

# The system that the C compiler builds for. On Windows, Rust's own default is Microsoft's compiler.
MACHINE := $(shell $(CC) -dumpmachine)
SYSTEM := $(if $(findstring apple,$(MACHINE)),macos,$(if $(findstring -w64-,$(MACHINE)),windows,unix))
ifeq ($(MACHINE),x86_64-w64-mingw32)
export CARGO_BUILD_TARGET ?= x86_64-pc-windows-gnu
endif
LIBDIR_BUILT := $(CARGO_TARGET_DIR)/$(addsuffix /,$(CARGO_BUILD_TARGET))release

CFLAGS ?= -O2 -g
# A newer compiler's new warning must not stop a user's build, so only CI makes them errors.
WARNINGS := -Wall -Wextra -Wpedantic $(if $(SPHEREWARP_REQUIRE_ALL),-Werror)
# Compiles and links a C program against the shared library in the build tree.
C_PROGRAM = $(CC) -std=c99 $(WARNINGS) $(CFLAGS) -Iinclude $(filter %.c,$^) -o $@ $(LINK_SHARED) -lm
LINK_SHARED = -L$(LIBDIR_BUILT) -Wl,-rpath,$(call absolute,$(LIBDIR_BUILT)) -lspherewarp

# $(call absolute,paths) quotes them, since the checkout's own path may have spaces in it.
absolute = $(foreach path,$(1),"$(abspath $(path))")

# Sets the folder of real data for a test that changes directory.
WITH_DATA = SPHEREWARP_DATA="$$(test -z "$$SPHEREWARP_DATA" || realpath "$$SPHEREWARP_DATA" || echo missing)"

# $(call skip,what,why) says that a test was skipped. In CI, that is a failure.
skip = { echo "skipped $(1): $(2)"; test -z "$$SPHEREWARP_REQUIRE_ALL"; }

# $(call fenced,language,page) prints the page's blocks of code in that language.
fenced = awk '/^```/ { inside = $$0 == "```$(1)"; next } inside' $(2)

# The languages' tests mostly use one core each, so they run side by side.
ifeq ($(MAKECMDGOALS) $(filter output-sync,$(.FEATURES)),test output-sync)
MAKEFLAGS += --jobs=2 --output-sync=target
endif

.PHONY: all lib header test test-rust lint lint-rust check check-rust check-slow clean
all: lib

lib:
	$(CARGO) build --release --locked
	@test -f $(LIBDIR_BUILT)/libspherewarp.a || { echo "There is no library in $(LIBDIR_BUILT)." \
		"If Cargo's settings name a target or a directory, give it as CARGO_BUILD_TARGET or" \
		"CARGO_TARGET_DIR." >&2; false; }

header:
	SPHEREWARP_WRITE_HEADER=1 $(CARGO) test --release --locked --test header
	$(MAKE) bindings

# The files in make/ add their own prerequisites to these. `check` has the slow tests.
test: test-rust
lint: lint-rust
check: check-rust check-slow

# These link the very library that `lib` has built.
test-rust: lib
	$(CARGO) test --release --locked --test '*'

# The unit tests compile the crate once more.
check-rust: lib
	$(CARGO) test --release --locked --lib
	MAKEFLAGS= $(CARGO) test --release --locked --doc

# Every ignored test, but for the tools that write fixtures. It reuses the programs of `test-rust`.
check-slow: lib
	$(CARGO) test --release --locked --test '*' -- --ignored --skip write_missing_fixtures \
		--skip san_andreas

COMMA := ,

# $(call features,kinds) lists the crates that dependencies of those kinds bring, with their features.
features = $(CARGO) tree --locked --edges $(1),no-proc-macro --prefix none --format '{p} {f}' | \
	sed 's/ (\*)//' | sort -u

lint-rust: | $(BUILD)
	$(call features,normal) > $(BUILD)/features
	$(call features,normal$(COMMA)dev) | comm -13 - $(BUILD)/features | diff /dev/null -
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --locked --no-deps

$(BUILD):
	mkdir -p $@

clean:
	$(CARGO) clean
	rm -rf $(BUILD)

include $(wildcard make/*.mk)
