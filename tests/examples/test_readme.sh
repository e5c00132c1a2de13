#!/bin/sh
# The README's commands and its C work as written, on the build that is under test.
. tests/packaging/common.sh

blocks() {
    sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$sources/README.md"
}

cd "$scratch"
mkdir build
ln -s "$BUILD_DIR/fftsmith" build
ln -s "$sources/examples" "$sources/scripts" .

# Stands in for make, whose targets would install packages and start these tests again.
cat >commands.sh <<'END'
make() {
    grep "^${1:-all}:" "$sources/Makefile" "$sources"/make/*.mk
    if [ "${1-}" = demo ]; then sh scripts/demo.sh build; fi
}
END
blocks sh >>commands.sh
sources=$sources sh -eux commands.sh >output
grep -x 'bin 50 has magnitude 500.0' output
grep -x -- '-2 -2' output
nm build/kernels/spectrum.o | grep ' T spectrum$'

cat >library.c <<END
#include <fftsmith.h>
int main(void) {
    static double in[2000] = {3}, out[2000];
    $(blocks c)
    return !(out[1998] > 2.999999 && out[1998] < 3.000001);
}
END
cc -Wall -Werror -I"$sources/runtime" library.c -L"$BUILD_DIR" -lfftsmith -o library
LD_LIBRARY_PATH=$BUILD_DIR ./library
