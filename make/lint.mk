# Linters. Each file is checked by a target of its own, so that they run side by side.

.PHONY: lint run-lint

LINTED_FOLDERS := gen runtime cli templates tests bench examples scripts packaging
FILES ?= $(foreach pattern,*.[ch] *.lua *.sh *.py,$(call find,$(LINTED_FOLDERS),$(pattern))) \
         $(call find,$(LINTED_FOLDERS),*.re) .ci/run

# Skeletons are not C yet, and one example includes a header that only its own build makes.
C_FILES := $(filter-out templates/%,$(filter %.c %.h,$(FILES)))
C_SOURCES := $(filter-out examples/projects/emitted.c,$(filter %.c,$(C_FILES)))
LEXERS := $(patsubst %,$(BUILD)/%.c,$(filter %.re,$(FILES)))
LINT_FLAGS := $(LANGUAGE) $(WARNINGS) $(INCLUDES) -Iruntime -I$(BUILD)/examples $(TEST_DEFINES)

# $(call on,FILES,COMMAND) does nothing if there are no files.
on = $(if $1,$2 $1,:)

lint:
	@CC='$(CC)' sh scripts/packages.sh check build test lint $(if $(filter %.py,$(FILES)),python)
	@$(MAKE) $(PARALLEL) --keep-going --output-sync run-lint

run-lint: lint/format lint/lua lint/shell lint/python $(C_SOURCES:%=tidy/%) $(addprefix warn/,$(C_SOURCES) $(LEXERS))
	@echo 'The linters are satisfied.'

lint/format: FORCE
	$(Q)$(call on,$(C_FILES),clang-format --dry-run --Werror)

lint/lua: FORCE
	$(Q)$(call on,$(filter %.lua,$(FILES)),luacheck --quiet --no-color)

lint/shell: FORCE
	$(Q)$(call on,$(filter %.sh .ci/run,$(FILES)),shellcheck --external-sources)

lint/python: FORCE
	$(Q)$(call on,$(filter %.py,$(FILES)),mypy --strict --cache-dir=$(BUILD)/mypy)

tidy/%: % FORCE
	$(Q)clang-tidy --quiet $< -- $(LINT_FLAGS) -fno-caret-diagnostics

# gcc finds some faults only while it optimizes.
warn/%: % FORCE
	$(Q)gcc $(LINT_FLAGS) -Werror -O2 -S $< -o /dev/null
	$(Q)clang $(LINT_FLAGS) -Werror -fsyntax-only $<
