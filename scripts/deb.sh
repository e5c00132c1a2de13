#!/bin/sh
# Usage: deb.sh VERSION FOLDER
# Writes a Debian package of what `make install` installs.
set -eu
umask 022
version=$1
architecture=$(dpkg --print-architecture)
package=$2/fftsmith_${version}_$architecture.deb
libdir=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/fftsmith
${MAKE:-make} install DESTDIR="$root" PREFIX=/usr LIBDIR="$libdir" >/dev/null
strip --strip-unneeded "$root/usr/bin/fftsmith" "$root$libdir/libfftsmith.so.$version"
strip --strip-debug "$root$libdir/libfftsmith.a"
gzip -9n "$root/usr/share/man/man1/fftsmith.1"

mkdir "$root/DEBIAN"
: >"$work/debian/control" # dpkg-shlibdeps insists on one
depends=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/fftsmith" "$root$libdir/libfftsmith.so.$version")
sh scripts/fill.sh packaging/control.in VERSION "$version" ARCHITECTURE "$architecture" \
    DEPENDS "${depends#shlibs:Depends=}" SIZE "$(du -sk "$root/usr" | cut -f1)" \
    MAINTAINER "${DEBFULLNAME:-the fftsmith authors}${DEBEMAIL:+ <$DEBEMAIL>}" >"$root/DEBIAN/control"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
echo "libfftsmith 0 fftsmith (>= $version)" >"$root/DEBIAN/shlibs"
dpkg-deb --root-owner-group -Zgzip --build "$root" "$package" >/dev/null
echo "  DEB   $package"
