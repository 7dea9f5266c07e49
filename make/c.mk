# The tests of the C API, linked to the shared library, and the tour in docs/c.md.
# `make test-c ONLY=cancel` runs the tests whose names contain "cancel".

C_TESTS := $(BUILD)/tests/c
C_TEST_FLAGS := -std=c11 -D_GNU_SOURCE $(WARNINGS) -Wshadow -pthread -Iinclude -Itests/c
C_TEST_HEADERS := include/spherewarp.h $(wildcard tests/c/*/*.h)
C_TEST_SOURCES := $(wildcard tests/c/*.c tests/c/support/*.c)

# These stand in for malloc, read /proc and turn on floating-point traps.
HAS_GLIBC := $(shell getconf GNU_LIBC_VERSION 2>/dev/null)
C_TEST_SOURCES += $(if $(HAS_GLIBC),$(wildcard tests/c/glibc/*.c))

C_TEST_OBJECTS := $(C_TEST_SOURCES:%.c=$(BUILD)/%.o)

.PHONY: test-c test-c-tour check-c-valgrind lint-c
test: test-c test-c-tour
check: check-c-valgrind
lint: lint-c

test-c: $(C_TESTS)/tests
	@test -n "$(HAS_GLIBC)" || $(call skip,tests/c/glibc,they need the GNU C library)
	$(WITH_DATA) $< $(ONLY)

check-c-valgrind: $(C_TESTS)/tests
	@if command -v valgrind >/dev/null; then \
	    $(WITH_DATA) valgrind --quiet --leak-check=full --error-exitcode=1 \
	        --suppressions=$(call absolute,tests/c/valgrind.supp) $< --valgrind $(ONLY); \
	else $(call skip,the C tests under valgrind,valgrind is not installed); fi

lint-c:
	$(CC) $(C_TEST_FLAGS) -fsyntax-only $(C_TEST_SOURCES)

$(C_TESTS)/tests: $(C_TEST_OBJECTS) $(C_TESTS)/header.c | lib
	$(CC) $(C_TEST_FLAGS) $(CFLAGS) $^ -o $@ $(LINK_SHARED) -lm $(if $(HAS_GLIBC),-ldl)

$(C_TEST_OBJECTS): $(BUILD)/%.o: %.c $(C_TEST_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(C_TEST_FLAGS) $(CFLAGS) -c $< -o $@

$(C_TESTS)/header.c: include/spherewarp.h tests/c/support/header.awk
	@mkdir -p $(@D)
	$(CC) -E -P $< | awk -f tests/c/support/header.awk > $@

# The C blocks of the page are one program, and its text block is what that prints.
test-c-tour: $(C_TESTS)/tour
	cd $(C_TESTS) && ./tour > tour.txt
	$(call fenced,text,docs/c.md) | diff - $(C_TESTS)/tour.txt

$(C_TESTS)/tour: $(C_TESTS)/tour.c include/spherewarp.h | lib
	$(C_PROGRAM)

$(C_TESTS)/tour.c: docs/c.md
	@mkdir -p $(@D)
	$(call fenced,c,$<) > $@
