# The R package.

R_PACKAGE := bindings/r
R_LIBRARY := $(abspath $(BUILD))/r-library
R_INSTALLED := $(R_LIBRARY)/spherewarp/Meta/package.rds
R_SOURCES := $(wildcard $(addprefix $(R_PACKAGE)/,DESCRIPTION NAMESPACE R/*.R data/* man/* inst/* \
	src/*.[ch] src/Makevars tools/build-core.sh))
HAS_R := $(shell command -v Rscript)

.PHONY: r-install r-document

# Installs the package in build/r-library, with the crates that `make lib` has compiled.
r-install: $(R_INSTALLED)

$(LIBDIR_BUILT)/libspherewarp.a: lib ;

$(R_INSTALLED): $(R_SOURCES) $(LIBDIR_BUILT)/libspherewarp.a
	mkdir -p $(R_LIBRARY)
	SPHEREWARP_CARGO_TARGET_DIR=$(abspath $(CARGO_TARGET_DIR)) \
		R CMD INSTALL --preclean --clean --library=$(R_LIBRARY) $(R_PACKAGE)
	rm -f $(R_PACKAGE)/src/*.a

r-document:
	Rscript $(R_PACKAGE)/tools/document.R
