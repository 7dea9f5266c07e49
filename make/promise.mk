# The promise to programs that were written against a release. See docs/compatibility.md.

# The commits of 1.0 and 1.1.
RELEASES := $(addprefix $(BUILD)/release-,231960d 16318ef)
PROMISES := $(addprefix check-promise-,c cpp fortran python r rust)
RUSTDOC ?= rustdoc

# $(call each_release,language,command) runs a command with the folder of each release in $$release.
each_release = for release in $(call absolute,$(RELEASES)); do \
	if test -d "$$release"; then ($(2)) || exit; else \
	$(call skip,the promise to $(1),needs the git history back to $${release\#\#*-}) || exit; fi; done

# $(call old_programs,language[,programs]) runs each release's programs against today's build.
old_programs = $(call each_release,$(1),$(call with_tools,the promise to $(1),$(2), \
	CC="$(CC)" CXX="$(CXX)" FC="$(FC)" RUSTDOC="$(RUSTDOC)" tests/promise/programs.sh $(1) "$$release" \
		$(call absolute,$(LIBDIR_BUILT) $(FORTRAN_BUILD))))

.PHONY: check-promise $(PROMISES)
check: check-promise
check-promise: $(PROMISES)

$(RELEASES): $(BUILD)/release-%: | $(BUILD)
	-git archive --output $@.tar $* && mkdir -p $@.new && tar -xf $@.tar -C $@.new && mv $@.new $@

check-promise-c: lib $(RELEASES)
	@$(call old_programs,c,$(CC))

check-promise-cpp: lib $(RELEASES)
	@$(call old_programs,cpp,$(CXX) nc-config ncgen ncdump)

check-promise-fortran: lib $(RELEASES)
	@! command -v $(FC) >/dev/null || $(MAKE) --no-print-directory $(FORTRAN_MODULE)
	@$(call old_programs,fortran,$(FC))

check-promise-rust: lib $(RELEASES)
	@$(call old_programs,rust,$(RUSTDOC))

# A release's own test of its examples runs its manual too, and keeps the cluster on loopback.
# That of 1.1 also expects paths to go on beyond the network, which the changelog withdraws.
check-promise-python: python-install $(RELEASES)
	@$(call each_release,python,$(call with_venv,the promise to python, \
		$(VENV)/bin/python tests/promise/api.py "$$release/bindings/python/src" bindings/python/src \
		&& sed -i 's/ and np.isfinite(paths.lon).all()//' "$$release/bindings/python/tests/test_examples.py" \
		&& $(VENV)/bin/pytest --quiet "$$release/bindings/python/tests/test_examples.py"))

check-promise-r: r-install $(RELEASES)
	@$(call each_release,r,$(call with_r,the promise to r,, \
		$(RSCRIPT) tests/promise/api.R "$$release/bindings/r" && cd "$$release" \
		&& for script in examples/r/*.R; do $(RSCRIPT) $$script >/dev/null && echo "ok: $$script" || exit; done))
