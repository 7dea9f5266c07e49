# The C examples. `make demo WINDS=path` runs the demo on another table of winds.

WINDS = examples/data/winds_200hpa.csv
DEMO := $(BUILD)/demo
WIND_TABLE := $(wildcard examples/c/wind_table.[ch])

.PHONY: demo test-demo
test: test-demo

# The path goes by way of the environment, so that it may have spaces and quotes in it.
demo: export WINDS := $(WINDS)
demo: $(DEMO)/winds
	@$< "$$WINDS" -o $(DEMO)/winds.warp

test-demo: $(DEMO)/wind_table_test $(DEMO)/winds $(DEMO)/nowcast
	$(DEMO)/wind_table_test
	sh tests/demo/examples_test.sh $(DEMO)
	$(DEMO)/nowcast $(DEMO)/nowcast.pgm | grep -q 'east at 12 m/s, and north at 5'

$(DEMO)/nowcast: examples/c/nowcast.c
$(DEMO)/winds: examples/c/winds.c $(WIND_TABLE)
$(DEMO)/wind_table_test: tests/demo/wind_table_test.c $(WIND_TABLE)
$(DEMO)/winds $(DEMO)/wind_table_test $(DEMO)/nowcast: include/spherewarp.h | lib
	@mkdir -p $(@D)
	$(C_PROGRAM)
