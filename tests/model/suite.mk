test_support_sources += tests/model/reading.c tests/model/reading.h

unit_tests += tests/model/suite
tests_model_suite_SOURCES = tests/model/suite.c tests/model/suite.h tests/model/oracle.c tests/model/oracle.h
tests_model_suite_SOURCES += tests/model/graph.c tests/model/folding.c tests/model/expressions.c tests/model/building.c
tests_model_suite_SOURCES += tests/model/language.c tests/model/refusals.c tests/model/encodings.c tests/model/limits.c
tests_model_suite_SOURCES += tests/model/nl.c tests/model/nl_refusals.c tests/model/ampl_protocol.c
unit_tests += tests/model/expand

integration_tests += tests/model/locale
integration_scripts += tests/model/limits.sh tests/model/pyomo.sh
EXTRA_DIST += tests/model/from_pyomo.py

if HAVE_AMPL
integration_tests += tests/model/ampl_library
tests_model_ampl_library_LDADD = $(LDADD) -lamplsolver
endif
