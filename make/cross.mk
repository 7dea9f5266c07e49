# The tests on other platforms, under emulators. See "Platforms" in docs/install.md.

CROSS := $(BUILD)/cross
EXCHANGE := $(BUILD)/exchange
AARCH64_TOOLS := aarch64-linux-gnu-gcc qemu-aarch64
WINDOWS_TOOLS = x86_64-w64-mingw32-gcc wine wineserver cmake R $(VENV)/bin/python

# $(call with_target,what,Rust's target,programs,command) runs a command, or says what it lacks.
with_target = if test -d "$$(rustc --print target-libdir --target $(2))"; \
	then $(call with_tools,$(1),$(3),$(4)); \
	else $(call skip,$(1),they need 'rustup target add $(2)'); fi

# $(call cross_test,name) runs tests/cross/name.sh.
cross_test = CARGO_TARGET_DIR=$(call absolute,$(CROSS)/target) tests/cross/$(1).sh $(CROSS) $(EXCHANGE)

.PHONY: check-cross check-aarch64 check-windows cross-reference lint-cross
check: check-cross
lint: lint-cross

# Most of each test is on one core, so they run side by side. Then each opens the other's files.
check-cross: cross-reference
	@$(MAKE) --no-print-directory --jobs=2 --output-sync --old-file=$< check-aarch64 check-windows
	@$(call cross_test,between)

check-aarch64: cross-reference
	@$(call with_target,the AArch64 tests,aarch64-unknown-linux-gnu,$(AARCH64_TOOLS), \
		$(call cross_test,aarch64))

check-windows: cross-reference $(BUILD)/venv/ready
	@$(call with_target,the Windows tests,x86_64-pc-windows-gnu,$(WINDOWS_TOOLS), \
		$(call cross_test,windows) $(call absolute,$(VENV)/bin/python))

# This machine's answers and files.
cross-reference: $(EXCHANGE)
	rm -rf $(CROSS)/results && mkdir -p $(CROSS)/results/native
	OURS=$(call absolute,$(CROSS)/results/native) $< every_job_is_recorded

$(EXCHANGE): tests/cross/exchange.c $(patsubst %.c,$(BUILD)/%.o,$(C_TEST_HOST)/host.c \
		$(addprefix tests/c/support/,check.c fixtures.c jobs.c)) | lib
	$(CC) $(C_TEST_FLAGS) $(CFLAGS) $^ -o $@ $(LINK_SHARED) -lm

lint-cross:
	$(CC) $(C_TEST_FLAGS) -fsyntax-only tests/cross/exchange.c
