#!/bin/sh
# Usage: embed.sh FOLDER PATH...
# Prints the C that defines gen/base/files.h for those files below the folder.
set -eu
folder=$1
shift

echo '#include "gen/base/files.h"'
number=0
entries=
for path in $(printf '%s\n' "$@" | LC_ALL=C sort); do
    number=$((number + 1))
    echo "static const unsigned char file_${number}[] = {"
    od -An -v -tu1 "$folder/$path" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    entries="$entries    {\"$path\", (const char *)file_$number, sizeof file_$number - 1},
"
done
printf 'const TemplateFile embedded_templates[] = {\n%s    {0}};\n' "$entries"
echo "const int embedded_template_count = $number;"
