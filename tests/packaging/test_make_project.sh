#!/bin/sh
# The Make example builds against an installed copy.
. tests/packaging/common.sh

enter_project make
make CFLAGS=-O0
finds_the_tone build/emitted
finds_the_tone build/jit
make --question
