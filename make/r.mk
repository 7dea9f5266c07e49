# The R package.

R_PACKAGE := bindings/r
R_LIBRARY := $(BUILD)/r-library
R_INSTALLED := $(R_LIBRARY)/spherewarp/Meta/package.rds
R_TARBALL := $(BUILD)/r-tarball/spherewarp_$(VERSION).tar.gz
R_SOURCES := $(wildcard $(addprefix $(R_PACKAGE)/,DESCRIPTION NAMESPACE R/*.R data/* man/* inst/* \
	src/*.[ch] src/Makevars* tools/build-core.sh))
R_REUSE_CRATES := SPHEREWARP_CARGO_TARGET_DIR=$(call absolute,$(CARGO_TARGET_DIR))
RSCRIPT := R_LIBS=$(call absolute,$(R_LIBRARY))$${R_LIBS:+:$$R_LIBS} Rscript

# $(call has_r,packages) succeeds if R and those packages are installed. Given several names at once,
# find.package() only warns of the missing ones.
has_r = Rscript -e 'for (name in commandArgs(TRUE)) find.package(name)' base $(1) >/dev/null 2>&1

# $(call with_r,what,packages,command) runs a command if so, and otherwise says that it skipped it.
with_r = if $(call has_r,$(2)); then $(3); else $(call skip,$(1),needs $(strip R $(2))); fi

.PHONY: r-install r-tarball r-document test-r lint-r check-r check-r-cran check-r-git
.PHONY: check-r-offline
test: test-r
lint: lint-r
check: check-r

r-install: $(R_INSTALLED)

# Make looks at the archive's date again after `lib`, so an unchanged core installs nothing.
$(LIBDIR_BUILT)/libspherewarp.a: lib ;

$(R_INSTALLED): $(R_SOURCES) $(LIBDIR_BUILT)/libspherewarp.a
	@$(call with_r,the R package,,mkdir -p $(R_LIBRARY) && $(R_REUSE_CRATES) MAKEFLAGS=-s \
		R CMD INSTALL --preclean --clean --library=$(R_LIBRARY) $(R_PACKAGE))

$(BUILD)/r-check-same: $(R_PACKAGE)/tools/check-same.c $(LIBDIR_BUILT)/libspherewarp.a | $(BUILD)
	$(C_PROGRAM)

test-r: r-install $(BUILD)/r-check-same
	@! $(call has_r,stats no.such.package) || { echo "a missing R package went unnoticed"; false; }
	@$(call with_r,the R tests,testthat,cd $(R_PACKAGE)/tests && $(RSCRIPT) testthat.R)
	@$(call with_r,R against C,,$(RSCRIPT) $(R_PACKAGE)/tools/check-same.R $(BUILD)/r-check-same)
	@$(call with_r,the R examples,,$(RSCRIPT) $(R_PACKAGE)/tools/check-copies.R \
		&& mkdir -p $(BUILD)/r-examples && cd $(BUILD)/r-examples \
		&& for script in $(call absolute,$(wildcard examples/r/*.R)); do \
			echo "$$script"; $(RSCRIPT) "$$script" || exit; done)

lint-r: r-install
	@$(call with_r,lintr,lintr,$(RSCRIPT) $(R_PACKAGE)/tools/lint.R \
		&& $(CC) -std=c99 $(WARNINGS) -fsyntax-only -DR_NO_REMAP -Iinclude \
			$$(R CMD config --cppflags | sed 's/-I/-isystem /g') $(R_PACKAGE)/src/*.c)

r-tarball: lib
	@$(call with_r,the R tarball,knitr rmarkdown,\
		$(R_REUSE_CRATES) sh $(R_PACKAGE)/tools/tarball.sh $(dir $(R_TARBALL)))

# Much of each check uses one core, so they run side by side.
check-r: r-tarball
	@$(MAKE) --jobs=2 --output-sync check-r-cran check-r-offline check-r-git

check-r-offline:
	@$(call with_r,the offline install,knitr rmarkdown,\
		MAKEFLAGS=-s sh $(R_PACKAGE)/tools/check-offline.sh $(R_TARBALL))

check-r-cran:
	@$(call with_r,R CMD check,knitr rmarkdown testthat maps tibble,\
		MAKEFLAGS= $(REUSING_CRATES) sh $(R_PACKAGE)/tools/check-tarball.sh $(R_TARBALL) $(call absolute,.))

check-r-git: lib
	@$(call with_r,remotes::install_git,remotes,\
		MAKEFLAGS=-s $(REUSING_CRATES) sh $(R_PACKAGE)/tools/check-git.sh $(call absolute,.))

r-document:
	Rscript $(R_PACKAGE)/tools/document.R
