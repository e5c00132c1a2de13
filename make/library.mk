# Links the libraries and the command.

OBJCOPY ?= objcopy
SONAME := libfftsmith.so.0
LIBRARIES := $(BUILD)/libfftsmith.a $(BUILD)/libfftsmith.so
COMMAND := $(if $(call find,cli,*.c),$(BUILD)/fftsmith)

LIBRARY_LIBS := $(if $(X86),-lZydis) -lm -ldl -lpthread
COMMAND_LIBS := -lsndfile -lpng
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

# ---- Private copies of Lua and libtcc ----

# Debian's archives reach the C library's variables in a way that no shared library can, so those
# names are bound to variables of ours, in runtime/load/foreign.c.
FOREIGN_VARIABLES := $(foreach name,stdin stdout stderr environ,--redefine-sym $(name)=foreign_$(name))
archive_of = $(shell $(CC) $(LDFLAGS) -print-file-name=lib$1.a)

$(BUILD)/foreign/lua.a: make/library.mk | $(BUILD)/packages.ok
	@mkdir -p $(@D)
	$(Q)$(OBJCOPY) $(FOREIGN_VARIABLES) $(call archive_of,lua5.4) $@

# libtcc calls runtime/load/tcc_host.c in place of these functions.
TCC_HOOKS := $(foreach name,malloc calloc realloc free exit mprotect,--redefine-sym $(name)=tcc_host_$(name))

$(BUILD)/foreign/tcc.o: make/library.mk make/tcc.ld | $(BUILD)/packages.ok
	@mkdir -p $(@D)
	$(Q)$(LD) -r -d -T make/tcc.ld --whole-archive $(call archive_of,tcc) -o $@
	$(Q)$(OBJCOPY) $(FOREIGN_VARIABLES) $(TCC_HOOKS) --wildcard --keep-global-symbol='tcc_*' $@

# ---- Archives, from which a program takes only what it uses ----

RUNTIME_OBJECTS := $(call objects_in,runtime)
INTERNAL_OBJECTS := $(call objects_in,gen) $(RUNTIME_OBJECTS) $(BUILD)/templates.o $(BUILD)/foreign/tcc.o
COMMAND_OBJECTS := $(call objects_in,cli)
INTERNAL := $(BUILD)/internal.a $(BUILD)/foreign/lua.a

# $(eval $(call archive,NAME,OBJECTS)); the list makes it notice a deleted source.
define archive
$(BUILD)/$1.list: FORCE
	$$(call remember,$2)
$(BUILD)/$1.a: $2 $(BUILD)/$1.list
	$(Q)rm -f $$@ && $(AR) rcsT $$@ $2
endef

$(eval $(call archive,internal,$(INTERNAL_OBJECTS)))
$(eval $(call archive,command,$(COMMAND_OBJECTS)))

# The recipe's objects, and its archives in whatever order they need each other.
INPUTS = $(filter %.o,$^) -Wl,--start-group $(filter %.a,$^) -Wl,--end-group

# ---- The products ----

# One object in which only the public names are global, so a host may link its own Lua or libtcc.
$(BUILD)/fftsmith.o: $(RUNTIME_OBJECTS) $(INTERNAL)
	$(Q)$(LD) -r --force-group-allocation $(RUNTIME_OBJECTS) --start-group $(INTERNAL) --end-group -o $@
	$(Q)$(OBJCOPY) --wildcard --keep-global-symbol='fftsmith_*' $@

$(BUILD)/libfftsmith.a: $(BUILD)/fftsmith.o
	$(SAY) "  AR    $@"
	$(Q)rm -f $@ && $(AR) rcs $@ $<

$(BUILD)/libfftsmith.so: $(BUILD)/fftsmith.o
	$(SAY) "  LINK  $@"
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,-z,noexecstack $< $(LIBRARY_LIBS) -o $@
	$(Q)ln -sf $(@F) $(BUILD)/$(SONAME)

$(BUILD)/fftsmith: $(BUILD)/command.a $(INTERNAL)
	$(SAY) "  LINK  $@"
	$(Q)$(LINK) $(INPUTS) $(COMMAND_LIBS) $(LIBRARY_LIBS) -o $@
