# The promise to programs that were written against 1.0. See docs/compatibility.md.

RELEASE_COMMIT := 231960d
RELEASE := $(BUILD)/release-1.0
PROMISES := $(addprefix check-promise-,c cpp fortran python r rust)
RUSTC ?= rustc

# $(call with_release,language,command) runs a command if the release could be taken from git.
with_release = if test -d $(RELEASE); then $(2); else \
	$(call skip,the promise to $(1),needs the git history back to $(RELEASE_COMMIT)); fi

# $(call old_programs,language[,programs]) runs the release's programs against today's build.
old_programs = $(call with_release,$(1),$(call with_tools,the promise to $(1),$(2), \
	CC="$(CC)" CXX="$(CXX)" FC="$(FC)" tests/promise/programs.sh $(1) \
		$(call absolute,$(RELEASE) $(LIBDIR_BUILT) $(FORTRAN_BUILD))))

.PHONY: check-promise $(PROMISES) promise-baseline
check: check-promise
check-promise: $(PROMISES)

$(RELEASE): | $(BUILD)
	-git archive --output $@.tar $(RELEASE_COMMIT) && mkdir -p $@.new && tar -xf $@.tar -C $@.new \
		&& mv $@.new $@

check-promise-c: lib $(RELEASE)
	@$(call old_programs,c,$(CC))

check-promise-cpp: lib $(RELEASE)
	@$(call old_programs,cpp,$(CXX) nc-config ncgen ncdump)

check-promise-fortran: lib $(RELEASE)
	@! command -v $(FC) >/dev/null || $(MAKE) --no-print-directory $(FORTRAN_MODULE)
	@$(call old_programs,fortran,$(FC))

# The release's own test of its examples runs its manual too, and keeps the cluster on loopback.
check-promise-python: python-install $(RELEASE)
	@$(call with_release,python,$(call with_venv,the promise to python, \
		$(VENV)/bin/python tests/promise/api.py $(RELEASE)/bindings/python/src bindings/python/src \
		&& $(VENV)/bin/pytest --quiet $(RELEASE)/bindings/python/tests/test_examples.py))

check-promise-r: r-install $(RELEASE)
	@$(call with_release,r,$(call with_r,the promise to r,, \
		$(RSCRIPT) tests/promise/api.R $(RELEASE)/bindings/r && cd $(RELEASE) \
		&& for script in examples/r/*.R; do $(RSCRIPT) $$script >/dev/null && echo "ok: $$script" || exit; done))

check-promise-rust: lib | $(BUILD)
	for program in tests/promise/api_*.rs; do \
		MAKEFLAGS= $(RUSTC) --edition 2024 --crate-type lib --crate-name promise --emit metadata --out-dir $(BUILD) \
			-L dependency=$(LIBDIR_BUILT)/deps --extern spherewarp=$(LIBDIR_BUILT)/libspherewarp.rlib \
			$$program || exit; done

# Run this at each release. Only rustdoc's JSON needs the unstable flag.
promise-baseline: | $(BUILD)
	RUSTC_BOOTSTRAP=1 $(CARGO) rustdoc --locked --lib -- -Z unstable-options --output-format json
	$(PYTHON) -B generator/rust_probe.py < $(CARGO_TARGET_DIR)/doc/spherewarp.json > $(BUILD)/api.rs
	mv $(BUILD)/api.rs tests/promise/api_$(VERSION).rs
