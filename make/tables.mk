# One set of small files, with their right answers, runs through Python and R.

.PHONY: test-tables
test: test-tables

test-tables: python-install r-install
	@$(call with_tools,the shared tables,ncgen,\
		$(call with_venv,the shared tables in Python,\
			$(VENV)/bin/pytest --quiet -p no:cacheprovider tests/tables) && \
		$(call with_r,the shared tables in R,testthat ncdf4,\
			$(RSCRIPT) -e 'testthat::test_file("tests/tables/cases.R"$(COMMA) "check"$(COMMA) stop_on_failure = TRUE)'))
