# Fuzzing of the loader. `make test` runs a short, seeded version of the same checks.

FUZZ_SECONDS ?= 600
FUZZ_DIR := $(BUILD)/fuzz

.PHONY: fuzz lint-fuzz
lint: lint-fuzz

# It needs `cargo install cargo-fuzz` and a C++ compiler. The loader is safe Rust, so it runs with
# no sanitizer, which also lets it build on stable Rust. The corpus grows from run to run.
fuzz:
	mkdir -p $(FUZZ_DIR)/corpus
	cp tests/fixtures/v*/*.bin $(FUZZ_DIR)/corpus
	$(CARGO) fuzz run load --sanitizer none --target-dir $(FUZZ_DIR)/target $(FUZZ_DIR)/corpus -- \
		-max_total_time=$(FUZZ_SECONDS) -timeout=60 -max_len=200000 -dict=fuzz/load.dict \
		-artifact_prefix=$(FUZZ_DIR)/ -print_final_stats=1

# The target's body is part of the tests, where clippy sees it.
lint-fuzz:
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
