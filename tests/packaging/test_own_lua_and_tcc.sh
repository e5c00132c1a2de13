#!/bin/sh
# A host that links its own Lua and libtcc can link either library, by pkg-config's flags.
. tests/packaging/common.sh

enter_project make
cat >host.c <<'END'
#include <lauxlib.h>
#include <libtcc.h>
#include <stdlib.h>

static lua_State *lua;
static TCCState *tcc;

// Both are in mid-use while main plans.
__attribute__((constructor)) static void begin(void) {
    lua = luaL_newstate();
    tcc = tcc_new();
    tcc_set_options(tcc, "-nostdlib");
    tcc_set_output_type(tcc, TCC_OUTPUT_MEMORY);
    if (luaL_dostring(lua, "x = 40") || tcc_compile_string(tcc, "int two(void) { return 2; }"))
        abort();
}

__attribute__((destructor)) static void end(void) {
    if (luaL_dostring(lua, "return x") || tcc_relocate(tcc, TCC_RELOCATE_AUTO))
        abort();
    if (lua_tointeger(lua, -1) + ((int (*)(void))tcc_get_symbol(tcc, "two"))() != 42)
        abort();
}
END
for libraries in "$(pkg-config --libs fftsmith)" \
    "$(pkg-config --static --libs fftsmith | sed 's/-lfftsmith/-l:libfftsmith.a/')"; do
    # shellcheck disable=SC2046,SC2086 # lists of flags
    cc -rdynamic $(pkg-config --cflags fftsmith lua5.4) ../jit.c host.c -l:liblua5.4.a -ltcc $libraries -lm -o host
    ./host
    finds_the_tone ./host
done
