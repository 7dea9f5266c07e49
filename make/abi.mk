# The guard on the binary interface. See docs/compatibility.md.

ABI_LIBRARY = $(BUILD)/dist/$(SHARED_FILE)
ABI_INPUTS = include/spherewarp.h $(ABI_LIBRARY)

.PHONY: abi-baseline check-abi
check: check-abi

abi-baseline: installable
	tests/abi/abi.sh record $(ABI_INPUTS) tests/abi/baseline

check-abi: installable
	@$(call with_tools,the ABI guard,abidiff abidw $(PYTHON), \
		tests/abi/abi.sh check $(ABI_INPUTS) tests/abi/baseline && \
		tests/abi/test_guard.sh $(ABI_INPUTS) $(DIST)/spherewarp.o $(SONAME))
