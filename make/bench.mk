# The benchmarks. `make -s bench`, `make -s accuracy` and `make -s challenge` print tables; see
# benches/README.md.

BENCH := $(BUILD)/bench
BENCH_PROGRAMS := $(BENCH)/measure $(BENCH)/peak $(BENCH)/one_point $(BENCH)/winds
WORKLOAD := $(wildcard benches/workload.[ch] experiments/harness.[ch])
PYTHON ?= python3
ONLY =
PASSES = 1
PEER_LIMIT = 40
SCENARIOS = 2000..2200

.PHONY: bench bench-images accuracy accuracy-images challenge lint-scripts
lint: lint-scripts
# The benchmarks are too slow and too noisy for CI, but they must keep compiling.
check: $(BENCH_PROGRAMS)

# $(call for_sections,names,file) is that file if any of those sections is to run.
for_sections = $(if $(filter $(1),$(or $(ONLY),$(1))),$(2))

bench: $(BENCH_PROGRAMS) $(call for_sections,kernel flows analysis gpboost,$(BENCH)/venv/ready) \
		$(call for_sections,analysis,$(BENCH)/release-1.1/ready)
	@$(PYTHON) benches/run.py --build $(BENCH) --peer-limit $(PEER_LIMIT) \
		--passes $(PASSES) $(ONLY)
	@$(if $(ONLY),true,$(MAKE) bench-images)

accuracy: $(BENCH)/measure $(BENCH)/winds $(BENCH)/venv/ready
	@$(PYTHON) benches/accuracy.py --build $(BENCH) --peer-limit $(PEER_LIMIT)
	@$(PYTHON) benches/analyses.py --build $(BENCH)
	@$(WITH_DATA) $(CARGO) test --release --locked --quiet --test analysis -- --ignored san_andreas >&2
	@$(MAKE) accuracy-images

# These two use the Python package, and the first has peers that only it needs.
bench-images: python-install
	-@$(PIP) install --target $(BENCH)/image-peers --upgrade pysteps==1.21.5 opencv-python-headless >&2
	@PYTHONPATH=$(BENCH)/image-peers OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 \
		$(VENV)/bin/python benches/images.py

accuracy-images: python-install
	@$(VENV)/bin/python benches/images.py --accuracy

challenge: lib
	@SPHEREWARP_SCENARIOS=$(SCENARIOS) $(CARGO) test --release --locked --quiet --test challenge -- --nocapture

# Without these packages the benchmarks still run, and say what they left out.
$(BENCH)/venv/ready: benches/requirements.txt
	-$(PYTHON) -m venv $(@D) && $(@D)/bin/pip install --quiet -r $< >&2 && touch $@

# Without the git history, the ratios to release 1.1 are left out.
$(BENCH)/release-1.1/ready: | $(BUILD)/release-16318ef
	-$(CARGO) build --release --locked --manifest-path $|/Cargo.toml --target-dir $(@D) >&2 && touch $@

$(BENCH)/winds: benches/cases.c benches/cases.h
$(BENCH)/peak: override CFLAGS += -O2 -ffp-contract=fast
$(BENCH_PROGRAMS): $(BENCH)/%: benches/%.c $(WORKLOAD) include/spherewarp.h | lib
	@mkdir -p $(@D)
	$(C_PROGRAM)

# lint-python makes the environment that has mypy, and runs ruff on these files too.
lint-scripts: lint-python
	@$(call with_venv,mypy on the scripts,$(VENV)/bin/mypy --strict --ignore-missing-imports \
		--cache-dir $(BENCH)/mypy benches/*.py generator/*.py examples/data/*.py)
	@$(call with_r,lintr on the benchmarks,lintr,Rscript -e 'library(lintr)' \
		-e 'found <- lint_dir("benches", linters = linters_with_defaults(line_length_linter(100)))' \
		-e 'print(found); quit(status = length(found) > 0)')
