#!/bin/sh
# Prints the words that the fftsmith on the PATH offers to scripts. words.txt holds them as they were released.
set -eu

for command in $(fftsmith --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    fftsmith "$command" --help |
        sed -n "/^Options:/,/^\$/s/^ *\(\(-., \)\{0,1\}--[a-z-]*\).*/$command \1/p" | grep -v 'help$\|templates$' || :
done

keys() {
    fftsmith "$@" --json | grep -o '"[a-z0-9_]*":' | tr -d '":' | sort -u | sed "s/^/$1 --json /"
}
keys plan 'conv(2)'
keys explore 'dft(2)' --candidates 1
keys bench 'dft(2)' --time 0.01
keys layout 'dft(hex(1))'
keys window hann
fftsmith explore 'dft(2)' --candidates 1 --csv | tr -d '\r' | sed -n '1s/^/explore --csv /p'
fftsmith window | sed 's/^/window=/'
