# The Python package. Its tools and test dependencies live in a virtual environment.

PYTHON ?= python3
VENV := $(BUILD)/venv
VENV_READY := $(VENV)/ready
PIP := $(VENV)/bin/python -m pip --quiet --disable-pip-version-check

# $(call with_venv,what,command) runs a command if the environment could be made.
with_venv = if test -f $(VENV_READY); then $(2); else \
	$(call skip,$(1),needs Python 3.11 or later with venv and its packages); fi

.PHONY: python-install test-python lint-python check-python
test: test-python
lint: lint-python
check: check-python

# A failure leaves no stamp, so the rules below skip and the next run tries again.
$(VENV_READY): bindings/python/requirements-dev.txt
	@rm -f $@
	-$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' && $(PYTHON) -m venv $(VENV) \
		&& $(PIP) install --no-compile --requirement $< && touch $@

# The package's build runs the same cargo command as `lib`, and so finds nothing left to do.
python-install: lib $(VENV_READY)
	@$(call with_venv,the Python package,\
		$(PIP) install --no-build-isolation --no-deps --force-reinstall ./bindings/python)

test-python: python-install
	@$(call with_venv,the Python tests,$(VENV)/bin/pytest --quiet bindings/python)

lint-python: $(VENV_READY)
	@$(call with_venv,ruff and mypy,$(VENV)/bin/ruff check && $(VENV)/bin/ruff format --check \
		&& cd bindings/python \
		&& $(call absolute,$(VENV)/bin/mypy) --cache-dir $(call absolute,$(BUILD)/mypy))

check-python: lib $(VENV_READY)
	@$(call with_venv,the Python installs,\
		$(REUSING_CRATES) bindings/python/tests/install.sh $(call absolute,$(VENV)/bin/python))
