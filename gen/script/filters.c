// The formulas that use a convolution's filter, in Lua.
#include "gen/formula/filter.h"
#include "gen/script/binding.h"

// product{points =, domain =}: y[i] = x[i] * h[i]
// product({points =, domain =, taps =}, f): y[i] = x[i] * h[f(i)]
static int product(Script *script, lua_State *lua) {
    luaL_checktype(lua, 1, LUA_TTABLE);
    Formula formula = {.op = FORMULA_PRODUCT};
    formula.inputs = formula.outputs = script_size_field(script, 1, "points", -1);
    formula.taps = script_size_field(script, 1, "taps", formula.inputs);
    formula.from = formula.to = script_domain_field(script, 1, "domain");
    if (formula.from == DOMAIN_ANY || formula.inputs == 0 || formula.taps == 0)
        job_fail(script->job, FAILURE_RULE, "a product needs some points, and a domain: real or complex");
    if (formula.taps != formula.inputs || !lua_isnoneornil(lua, 2))
        formula.function = script_check_function(script, 2, formula.inputs, true);
    return script_push_formula(script, formula_new(script->job, formula));
}

// filtered(formula, preparation)
static int filtered(Script *script, lua_State *lua) {
    (void)lua;
    const Formula *part = script_check_formula(script, 1);
    return script_push_formula(script, filter_prepend(script->job, part, script_check_formula(script, 2)));
}

// bank(count, formula)
static int bank(Script *script, lua_State *lua) {
    int64_t count = luaL_checkinteger(lua, 1);
    luaL_argcheck(lua, count > 0, 1, "must be positive");
    return script_push_formula(script, filter_bank(script->job, count, script_check_formula(script, 2)));
}

void bind_filters(Script *script) {
    static const Native functions[] = {{"product", product}, {"filtered", filtered}, {"bank", bank}, {0}};
    script_export(script, functions);
}
