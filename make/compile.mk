# Finds the sources and turns them into objects.

# V=1 shows the commands.
Q := $(if $(V),,@)
SAY := $(if $(V),@:,@echo)

TARGET := $(shell $(CC) -dumpmachine 2>/dev/null)
X86 := $(filter x86_64-%,$(TARGET))
NOT_HERE := $(if $(X86),,gen/x86/% tests/x86/% tests/gen/x86/%)

# $(call find,FOLDERS,PATTERN)
find = $(filter-out $(NOT_HERE),$(sort $(if $(wildcard $1),$(shell find $(wildcard $1) -type f -name '$2'))))
objects = $(patsubst %.c,$(BUILD)/%.o,$(patsubst %.re,$(BUILD)/%.re.o,$1))
objects_in = $(call objects,$(call find,$1,*.c) $(call find,$1,*.re))

# Contraction would break the exact products of gen/math/wide.c.
LANGUAGE := -std=c11 -D_GNU_SOURCE -ffp-contract=off
WARNINGS := -Wall -Wextra
INCLUDES := -I. $(patsubst -I%,-isystem %,$(shell pkg-config --cflags lua5.4 2>/dev/null))
TEST_DEFINES := -DBUILD_DIR='"$(abspath $(BUILD))"' -DSOURCE_DIR='"$(CURDIR)"'
CODE_MODEL := -fPIC -fno-semantic-interposition -pthread
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(INCLUDES) $(DEFINES) $(CODE_MODEL) $(CPPFLAGS) $(CFLAGS) -MMD -MP

# $(call remember,TEXT) is the recipe of a file that changes only when the text does.
remember = @mkdir -p $(@D); echo '$1' | cmp -s - $@ || echo '$1' >$@

$(BUILD)/packages.ok: scripts/packages.sh
	@CC='$(CC)' sh scripts/packages.sh check build
	@mkdir -p $(@D) && touch $@

$(BUILD)/flags.list: FORCE | $(BUILD)/packages.ok
	$(call remember,$(CC) $(CPPFLAGS) $(CFLAGS))

$(BUILD)/tests/%.o $(BUILD)/bench/%.o: DEFINES := $(TEST_DEFINES)

$(BUILD)/%.o: %.c $(BUILD)/flags.list
	$(SAY) "  CC    $<"
	@mkdir -p $(@D)
	$(Q)$(COMPILE) -c $< -o $@

$(BUILD)/%.o: $(BUILD)/%.c $(BUILD)/flags.list
	$(SAY) "  CC    $<"
	$(Q)$(COMPILE) -c $< -o $@

$(BUILD)/%.re.c: %.re | $(BUILD)/packages.ok
	$(SAY) "  RE2C  $<"
	@mkdir -p $(@D)
	$(Q)re2c -W --no-generation-date --no-version -o $@ $<

TEMPLATES := $(call find,templates,[!.]*[!~])

$(BUILD)/templates.list: FORCE
	$(call remember,$(TEMPLATES))

$(BUILD)/templates.c: scripts/embed.sh $(TEMPLATES) $(BUILD)/templates.list
	$(SAY) "  EMBED templates/"
	$(Q)sh scripts/embed.sh templates $(TEMPLATES:templates/%=%) >$@

-include $(if $(wildcard $(BUILD)),$(shell find $(BUILD)/ -name '*.d' -not -path '$(BUILD)/variants/*'))
