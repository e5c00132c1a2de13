# make && build/emitted && build/jit

CFLAGS ?= -O2
FFTSMITH := $(shell pkg-config --variable=fftsmith fftsmith)

all: build/emitted build/jit

build/spectrum.c build/spectrum.h &: Makefile | build
	$(FFTSMITH) emit 'dft(1000)' --name spectrum -o build

build/emitted: ../emitted.c build/spectrum.c build/spectrum.h
	$(CC) $(CFLAGS) -Ibuild $(filter %.c,$^) -lm -o $@

build/jit: ../jit.c | build
	$(CC) $(CFLAGS) $< $$(pkg-config --cflags --libs fftsmith) -lm -o $@

build:
	mkdir $@
