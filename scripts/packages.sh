#!/bin/sh
# Usage: packages.sh check|install GROUP...
# Names, or installs, the Debian packages of those groups that this machine lacks.
set -eu

# group, package, and what shows that it is there: a command, a library's file, or a path.
# Without an extra package, the tests that need it are skipped.
table() {
    cat <<'END'
build  make                  command make
build  gcc                   command cc
build  binutils              command objcopy
build  libc6-dev             library libc.so
build  pkgconf               command pkg-config
build  re2c                  command re2c
build  liblua5.4-dev         library liblua5.4.a
build  libtcc-dev            library libtcc.a
build  libsndfile1-dev       library libsndfile.so
build  libpng-dev            library libpng.so
x86    libzydis-dev          library libZydis.so
test   libcmocka-dev         library libcmocka.so
test   libfftw3-dev          library libfftw3l.so
bench  g++                   command c++
bench  libntl-dev            library libntl.so
lint   clang                 command clang
lint   clang-format          command clang-format
lint   clang-tidy            command clang-tidy
lint   lua-check             command luacheck
lint   shellcheck            command shellcheck
python mypy                 command mypy
fuzz   clang                 command clang
fuzz   libclang-rt-dev       path    /usr/lib/llvm-*/lib/clang/*/lib/linux/libclang_rt.fuzzer-*.a
deb    dpkg-dev              command dpkg-shlibdeps
extra  tcc                   command tcc
extra  g++                   command c++
extra  valgrind              command valgrind
extra  cmake                 command cmake
extra  meson                 command meson
extra  ninja-build           command ninja
extra  graphviz              command dot
extra  locales               path    /usr/share/i18n/locales/de_DE
extra  qemu-user             command qemu-aarch64
extra  gcc-aarch64-linux-gnu command aarch64-linux-gnu-gcc
extra  libc6-dev-arm64-cross path    /usr/aarch64-linux-gnu/lib/libc.a
END
}

is_present() {
    case $1 in
    command) command -v "$2" >/dev/null ;;
    library) [ -e "$(${CC:-cc} -print-file-name="$2" 2>/dev/null)" ] ;;
    path) for match in $2; do [ -e "$match" ] && return; done; false ;;
    esac
}

missing_from() {
    table | while read -r group package kind name; do
        case " $1 " in
        *" $group "*) is_present "$kind" "$name" || printf ' %s' "$package" ;;
        esac
    done
}

action=$1
shift
groups=$*
case "$(uname -m) $groups" in x86_64*build*) groups="$groups x86" ;; esac
missing=$(missing_from "$groups")
[ -n "$missing" ] || exit 0

if [ "$action" = check ] || ! command -v apt-get >/dev/null; then
    echo "These packages are missing:$missing" >&2
    echo "On Debian: sudo apt-get install$missing" >&2
    exit 1
fi

echo "Installing the missing packages:$missing"
as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}
as_root apt-get update -qq
# shellcheck disable=SC2086 # one word for each package
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
