# The paper's experiments. `make -s paper` prints the tables of docs/paper.md, and nothing else.

.PHONY: paper check-paper
check: check-paper

check-paper: PAPER_FLAGS := --quick
paper check-paper: $(BUILD)/paper
	@test -n "$$SPHEREWARP_DATA" || \
		$(call skip,winds and cardiograms and clouds,SPHEREWARP_DATA is not set) >&2
	@$< $(PAPER_FLAGS)

$(BUILD)/paper: $(wildcard experiments/*.[ch]) include/spherewarp.h | lib $(BUILD)
	$(C_PROGRAM)
