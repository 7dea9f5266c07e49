# The code in the users' pages, and their pictures. See "The manual" in docs/internals/testing.md.

MANUAL := $(BUILD)/manual
# check-install builds the program of docs/install.md in the ways that the page gives.
C_PAGES := $(filter-out docs/install.md,$(shell grep -lx '```c' README.md docs/*.md))
C_PAGE_PROGRAMS := $(C_PAGES:%.md=$(MANUAL)/%)
MANUAL_R_PACKAGES := ncdf4 sf terra ggplot2 generics

.PHONY: test-manual test-manual-c test-manual-python test-manual-r test-readme pictures
test: test-manual
test-manual: test-manual-c test-manual-python test-manual-r test-readme

$(C_PAGE_PROGRAMS:=.c): $(MANUAL)/%.c: %.md
	@mkdir -p $(@D)
	$(call fenced,c,$<) > $@

$(C_PAGE_PROGRAMS): %: %.c include/spherewarp.h | lib
	$(C_PROGRAM)

test-manual-c: $(C_PAGE_PROGRAMS)
	for page in $(C_PAGES:.md=); do \
		(cd $(MANUAL) && ./$$page > $$page.txt) && \
		$(call fenced,text,$$page.md) | diff - $(MANUAL)/$$page.txt || exit; done

test-manual-python: python-install
	@$(call with_venv,the Python in the manual,$(VENV)/bin/pytest --quiet -p no:cacheprovider tests/manual)

test-manual-r: r-install
	@$(call with_r,the R in the manual,$(MANUAL_R_PACKAGES),$(RSCRIPT) tests/manual/pages.R)

# The README's programs are also files, which the checks of installing run outside the checkout.
test-readme:
	$(call fenced,c,README.md) | diff - examples/c/minimal.c
	$(call fenced,r,README.md) | diff - examples/r/minimal.R
	$(call fenced,python,README.md) | diff - examples/python/minimal.py

# Each picture comes from the page or the example that saves a file of its name.
pictures: export SPHEREWARP_PICTURES := $(abspath $(MANUAL)/pictures)
pictures:
	rm -rf "$$SPHEREWARP_PICTURES" && mkdir -p "$$SPHEREWARP_PICTURES"
	SPHEREWARP_REQUIRE_ALL=1 $(MAKE) test-manual-python test-manual-r
	cd "$$SPHEREWARP_PICTURES" && \
		MPLBACKEND=agg $(call absolute,$(VENV)/bin/python examples/python/nowcast.py) && \
		$(RSCRIPT) $(call absolute,examples/r/register.R)
	for picture in docs/images/*.png; do \
		pngquant --force --nofs --strip --output $$picture "$$SPHEREWARP_PICTURES"/$${picture##*/} || exit; done
