#!/bin/sh
# The Meson example builds against an installed copy.
. tests/packaging/common.sh

need meson ninja
enter_project meson
meson setup build
meson compile -C build
finds_the_tone build/emitted
finds_the_tone build/jit
