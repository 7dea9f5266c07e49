# The tests of the C API, linked to the shared library.
# `make test-c ONLY=cancel` runs the tests whose names contain "cancel".

C_TESTS := $(BUILD)/tests/c
C_TEST_FLAGS := -std=c11 -D_GNU_SOURCE $(WARNINGS) -Wshadow -pthread -Iinclude -Itests/c
C_TEST_HEADERS := include/spherewarp.h $(wildcard tests/c/*/*.h)
C_TEST_SUPPORT := $(wildcard tests/c/support/*.c)
C_TEST_HOST := tests/c/$(if $(filter windows,$(SYSTEM)),windows,posix)
C_TEST_SOURCES := $(wildcard tests/c/*.c $(C_TEST_HOST)/*.c) $(C_TEST_SUPPORT)

# These stand in for malloc and read /proc.
HAS_GLIBC := $(if $(filter unix,$(SYSTEM)),$(shell getconf GNU_LIBC_VERSION 2>/dev/null))
C_TEST_SOURCES += $(if $(HAS_GLIBC),$(wildcard tests/c/glibc/*.c))

C_TEST_OBJECTS := $(C_TEST_SOURCES:%.c=$(BUILD)/%.o)

.PHONY: test-c check-c-valgrind lint-c
test: test-c
check: check-c-valgrind
lint: lint-c

test-c: $(C_TESTS)/tests
	@test -n "$(HAS_GLIBC)" || $(call skip,tests/c/glibc,they need the GNU C library)
	$(WITH_DATA) $< $(ONLY)

check-c-valgrind: $(C_TESTS)/tests
	@if command -v valgrind >/dev/null; then \
	    $(WITH_DATA) valgrind --quiet --leak-check=full --error-exitcode=1 \
	        --suppressions=$(call absolute,tests/c/valgrind.supp) $< --together $(or $(ONLY),--light); \
	else $(call skip,the C tests under valgrind,valgrind is not installed); fi

lint-c:
	$(CC) $(C_TEST_FLAGS) -fsyntax-only $(C_TEST_SOURCES)

$(C_TESTS)/tests: $(C_TEST_OBJECTS) | lib
	@mkdir -p $(@D)
	$(CC) $(C_TEST_FLAGS) $(CFLAGS) $^ -o $@ $(LINK_SHARED) -lm $(if $(HAS_GLIBC),-ldl)

$(C_TEST_OBJECTS): $(BUILD)/%.o: %.c $(C_TEST_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(C_TEST_FLAGS) $(CFLAGS) -c $< -o $@
