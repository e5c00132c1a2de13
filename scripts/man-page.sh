#!/bin/sh
# Usage: man-page.sh COMMAND
# Prints the manual page, made from the command's own help so that the two cannot disagree.
set -eu
command=$1

verbatim() {
    echo .nf
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/^\./\\\&./'
    echo .fi
}

cat <<END
.TH FFTSMITH 1 "" "$("$command" --version)" "User Commands"
.SH NAME
fftsmith \- a compiler for fast transforms
.SH DESCRIPTION
END
"$command" --help | verbatim

echo .SH COMMANDS
for name in $("$command" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p'); do
    echo ".SS $name"
    "$command" "$name" --help | verbatim
done

cat <<'END'
.SH ENVIRONMENT
.TP
.B FFTSMITH_JIT
tcc (the default) compiles in process; cc runs the system's compiler.
.TP
.B FFTSMITH_ISA
A ceiling on the instruction set: scalar, avx2 or avx512.
.TP
.B FFTSMITH_STORE
A file of tuned plans.
.TP
.BR CC ", " TMPDIR
The system's compiler, and where its files go.
.SH SEE ALSO
The manual, in share/doc/fftsmith/docs below the installation's prefix.
END
