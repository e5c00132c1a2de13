# The programs in examples/, which see only the public header and the library, or an emitted kernel.

.PHONY: examples

EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))
ANALYSER := $(BUILD)/examples/spectrum_analyser
ANALYSER_KERNEL := $(BUILD)/examples/frame_spectrum

examples: $(EXAMPLES)
run-tests: examples

$(EXAMPLES:%=%.o): private INCLUDES := -Iruntime -I$(BUILD)/examples

$(filter-out $(ANALYSER),$(EXAMPLES)): %: %.o $(BUILD)/libfftsmith.a
	$(SAY) "  LINK  $@"
	$(Q)$(LINK) $^ -lpng $(LIBRARY_LIBS) -o $@

$(ANALYSER): $(ANALYSER).o $(ANALYSER_KERNEL).o
	$(SAY) "  LINK  $@"
	$(Q)$(LINK) $^ -lsndfile -lm -o $@

$(ANALYSER_KERNEL).c: $(COMMAND) make/examples.mk
	$(SAY) "  EMIT  $@"
	$(Q)$(COMMAND) emit 'rdft(1024, window=hann)' --name frame_spectrum -o $(@D) >/dev/null && touch $@

# These need the kernel's header, which is written with its source.
$(ANALYSER).o tidy/examples/spectrum_analyser.c warn/examples/spectrum_analyser.c: $(ANALYSER_KERNEL).c
