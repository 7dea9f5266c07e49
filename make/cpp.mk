# The C++ header's tests and its example.

CPP_BUILD := $(BUILD)/cpp
CPP_FLAGS = -std=c++17 $(WARNINGS) -Wconversion -Wshadow -g -Iinclude $(CXXFLAGS)
CPP_HEADERS := $(wildcard include/*.h* include/spherewarp/*.hpp)
CPP_SOURCES := $(filter %pp,$(CPP_HEADERS)) $(wildcard tests/cpp/*pp tests/languages/*pp examples/cpp/*pp)

has_header = echo | $(CXX) $(CXXFLAGS) -include $(1) -E -xc++ - >/dev/null 2>&1

.PHONY: test-cpp test-nowcast run-cpp-tests run-nowcast lint-cpp
test: test-cpp test-nowcast
lint: lint-cpp

$(CPP_BUILD)/%.o: tests/cpp/%.cpp tests/cpp/testing.hpp $(CPP_HEADERS)
	mkdir -p $(@D)
	$(CXX) $(CPP_FLAGS) -c $< -o $@

$(CPP_BUILD)/tests: $(patsubst tests/cpp/%.cpp,$(CPP_BUILD)/%.o,$(wildcard tests/cpp/*.cpp)) | lib
	$(CXX) $(CPP_FLAGS) $^ -o $@ $(LINK_SHARED) -pthread

$(CPP_BUILD)/nowcast: examples/cpp/nowcast.cpp examples/cpp/netcdf_grid.hpp $(CPP_HEADERS) | lib
	mkdir -p $(@D)
	$(CXX) $(CPP_FLAGS) $$(nc-config --cflags) $< -o $@ $(LINK_SHARED) $$(nc-config --libs)

test-cpp:
	@if $(call has_header,doctest/doctest.h); \
	then $(MAKE) --no-print-directory run-cpp-tests; \
	else $(call skip,the C++ tests,they need a C++ compiler and doctest); fi

run-cpp-tests: $(CPP_BUILD)/tests
	export $(WITH_DATA) && cd $(CPP_BUILD) && ./tests

test-nowcast:
	@$(call with_tools,the NetCDF example,$(CXX) nc-config ncgen ncdump, \
		$(MAKE) --no-print-directory run-nowcast)

run-nowcast: $(CPP_BUILD)/nowcast
	tests/cpp/nowcast.sh $<
	tests/cpp/netcdf_forms.sh $<

lint-cpp:
	@$(call with_tools,the C++ format check,clang-format, \
		clang-format --style=file:tests/cpp/clang-format.yml --dry-run --Werror $(CPP_SOURCES))
