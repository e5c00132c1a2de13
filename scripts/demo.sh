#!/bin/sh
# Usage: demo.sh BUILD_FOLDER
# A tour of the command. Its files stay in BUILD_FOLDER/demo.
set -eu
examples=$PWD/examples/projects
PATH=$(cd "$1" && pwd):$PATH
mkdir -p "$1/demo"
cd "$1/demo"

say() {
    printf '\n# %s\n' "$1"
}

show() {
    printf '$ %s\n' "$1"
    eval "$1"
}

say 'How the planner factors a transform of 1000 points'
show "fftsmith plan 'dft(1000)'"

say 'Compile it in process, and transform a file that holds tones of 50 and 120 cycles'
awk 'BEGIN {
    turn = 8 * atan2(1, 1) / 1000
    for (n = 0; n < 1000; n++) printf "%.15f\n", cos(50 * n * turn) + cos(120 * n * turn) / 2
}' >signal.txt
show "fftsmith run 'dft(1000)' signal.txt >spectrum.txt"
awk '{size = sqrt($1 * $1 + $2 * $2)} size > 1 {printf "bin %3d has magnitude %.1f\n", NR - 1, size}' spectrum.txt

say 'Write the same transform as C, which needs nothing of fftsmith; compile it and run it'
show "fftsmith emit 'dft(1000)' --name spectrum -o ."
cp "$examples/emitted.c" .
show "${CC:-cc} -O2 emitted.c spectrum.c -lm -o emitted"
show ./emitted

say "The files are in $1/demo"
