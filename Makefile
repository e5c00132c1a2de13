# make            the command and both libraries, in $(BUILD)
# make test       the tests; TESTS=word runs those with that word in their path
# make demo       a tour: plan, transform, emit, compile, run
# make examples   the programs in examples/, in $(BUILD)/examples
# make bench      the races against FFTW, and the library's overheads
# make publish    puts the last race's table and chart in docs/
# make soak       100,000 plans from eight threads, with the memory that they take
# make lint       formatters, linters and both compilers' warnings; FILES=... checks a few files
# make sanitize   the tests under AddressSanitizer and UndefinedBehaviorSanitizer
# make tsan       the tests of threads under ThreadSanitizer
# make fuzz       a short, seeded run of each fuzzer; FUZZ_LIMIT=-max_total_time=600 for a long one
# make generated  writes the kernels in generated/ again
# make install    into $(DESTDIR)$(PREFIX); make uninstall undoes it
# make dist       the source archive
# make deb        a Debian package

BUILD ?= build
CFLAGS ?= -O2 -g
VERSION := $(shell sed -n 's/.*define FFTSMITH_VERSION "\(.*\)"/\1/p' runtime/fftsmith.h)

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all generated counts clean FORCE

all:

include make/compile.mk
include make/library.mk
include make/check.mk
include make/examples.mk
include make/lint.mk
include make/sanitize.mk
include make/package.mk

all: $(LIBRARIES) $(COMMAND)

generated: $(COMMAND)
	$(COMMAND) emit -f generated/kernels.spec --isa avx2 -o generated

counts: $(COMMAND)
	sh scripts/counts.sh $(BUILD) docs/counts.md >$(BUILD)/counts.md
	mv $(BUILD)/counts.md docs/counts.md

clean:
	rm -rf $(BUILD)
