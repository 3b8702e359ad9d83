fuzz_sources = tests/fuzz/targets.c tests/fuzz/targets.h
fuzz_sources += tests/fuzz/checkpoint.c
fuzz_sources += tests/fuzz/models.c tests/fuzz/maps.c

unit_tests += tests/fuzz/replay
tests_fuzz_replay_SOURCES = tests/fuzz/replay.c $(fuzz_sources)

# Built by tests/fuzz/run, with clang.
EXTRA_PROGRAMS += tests/fuzz/fuzzer
tests_fuzz_fuzzer_SOURCES = tests/fuzz/fuzzer.c $(fuzz_sources)
tests_fuzz_fuzzer_LDADD = libcore.la $(JANSSON_LIBS)
tests_fuzz_fuzzer_LDFLAGS = -fsanitize=fuzzer

EXTRA_DIST += tests/fuzz/run tests/fuzz/corpus tests/fuzz/minibex.dict
