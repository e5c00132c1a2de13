#!/bin/sh
# Usage: counts.sh BUILD_FOLDER PAGE
# Prints the page with its table made again. A row keeps its spec and its published figures.
set -eu
fftsmith=$1/fftsmith

# Usage: field NAME JSON
field() {
    printf '%s\n' "$2" | sed "s/.*\"$1\": \([0-9]*\).*/\1/"
}

while IFS= read -r line; do
    case $line in
    '| `dft('*) ;;
    *)
        printf '%s\n' "$line"
        continue
        ;;
    esac
    spec=$(printf '%s\n' "$line" | cut -d '`' -f 2)
    json=$("$fftsmith" plan "$spec" --json)
    verdict=$(FFTSMITH_ISA=scalar "$fftsmith" check "$spec")
    mults=$(field mults "$json") adds=$(field adds "$json") shifts=$(field shifts "$json")
    error=$(printf '%s\n' "$verdict" | LC_ALL=C awk '$1 == "error" { printf "%.1f", $2 * 2 ^ 53 }')
    printf '%s| %s | %s | %s | %s | %s |\n' "$(printf '%s\n' "$line" | cut -d '|' -f 1-4)" \
        "$mults" "$adds" "$shifts" $((mults + adds + shifts)) "$error"
done <"$2"
