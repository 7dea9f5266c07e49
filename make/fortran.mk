# The Fortran module, its tests and its examples.

# Make's own default is f77.
ifeq ($(origin FC),default)
FC := gfortran
endif

FORTRAN_BUILD := $(BUILD)/fortran
FORTRAN_MODULE := $(FORTRAN_BUILD)/spherewarp.o
# Everything is built as a weather model is: threaded, and trapping floating-point exceptions.
FORTRAN_FLAGS = -std=f2008 $(WARNINGS) -Wimplicit-interface -g -fcheck=all,no-array-temps -fopenmp \
	-ffpe-trap=invalid,zero,overflow -J$(FORTRAN_BUILD) $(FFLAGS)
FORTRAN_TESTS := $(patsubst tests/fortran/%.f90,$(FORTRAN_BUILD)/%,$(wildcard tests/fortran/test_*.f90))

.PHONY: test-fortran run-fortran-tests check-fortran-valgrind
test: test-fortran
check: check-fortran-valgrind

$(BUILD)/dist/spherewarp.f90: $(wildcard bindings/fortran/*.* bindings/fortran/generated/*)
	mkdir -p $(@D)
	awk -f bindings/fortran/inline.awk bindings/fortran/spherewarp.f90.in > $@.new
	mv $@.new $@

$(FORTRAN_MODULE): $(BUILD)/dist/spherewarp.f90
	mkdir -p $(@D)
	$(FC) $(FORTRAN_FLAGS) -c $< -o $@

$(FORTRAN_BUILD)/testing.o: tests/fortran/testing.f90 $(FORTRAN_MODULE)
	$(FC) $(FORTRAN_FLAGS) -c $< -o $@

$(FORTRAN_BUILD)/%: tests/fortran/%.f90 $(FORTRAN_BUILD)/testing.o $(FORTRAN_MODULE) | lib
	$(FC) $(FORTRAN_FLAGS) $^ -o $@ $(LINK_SHARED)

$(FORTRAN_BUILD)/tables.o: examples/fortran/tables.f90 $(FORTRAN_MODULE)
	mkdir -p $(@D)
	$(FC) $(FORTRAN_FLAGS) -c $< -o $@

$(FORTRAN_BUILD)/%: examples/fortran/%.f90 $(FORTRAN_BUILD)/tables.o $(FORTRAN_MODULE) | lib
	$(FC) $(FORTRAN_FLAGS) $^ -o $@ $(LINK_SHARED)

test-fortran: $(BUILD)/dist/spherewarp.f90
	@$(call with_tools,the Fortran tests,$(FC),$(MAKE) --no-print-directory run-fortran-tests)

run-fortran-tests: $(FORTRAN_TESTS) $(addprefix $(FORTRAN_BUILD)/,misuse grid_winds hourly_cycle)
	export $(WITH_DATA) && cd $(FORTRAN_BUILD) && \
		for test in $(notdir $(FORTRAN_TESTS)); do ./$$test || exit 1; done
	cd $(FORTRAN_BUILD) && $(call absolute,tests/fortran/fatal.sh) ./misuse
	tests/fortran/grid_winds.sh $(FORTRAN_BUILD)/grid_winds
	tests/fortran/hourly_cycle.sh $(FORTRAN_BUILD)/hourly_cycle

check-fortran-valgrind:
	@$(call with_tools,Fortran under valgrind,$(FC) valgrind, \
		$(MAKE) --no-print-directory $(FORTRAN_BUILD)/tidy && valgrind --quiet --leak-check=full \
			--errors-for-leak-kinds=definite --show-leak-kinds=definite --error-exitcode=1 $(FORTRAN_BUILD)/tidy)
