// Number theory for rules: the module "integers".
#include "gen/math/integer.h"
#include "gen/script/binding.h"

#include <stdlib.h>

static uint64_t check_positive(lua_State *lua, int index) {
    lua_Integer n = luaL_checkinteger(lua, index);
    luaL_argcheck(lua, n > 0, index, "must be positive");
    return (uint64_t)n;
}

static int give(lua_State *lua, uint64_t n) {
    lua_pushinteger(lua, (lua_Integer)n);
    return 1;
}

static int gcd(Script *script, lua_State *lua) {
    (void)script;
    return give(lua, (uint64_t)int_gcd(luaL_checkinteger(lua, 1), luaL_checkinteger(lua, 2)));
}

static int is_prime(Script *script, lua_State *lua) {
    (void)script;
    lua_pushboolean(lua, int_is_prime(check_positive(lua, 1)));
    return 1;
}

// Ascending, each as often as it divides.
static int prime_factors(Script *script, lua_State *lua) {
    (void)script;
    Factorization found = int_factor(check_positive(lua, 1));
    lua_newtable(lua);
    for (int i = 0, count = 0; i < found.count; i++) {
        for (int repeat = 0; repeat < found.factors[i].exponent; repeat++) {
            give(lua, found.factors[i].prime);
            lua_rawseti(lua, -2, ++count);
        }
    }
    return 1;
}

static int ascending(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

// Ascending, from 1 to the number itself.
static int divisors(Script *script, lua_State *lua) {
    Factorization found = int_factor(check_positive(lua, 1));
    LIST(uint64_t) all = {0};
    PUSH(script->job, all, 1);
    for (int i = 0; i < found.count; i++)
        for (int at = 0, end = all.count * found.factors[i].exponent; at < end; at++)
            PUSH(script->job, all, all.items[at] * found.factors[i].prime);
    qsort(all.items, (size_t)all.count, sizeof(uint64_t), ascending);
    lua_createtable(lua, all.count, 0);
    for (int i = 0; i < all.count; i++) {
        give(lua, all.items[i]);
        lua_rawseti(lua, -2, i + 1);
    }
    return 1;
}

// inverse(a, modulus); nil where there is none.
static int inverse(Script *script, lua_State *lua) {
    (void)script;
    uint64_t modulus = check_positive(lua, 2);
    uint64_t result = mod_inverse((uint64_t)int_modulo(luaL_checkinteger(lua, 1), (int64_t)modulus), modulus);
    return result || modulus == 1 ? give(lua, result) : 0;
}

static int primitive_root(Script *script, lua_State *lua) {
    (void)script;
    uint64_t prime = check_positive(lua, 1);
    luaL_argcheck(lua, int_is_prime(prime), 1, "must be prime");
    return give(lua, mod_primitive_root(prime));
}

void bind_integers(Script *script) {
    static const Native functions[] = {{"gcd", gcd},
                                       {"is_prime", is_prime},
                                       {"prime_factors", prime_factors},
                                       {"divisors", divisors},
                                       {"inverse", inverse},
                                       {"primitive_root", primitive_root},
                                       {0}};
    script_export(script, functions);
}
