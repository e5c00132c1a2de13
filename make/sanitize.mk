# The tests and the fuzzers, each under sanitizers in a build folder of its own.

.PHONY: sanitize tsan fuzz run-fuzzers

SANITIZE := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all

# The tests that are scripts check packaging, which has nothing to sanitize.
variant = $(MAKE) $(PARALLEL) BUILD=$(BUILD)/variants/$@ SCRIPT_TESTS=

sanitize:
	+@ASAN_OPTIONS=allocator_may_return_null=1 $(variant) CFLAGS='$(SANITIZE)' test

tsan:
	+@$(variant) CFLAGS='-O1 -g -fsanitize=thread' TESTS='$(or $(TESTS),thread)' test

# ---- Each tests/fuzz/fuzz_NAME.c is a libFuzzer target, which starts from tests/fuzz/seeds/NAME/ ----

FUZZ_LIMIT ?= -seed=1 -runs=20000 -max_total_time=20
FUZZERS := $(patsubst tests/fuzz/fuzz_%.c,%,$(call find,tests/fuzz,fuzz_*.c))

fuzz:
	@CC='$(CC)' sh scripts/packages.sh check build test fuzz
	+@$(variant) CC=clang CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' run-fuzzers

run-fuzzers: $(FUZZERS:%=fuzz/%)

$(FUZZERS:%=$(BUILD)/tests/fuzz/fuzz_%): %: %.o $(BUILD)/support.a $(BUILD)/command.a $(INTERNAL)
	$(Q)$(LINK) -fsanitize=fuzzer $(INPUTS) -lcmocka $(PEER_LIBS) $(COMMAND_LIBS) $(LIBRARY_LIBS) -o $@

fuzz/%: $(BUILD)/tests/fuzz/fuzz_% FORCE
	@rm -rf $<.corpus && mkdir $<.corpus
	$(Q)$< $(FUZZ_LIMIT) -artifact_prefix=$<. $<.corpus $(wildcard tests/fuzz/seeds/$*) >$<.log 2>&1 || \
	    { tail -n 60 $<.log; exit 1; }
	@echo "  ok    $<: $$(tail -n 1 $<.log)"
