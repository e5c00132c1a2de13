// Indices and coefficients in Lua: a symbolic index behaves like an integer.
#include "gen/base/text.h"
#include "gen/script/binding.h"

void script_push_expr(Script *script, const Expr *expr) {
    limits_check_expr(script, expr);
    script_push_object(script, CLASS_EXPR, &expr, sizeof(const Expr *));
}

static int give(Script *script, const Expr *expr) {
    script_push_expr(script, expr);
    return 1;
}

const Expr *script_check_expr(Script *script, int index) {
    lua_State *lua = script->lua;
    if (lua_isinteger(lua, index))
        return expr_integer(script->pool, lua_tointeger(lua, index));
    if (lua_type(lua, index) == LUA_TNUMBER)
        return expr_number(script->pool, complex_of(wide_of(lua_tonumber(lua, index))));
    const Expr *const *expr = script_object(script, index, CLASS_EXPR);
    if (!expr)
        job_fail(script->job, FAILURE_RULE, "expected an index or a coefficient, not a %s",
                 script_object(script, index, CLASS_VALUE) ? "data value" : luaL_typename(lua, index));
    return *expr;
}

static const Expr *check_integer(Script *script, int index) {
    const Expr *expr = script_check_expr(script, index);
    if (expr->type != TYPE_INTEGER)
        job_fail(script->job, FAILURE_RULE, "expected an integer; note that / and ^ never give one");
    return expr;
}

static int64_t check_divisor(Script *script, int index) {
    const Expr *divisor = check_integer(script, index);
    if (!expr_is_constant(divisor) || divisor->n < 1)
        job_fail(script->job, FAILURE_RULE, "an index can only be divided by a positive constant");
    return divisor->n;
}

static const Expr *scaled_sum(ExprPool *pool, const Expr *a, int sign, const Expr *b) {
    if (a->type == TYPE_INTEGER && b->type == TYPE_INTEGER)
        return expr_scale_add(pool, b, sign, a);
    return expr_binary(pool, EXPR_ADD, a, expr_binary(pool, EXPR_MULTIPLY, b, expr_integer(pool, sign)));
}

// The operands, fetched in order: expressions are numbered as they are made, and C leaves the order of
// arguments open.
typedef struct {
    const Expr *a, *b;
} Operands;

static Operands operands(Script *script) {
    const Expr *a = script_check_expr(script, 1);
    return (Operands){a, script_check_expr(script, 2)};
}

static int add(Script *script, lua_State *lua) {
    (void)lua;
    Operands x = operands(script);
    return give(script, scaled_sum(script->pool, x.a, 1, x.b));
}

static int subtract(Script *script, lua_State *lua) {
    (void)lua;
    Operands x = operands(script);
    return give(script, scaled_sum(script->pool, x.a, -1, x.b));
}

static int negate(Script *script, lua_State *lua) {
    (void)lua;
    return give(script,
                scaled_sum(script->pool, expr_integer(script->pool, 0), -1, script_check_expr(script, 1)));
}

static int multiply(Script *script, lua_State *lua) {
    if (script_object(script, 2, CLASS_VALUE)) {
        luaL_getmetafield(lua, 2, "__mul");
        lua_insert(lua, 1);
        script_call(script, 2, 1);
        return 1;
    }
    Operands x = operands(script);
    if (x.a->type == TYPE_INTEGER && x.b->type == TYPE_INTEGER)
        return give(script, expr_product(script->pool, x.a, x.b));
    return give(script, expr_binary(script->pool, EXPR_MULTIPLY, x.a, x.b));
}

static int divide(Script *script, lua_State *lua) {
    (void)lua;
    Operands x = operands(script);
    return give(script, expr_binary(script->pool, EXPR_DIVIDE, x.a, x.b));
}

static int floor_divide(Script *script, lua_State *lua) {
    (void)lua;
    const Expr *a = check_integer(script, 1);
    return give(script, expr_quotient(script->pool, a, check_divisor(script, 2)));
}

static int modulo(Script *script, lua_State *lua) {
    (void)lua;
    const Expr *a = check_integer(script, 1);
    return give(script, expr_modulo(script->pool, a, check_divisor(script, 2)));
}

static int unary(Script *script, ExprOp op) {
    return give(script, expr_unary(script->pool, op, script_check_expr(script, 1)));
}

static int real_part(Script *script, lua_State *lua) {
    (void)lua;
    return unary(script, EXPR_REAL);
}

static int imaginary_part(Script *script, lua_State *lua) {
    (void)lua;
    return unary(script, EXPR_IMAGINARY);
}

static int conjugate(Script *script, lua_State *lua) {
    (void)lua;
    return unary(script, EXPR_CONJUGATE);
}

static int square_root(Script *script, lua_State *lua) {
    (void)lua;
    return unary(script, EXPR_SQRT);
}

static int exponential(Script *script, lua_State *lua) {
    (void)lua;
    return unary(script, EXPR_EXP);
}

static int logarithm(Script *script, lua_State *lua) {
    (void)lua;
    return unary(script, EXPR_LOG);
}

// The nearest Lua number to a real constant, for a rule to decide by.
static int approximate(Script *script, lua_State *lua) {
    const Expr *constant = expr_coefficient(script->pool, script_check_expr(script, 1));
    if (constant->op != EXPR_NUMBER || constant->type != TYPE_REAL)
        job_fail(script->job, FAILURE_RULE, "only a real constant can be approximated");
    lua_pushnumber(lua, constant->number.re.high);
    return 1;
}

static int number(Script *script, lua_State *lua) {
    (void)lua;
    return give(script, expr_coefficient(script->pool, script_check_expr(script, 1)));
}

static int root(Script *script, lua_State *lua) {
    return give(script, expr_root(script->pool, luaL_checkinteger(lua, 1), check_integer(script, 2)));
}

// Whether F.root has a value for this order; among the complex numbers it always has.
static int has_root(Script *script, lua_State *lua) {
    lua_Integer order = luaL_checkinteger(lua, 1);
    const Ring *ring = script->pool->ring;
    lua_pushboolean(lua, order > 0 && (!ring || ring->order % (uint64_t)order == 0));
    return 1;
}

// Whether a constant is a residue that rotating the bits multiplies by.
static int is_shift(Script *script, lua_State *lua) {
    const Expr *factor = expr_coefficient(script->pool, script_check_expr(script, 1));
    const Ring *ring = script->pool->ring;
    Residue value = ring ? expr_residue(script->job, ring, factor) : (Residue){0, 0};
    lua_pushboolean(lua, ring && expr_is_constant(factor) && ring_rotates_by(ring, value));
    return 1;
}

static int power(Script *script, lua_State *lua) {
    int64_t base = luaL_checkinteger(lua, 1);
    return give(script, expr_power(script->pool, base, check_integer(script, 2), luaL_checkinteger(lua, 3)));
}

static int if_less(Script *script, lua_State *lua) {
    (void)lua;
    const Expr *a = check_integer(script, 1);
    const Expr *difference = expr_scale_add(script->pool, check_integer(script, 2), -1, a);
    const Expr *then = script_check_expr(script, 3);
    return give(script, expr_select(script->pool, difference, then, script_check_expr(script, 4)));
}

typedef struct {
    const Expr *const *entries;
    int64_t count;
} Entries;

// list(constants): the first of them has the index 0.
static int list(Script *script, lua_State *lua) {
    luaL_checktype(lua, 1, LUA_TTABLE);
    int64_t count = (int64_t)lua_rawlen(lua, 1);
    luaL_argcheck(lua, count > 0, 1, "is empty");
    const Expr **entries = NEW(script->job, const Expr *, count);
    bool has_number = false;
    for (int64_t i = 0; i < count; i++) {
        lua_rawgeti(lua, 1, i + 1);
        entries[i] = script_check_expr(script, -1);
        lua_pop(lua, 1);
        luaL_argcheck(lua, expr_is_constant(entries[i]), 1, "may hold only constants");
        has_number |= entries[i]->type != TYPE_INTEGER;
    }
    for (int64_t i = 0; has_number && i < count; i++)
        entries[i] = expr_coefficient(script->pool, entries[i]);
    script_push_object(script, CLASS_LIST, &(Entries){entries, count}, sizeof(Entries));
    return 1;
}

static int list_entry(Script *script, lua_State *lua) {
    (void)lua;
    const Entries *self = script_object(script, 1, CLASS_LIST);
    return give(script, expr_lookup(script->pool, self->entries, self->count, check_integer(script, 2)));
}

// polynomial(list, x): the sum of list[k] x^k
static int polynomial(Script *script, lua_State *lua) {
    const Entries *terms = script_object(script, 1, CLASS_LIST);
    luaL_argexpected(lua, terms != NULL, 1, "list");
    Entries all = *terms; // NOLINT(clang-analyzer-core.NullDereference): Lua has raised an error
    return give(script, expr_series(script->pool, all.entries, all.count, script_check_expr(script, 2)));
}

typedef struct {
    Function function;
    Script *script;
    int reference;
    int64_t count;
    bool gives_integers;
} LuaFunction;

static int trace_protected(Script *script, lua_State *lua) {
    LuaFunction *self = lua_touserdata(lua, 1);
    lua_Debug source;
    lua_rawgeti(lua, LUA_REGISTRYINDEX, self->reference);
    lua_pushvalue(lua, -1);
    lua_getinfo(lua, ">S", &source);
    script_push_expr(script, expr_variable(script->pool, VARIABLE_INDEX, self->count ? self->count : 1));
    script_call(script, 1, 1);
    bool is_expr = lua_type(lua, -1) == LUA_TNUMBER || script_object(script, -1, CLASS_EXPR);
    const Expr *expr = is_expr ? script_check_expr(script, -1) : NULL;
    if (!expr || (self->gives_integers && expr->type != TYPE_INTEGER))
        job_fail(script->job, FAILURE_RULE, "%s:%d: this function must return %s", source.source + 1,
                 source.linedefined, self->gives_integers ? "an integer" : "a coefficient");
    if (script->folder)
        self->function.origin = text_format(script->job, "%s:%d", source.source + 1, source.linedefined);
    self->function.expr = self->gives_integers ? expr : expr_coefficient(script->pool, expr);
    return 0;
}

static const Expr *trace(Function *function) {
    static const Native native = {"trace", trace_protected};
    script_protect(((LuaFunction *)function)->script, &native, function);
    return function->expr;
}

Function *script_check_function(Script *script, int index, int64_t count, bool gives_integers) {
    luaL_checktype(script->lua, index, LUA_TFUNCTION);
    lua_pushvalue(script->lua, index);
    LuaFunction *function = NEW(script->job, LuaFunction, 1);
    *function = (LuaFunction){
        {.trace = trace}, script, luaL_ref(script->lua, LUA_REGISTRYINDEX), count, gives_integers};
    return &function->function;
}

void bind_expressions(Script *script) {
    static const Native metamethods[] = {
        {"__add", add},    {"__sub", subtract},      {"__unm", negate}, {"__mul", multiply},
        {"__div", divide}, {"__idiv", floor_divide}, {"__mod", modulo}, {0}};
    static const Native methods[] = {
        {"re", real_part}, {"im", imaginary_part}, {"conj", conjugate}, {"approximate", approximate}, {0}};
    static const Native list_metamethods[] = {{"__index", list_entry}, {0}};
    static const Native functions[] = {
        {"number", number},    {"root", root},     {"power", power},           {"if_less", if_less},
        {"sqrt", square_root}, {"list", list},     {"has_root", has_root},     {"is_shift", is_shift},
        {"exp", exponential},  {"log", logarithm}, {"polynomial", polynomial}, {0}};
    script_define_class(script, CLASS_EXPR, "symbolic number", metamethods, methods);
    script_define_class(script, CLASS_LIST, "list", list_metamethods, NULL);
    script_export(script, functions);
    const Ring *ring = script->pool->ring;
    lua_pushboolean(script->lua, ring != NULL);
    lua_setfield(script->lua, -2, "modular");
    lua_pushinteger(script->lua, ring ? 64 - __builtin_clzll(ring->modulus) : 0);
    lua_setfield(script->lua, -2, "modulus_bits");
    lua_pushstring(script->lua, ring && !ring->is_gaussian ? "real" : "complex");
    lua_setfield(script->lua, -2, "root_domain");
}
