#!/bin/sh
# Usage: fill.sh TEMPLATE NAME VALUE...
# Prints the template with each @NAME@ replaced by its value, whatever characters that has.
set -eu
text=$(cat "$1")
shift
while [ $# -gt 0 ]; do
    value=$(printf '%s\n' "$2" | sed 's/[\\&|]/\\&/g')
    text=$(printf '%s\n' "$text" | sed "s|@$1@|$value|g")
    shift 2
done
printf '%s\n' "$text"
