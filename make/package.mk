# Installation, the source archive and the Debian package.

.PHONY: install uninstall dist deb

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
DIST_DIR ?= .

ROOT := $(DESTDIR)$(PREFIX)
LIB := $(DESTDIR)$(LIBDIR)
SHARED_FILE := libfftsmith.so.$(VERSION)

# $(call install_filled,TEMPLATE,FOLDER)
install_filled = sh scripts/fill.sh packaging/$1.in VERSION '$(VERSION)' PREFIX '$(PREFIX)' LIBDIR '$(LIBDIR)' \
    LIBS '$(strip $(LIBRARY_LIBS))' UP "$$(realpath -ms --relative-to='$2' '$(ROOT)')" >'$2/$1' && chmod 644 '$2/$1'

install: all
	$(SAY) '  INSTALL $(ROOT)'
	$(Q)umask 022 && mkdir -p '$(LIB)/pkgconfig' '$(LIB)/cmake/fftsmith' '$(ROOT)/share/man/man1'
	$(Q)install -D -m 755 $(BUILD)/fftsmith '$(ROOT)/bin/fftsmith'
	$(Q)install -D -m 644 runtime/fftsmith.h '$(ROOT)/include/fftsmith.h'
	$(Q)install -m 644 $(BUILD)/libfftsmith.a '$(LIB)/libfftsmith.a'
	$(Q)install -m 644 $(BUILD)/libfftsmith.so '$(LIB)/$(SHARED_FILE)'
	$(Q)ln -sf $(SHARED_FILE) '$(LIB)/$(SONAME)'
	$(Q)ln -sf $(SONAME) '$(LIB)/libfftsmith.so'
	$(Q)$(call install_filled,fftsmith.pc,$(LIB)/pkgconfig)
	$(Q)$(call install_filled,fftsmith-config.cmake,$(LIB)/cmake/fftsmith)
	$(Q)$(call install_filled,fftsmith-config-version.cmake,$(LIB)/cmake/fftsmith)
	$(Q)sh scripts/man-page.sh $(BUILD)/fftsmith >'$(ROOT)/share/man/man1/fftsmith.1'
	$(Q)chmod 644 '$(ROOT)/share/man/man1/fftsmith.1'
	$(Q)install -D -m 644 packaging/completion.sh '$(ROOT)/share/bash-completion/completions/fftsmith'
	$(Q)install -D -m 644 -t '$(ROOT)/share/doc/fftsmith' LICENSE packaging/copyright $(wildcard README.md)
	$(Q)install -D -m 644 -t '$(ROOT)/share/doc/fftsmith/docs' $(wildcard docs/*.md)

uninstall:
	$(SAY) '  UNINSTALL $(ROOT)'
	$(Q)rm -f '$(ROOT)/bin/fftsmith' '$(ROOT)/include/fftsmith.h' '$(ROOT)/share/man/man1/fftsmith.1' \
	    '$(ROOT)/share/bash-completion/completions/fftsmith' '$(LIB)/pkgconfig/fftsmith.pc' \
	    $(foreach file,libfftsmith.a libfftsmith.so $(SONAME) $(SHARED_FILE),'$(LIB)/$(file)')
	$(Q)rm -rf '$(LIB)/cmake/fftsmith' '$(ROOT)/share/doc/fftsmith'

DISTRIBUTED := $(wildcard Makefile LICENSE *.md .ci .clang-* .luacheckrc .gitignore .gitattributes) \
               $(wildcard make scripts packaging gen templates runtime cli generated tests bench examples docs)

dist:
	$(SAY) '  TAR   $(DIST_DIR)/fftsmith-$(VERSION).tar.gz'
	$(Q)tar --sort=name --owner=0 --group=0 --numeric-owner --exclude='examples/projects/*/build' \
	    --transform='s,^,fftsmith-$(VERSION)/,S' -czf '$(DIST_DIR)/fftsmith-$(VERSION).tar.gz' $(DISTRIBUTED)

deb: all
	@sh scripts/packages.sh check deb
	+$(Q)MAKE='$(MAKE)' sh scripts/deb.sh $(VERSION) '$(DIST_DIR)'
