# One saved warp, analysis and flow, in all five languages.

.PHONY: check-languages
check: check-languages

check-languages: installable r-install python-install
	@$(call with_tools,the five-language test,$(CXX) $(FC) Rscript $(VENV)/bin/python, \
		CC="$(CC)" CXX="$(CXX)" FC="$(FC)" \
		tests/languages/run.sh $(call absolute,$(DIST) $(R_LIBRARY) $(VENV)/bin/python))
