# Tests, the demonstration and benchmarks.

.PHONY: test run-tests demo bench publish fit soak

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))
PEER_LIBS := -lfftw3_threads -lfftw3 -lfftw3f -lfftw3l

# ---- Tests: each tests/**/test_*.c is a program, and any other source there is shared ----

TEST_SOURCES := $(call find,tests,test_*.c)
SUPPORT_SOURCES := $(filter-out $(TEST_SOURCES) tests/fuzz/fuzz_%,$(call find,tests,*.c))
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(BUILD)/%)
SCRIPT_TESTS := $(call find,tests,test_*.sh)
ALL_TESTS := $(SCRIPT_TESTS) $(TEST_PROGRAMS)
matching = $(foreach test,$(ALL_TESTS),$(if $(findstring $1,$(test:$(BUILD)/%=%)),$(test)))
CHOSEN_TESTS = $(if $(TESTS),$(sort $(foreach word,$(TESTS),$(call matching,$(word)))),$(ALL_TESTS))

$(eval $(call archive,support,$(call objects,$(SUPPORT_SOURCES))))

$(TEST_PROGRAMS): %: %.o $(BUILD)/support.a $(BUILD)/command.a $(INTERNAL)
	$(SAY) "  LINK  $@"
	$(Q)$(LINK) $(INPUTS) $(TEST_LDFLAGS) -lcmocka $(PEER_LIBS) $(COMMAND_LIBS) $(LIBRARY_LIBS) -o $@

WRAPPED := malloc calloc realloc posix_memalign free mmap
$(BUILD)/tests/runtime/test_allocation: TEST_LDFLAGS := $(WRAPPED:%=-Wl,--wrap=%)
$(BUILD)/tests/runtime/threads/test_workers: TEST_LDFLAGS := -Wl,--wrap=pthread_create

test:
	@CC='$(CC)' sh scripts/packages.sh install build test
	@$(MAKE) $(PARALLEL) run-tests

run-tests: all $(CHOSEN_TESTS)
	@BUILD_DIR='$(abspath $(BUILD))' sh scripts/run-tests.sh $(JOBS) $(CHOSEN_TESTS)

demo:
	@CC='$(CC)' sh scripts/packages.sh install build
	@$(MAKE) $(PARALLEL) all
	@CC='$(CC)' sh scripts/demo.sh $(BUILD)

# ---- Benchmarks: each source in bench/ that has a main is a program, and the others are shared ----

BENCH_SOURCES := $(call find,bench,*.c)
BENCH_MAINS := $(if $(BENCH_SOURCES),$(shell grep -l '^int main' $(BENCH_SOURCES)))
BENCH_PROGRAMS := $(BENCH_MAINS:%.c=$(BUILD)/%)

$(eval $(call archive,bench,$(call objects,$(filter-out $(BENCH_MAINS),$(BENCH_SOURCES)))))

$(BENCH_PROGRAMS): %: %.o $(BUILD)/bench.a $(BUILD)/support.a $(BUILD)/command.a $(INTERNAL)
	$(SAY) "  LINK  $@"
	$(Q)$(LINK) $(INPUTS) -lcmocka $(PEER_LIBS) $(COMMAND_LIBS) $(LIBRARY_LIBS) -o $@

# The plain loops that stand in for a peer get the best that the compiler can do.
$(BUILD)/bench/racing/convolution.o $(BUILD)/bench/racing/butterflies.o: \
    COMPILE += -O3 -march=native -ffp-contract=fast

# NTL is written in C++.
$(BUILD)/bench/ntl/peer.o: bench/ntl/peer.cpp bench/ntl/peer.h
	$(SAY) "  CXX   $<"
	@mkdir -p $(@D)
	$(Q)$(CXX) -O2 -I. $(WARNINGS) -c $< -o $@

$(BUILD)/bench/polynomials: $(BUILD)/bench/ntl/peer.o
$(BUILD)/bench/polynomials: PEER_LIBS += -lntl -lstdc++

RACE := $(BUILD)/bench/race

# These take minutes, so they have targets of their own.
FIT := $(BUILD)/bench/fit
SOAK := $(BUILD)/bench/service/soak

run-tests: $(RACE)

bench:
	@CC='$(CC)' sh scripts/packages.sh check build test bench
	@$(MAKE) $(PARALLEL) all $(BENCH_PROGRAMS)
	$(RACE) --markdown $(BUILD)/race.md --svg $(BUILD)/race.svg
	@for program in $(filter-out $(RACE) $(FIT) $(SOAK),$(BENCH_PROGRAMS)); do echo "== $$program"; $$program || exit; done

# The table goes between the page's two marks.
publish: $(BUILD)/race.md $(BUILD)/race.svg
	sed -e '/^<!-- race -->$$/r $<' -e '/^<!-- race -->$$/,/^<!-- end -->$$/{/^<!--/!d;}' docs/performance.md >$(BUILD)/performance.md
	mv $(BUILD)/performance.md docs/performance.md
	cp $(BUILD)/race.svg docs/performance.svg

fit: $(FIT)
	@$(FIT)

soak: $(SOAK)
	@$(SOAK)
