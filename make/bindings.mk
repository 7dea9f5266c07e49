# Each language's raw declarations, which generator/ writes from the header.

PYTHON ?= python3
GENERATE = $(PYTHON) -B generator/generate.py

.PHONY: bindings test-bindings
test: test-bindings

bindings:
	$(GENERATE)

test-bindings:
	@$(call with_tools,the check of the bindings against the header,$(PYTHON), \
		$(GENERATE) --check && tests/languages/generator.sh $(PYTHON))
