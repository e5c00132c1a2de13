// The constructors of formulas in Lua.
#include "gen/block/unroll.h"
#include "gen/math/integer.h"
#include "gen/script/binding.h"

#include <string.h>

int script_push_formula(Script *script, const Formula *formula) {
    limits_check_formula(script, formula);
    script_push_object(script, CLASS_FORMULA, &formula, sizeof(const Formula *));
    return 1;
}

const Formula *script_check_formula(Script *script, int index) {
    const Formula *const *formula = script_object(script, index, CLASS_FORMULA);
    if (!formula)
        job_fail(script->job, FAILURE_RULE, "expected a formula, not a %s",
                 luaL_typename(script->lua, index));
    return *formula;
}

static int64_t check_size(Script *script, int index, int64_t least) {
    if (!lua_isinteger(script->lua, index) || lua_tointeger(script->lua, index) < least)
        job_fail(script->job, FAILURE_RULE, "a size must be an integer of at least %d", (int)least);
    return lua_tointeger(script->lua, index);
}

int64_t script_size_field(Script *script, int index, const char *field, int64_t otherwise) {
    bool is_missing = lua_getfield(script->lua, index, field) == LUA_TNIL && otherwise >= 0;
    int64_t size = is_missing ? otherwise : check_size(script, -1, 0);
    lua_pop(script->lua, 1);
    return size;
}

Domain script_domain_field(Script *script, int index, const char *field) {
    static const char *const names[] = {"any", "real", "complex", NULL};
    lua_getfield(script->lua, index, field);
    Domain domain = (Domain)luaL_checkoption(script->lua, -1, "any", names);
    lua_pop(script->lua, 1);
    return domain;
}

static int give(Script *script, Formula formula) {
    return script_push_formula(script, formula_new(script->job, formula));
}

// block(n, f) or block({inputs =, outputs =, from =, to =}, f)
static int block(Script *script, lua_State *lua) {
    Formula formula = {.op = FORMULA_BLOCK};
    if (lua_istable(lua, 1)) {
        formula.inputs = script_size_field(script, 1, "inputs", -1);
        formula.outputs = script_size_field(script, 1, "outputs", formula.inputs);
        formula.from = script_domain_field(script, 1, "from");
        formula.to = script_domain_field(script, 1, "to");
    } else {
        formula.inputs = formula.outputs = check_size(script, 1, 1);
    }
    if ((formula.from == DOMAIN_ANY) != (formula.to == DOMAIN_ANY))
        job_fail(script->job, FAILURE_RULE, "a block names both of its domains, or neither");
    if (int_max(formula.inputs, formula.outputs) > 4 * (int64_t)MAX_BLOCK_POINTS)
        job_fail(script->job, FAILURE_RULE, "a block is past the limit of %d points", 4 * MAX_BLOCK_POINTS);
    formula.body = script_check_body(script, 2, &formula);
    return give(script, formula);
}

static const Formula **check_parts(Script *script, int count, bool reversed) {
    if (count == 0)
        job_fail(script->job, FAILURE_RULE, "expected at least one formula");
    const Formula **parts = NEW(script->job, const Formula *, count);
    for (int i = 0; i < count; i++)
        parts[i] = script_check_formula(script, reversed ? count - i : i + 1);
    return parts;
}

// As in a matrix product, the last factor acts first.
static int compose(Script *script, lua_State *lua) {
    int count = lua_gettop(lua);
    return script_push_formula(script, formula_compose(script->job, check_parts(script, count, true), count));
}

static int direct_sum(Script *script, lua_State *lua) {
    int count = lua_gettop(lua);
    return script_push_formula(script, formula_sum(script->job, check_parts(script, count, false), count));
}

static int tensor(Script *script, lua_State *lua) {
    (void)lua;
    int64_t left = check_size(script, 1, 1);
    const Formula *part = script_check_formula(script, 2);
    return script_push_formula(script, formula_tensor(script->job, left, part, check_size(script, 3, 1)));
}

// repeated(count, f): the blocks f(0), f(1), ... side by side. They differ only in their diagonals.
static int repeated(Script *script, lua_State *lua) {
    int64_t count = check_size(script, 1, 1);
    luaL_checktype(lua, 2, LUA_TFUNCTION);
    lua_settop(lua, 2);
    const Expr *variable = expr_fresh_variable(script->pool, count);
    script_push_expr(script, variable);
    script_call(script, 1, 1);
    const Formula *part = formula_wrap(script->job, FORMULA_UNROLLED, script_check_formula(script, -1));
    Formula whole = *formula_tensor(script->job, count, part, 1);
    if (count > 1)
        whole.variable = variable;
    return give(script, whole);
}

static int identity(Script *script, lua_State *lua) {
    (void)lua;
    return script_push_formula(script, formula_identity(script->job, check_size(script, 1, 0)));
}

static int patch(Script *script, lua_State *lua) {
    const Formula *part = script_check_formula(script, 3);
    luaL_checktype(lua, 2, LUA_TTABLE);
    if ((int64_t)lua_rawlen(lua, 2) != part->inputs)
        job_fail(script->job, FAILURE_RULE, "a patch needs one position for each point of its formula");
    int64_t *positions = NEW(script->job, int64_t, part->inputs);
    for (int64_t i = 0; i < part->inputs; i++) {
        lua_rawgeti(lua, 2, i + 1);
        positions[i] = check_size(script, -1, 0);
        lua_pop(lua, 1);
    }
    return script_push_formula(script, formula_patch(script->job, check_size(script, 1, 1), positions, part));
}

static int diagonal(Script *script, lua_State *lua) {
    (void)lua;
    int64_t size = check_size(script, 1, 1);
    Function *entry = script_check_function(script, 2, size, false);
    return give(script, (Formula){FORMULA_DIAGONAL, size, size, .function = entry});
}

// reweigh(n, f): the identity, from one inner product to another, so that its adjoint is diagonal(n, f)
static int reweigh(Script *script, lua_State *lua) {
    (void)lua;
    int64_t size = check_size(script, 1, 1);
    Function *one = function_of(script->job, expr_number(script->pool, complex_of(wide_of(1))));
    return give(script, (Formula){FORMULA_DIAGONAL, size, size, .function = one,
                                  .inverse = script_check_function(script, 2, size, false)});
}

typedef struct {
    Function function;
    Script *script;
    Function *factor;
} ImaginaryScale;

static const Expr *trace_imaginary_scale(Function *function) {
    const ImaginaryScale *self = (const ImaginaryScale *)function;
    ExprPool *pool = self->script->pool;
    const Expr *factor = function_expr(self->factor);
    if (factor->type != TYPE_REAL)
        job_fail(pool->job, FAILURE_RULE, "imaginary parts can only be scaled by real numbers");
    const Expr *sign = expr_offset(pool, expr_variable(pool, VARIABLE_PART, 2), -1);
    return expr_select(pool, sign, expr_integer(pool, 1), factor);
}

// scale_imaginary(n, f): y[i] = re x[i] + i f(i) im x[i]
static int scale_imaginary(Script *script, lua_State *lua) {
    (void)lua;
    int64_t size = check_size(script, 1, 1);
    ImaginaryScale *scale = NEW(script->job, ImaginaryScale, 1);
    *scale = (ImaginaryScale){
        {.trace = trace_imaginary_scale}, script, script_check_function(script, 2, size, false)};
    return give(script, (Formula){FORMULA_DIAGONAL, size, size, DOMAIN_COMPLEX, DOMAIN_COMPLEX,
                                  .function = &scale->function});
}

// spectrum(part, f, is_lifted)
static int spectrum(Script *script, lua_State *lua) {
    const Formula *part = script_check_formula(script, 1);
    Function *sequence = script_check_function(script, 2, part->inputs, false);
    return give(script, (Formula){FORMULA_SPECTRUM, part->outputs, part->outputs, .part_count = 1,
                                  .parts = &part, .function = sequence, .is_lifted = lua_toboolean(lua, 3)});
}

// gather(outputs, inputs, f): y[i] = x[f(i)]
static int gather(Script *script, lua_State *lua) {
    (void)lua;
    int64_t outputs = check_size(script, 1, 1);
    Function *source = script_check_function(script, 3, outputs, true);
    return give(script, (Formula){FORMULA_MAP, check_size(script, 2, 1), outputs, .function = source});
}

// scatter(outputs, inputs, f): y[f(i)] = x[i], and zero elsewhere
static int scatter(Script *script, lua_State *lua) {
    (void)lua;
    int64_t inputs = check_size(script, 2, 1);
    Function *target = script_check_function(script, 3, inputs, true);
    return give(script, (Formula){FORMULA_MAP, inputs, check_size(script, 1, 1), .inverse = target});
}

// fold(outputs, inputs, f): y[f(i)] = x[i], where every y gets a value, and those that meet are equal.
// Its adjoint is the gather.
static int fold(Script *script, lua_State *lua) {
    (void)lua;
    int64_t outputs = check_size(script, 1, 1);
    int64_t inputs = check_size(script, 2, outputs);
    Function *target = script_check_function(script, 3, inputs, true);
    return give(script, (Formula){FORMULA_MAP, inputs, outputs, .inverse = target, .is_fold = true});
}

static int transpose(Script *script, lua_State *lua) {
    (void)lua;
    int64_t rows = check_size(script, 1, 1);
    return script_push_formula(script, formula_transpose(script->pool, rows, check_size(script, 2, 1)));
}

// strided(map): the same map, with a promise to the planner that it will need no table of indices
static int strided(Script *script, lua_State *lua) {
    Formula map = *script_check_formula(script, 1);
    luaL_argcheck(lua, map.op == FORMULA_MAP, 1, "must be a gather or a scatter");
    map.is_transposition = true;
    return give(script, map);
}

static int wrap(Script *script, FormulaOp op) {
    return script_push_formula(script, formula_wrap(script->job, op, script_check_formula(script, 1)));
}

static const Ring *auxiliary_ring(Script *script, uint64_t prime, uint64_t order) {
    for (int i = 0; i < script->auxiliary_rings.count; i++)
        if (script->auxiliary_rings.items[i]->modulus == prime &&
            script->auxiliary_rings.items[i]->order == order)
            return script->auxiliary_rings.items[i];
    const Ring *origin = script->pool->ring;
    if (!origin || origin->origin || ring_word_bytes(prime) > ring_word_bytes(origin->modulus) ||
        !int_is_prime(prime) || (prime - 1) % order != 0)
        job_fail(script->job, FAILURE_RULE,
                 "modulo needs a kernel on residues, and a prime that fits their word and has roots of that "
                 "order");
    const Ring *ring = ring_auxiliary(script->job, origin, prime, order);
    PUSH(script->job, script->auxiliary_rings, ring);
    return ring;
}

// modulo(prime, order, part)
static int modulo(Script *script, lua_State *lua) {
    (void)lua;
    uint64_t prime = (uint64_t)check_size(script, 1, 3);
    Formula node = *formula_wrap(script->job, FORMULA_MODULO, script_check_formula(script, 3));
    node.ring = auxiliary_ring(script, prime, (uint64_t)check_size(script, 2, 1));
    return give(script, node);
}

static int adjoint(Script *script, lua_State *lua) {
    (void)lua;
    return wrap(script, FORMULA_ADJOINT);
}

static int conjugate(Script *script, lua_State *lua) {
    (void)lua;
    return wrap(script, FORMULA_CONJUGATE);
}

static int symmetric(Script *script, lua_State *lua) {
    (void)lua;
    const Formula *part = script_check_formula(script, 1);
    if (part->inputs != part->outputs || part->from != part->to)
        job_fail(script->job, FAILURE_RULE,
                 "a symmetric formula must give back as many points as it takes, of the same domain");
    return wrap(script, FORMULA_SYMMETRIC);
}

static int unrolled(Script *script, lua_State *lua) {
    (void)lua;
    return wrap(script, FORMULA_UNROLLED);
}

static int convert(Script *script, FormulaOp op) {
    return script_push_formula(script, formula_convert(script->job, op, check_size(script, 1, 1)));
}

static int as_complex(Script *script, lua_State *lua) {
    (void)lua;
    return convert(script, FORMULA_AS_COMPLEX);
}

static int as_real(Script *script, lua_State *lua) {
    (void)lua;
    return convert(script, FORMULA_AS_REAL);
}

static int to_complex(Script *script, lua_State *lua) {
    (void)lua;
    return convert(script, FORMULA_TO_COMPLEX);
}

static int real_part(Script *script, lua_State *lua) {
    (void)lua;
    return convert(script, FORMULA_REAL_PART);
}

static int field(Script *script, lua_State *lua) {
    const Formula *formula = script_check_formula(script, 1);
    const char *name = luaL_checkstring(lua, 2);
    if (strcmp(name, "inputs") != 0 && strcmp(name, "outputs") != 0)
        job_fail(script->job, FAILURE_RULE, "a formula has inputs and outputs, but no '%s'", name);
    lua_pushinteger(lua, name[0] == 'i' ? formula->inputs : formula->outputs);
    return 1;
}

void bind_formulas(Script *script) {
    static const Native metamethods[] = {{"__index", field}, {0}};
    static const Native functions[] = {{"block", block},           {"compose", compose},
                                       {"direct_sum", direct_sum}, {"tensor", tensor},
                                       {"repeated", repeated},     {"identity", identity},
                                       {"patch", patch},           {"diagonal", diagonal},
                                       {"reweigh", reweigh},       {"scale_imaginary", scale_imaginary},
                                       {"spectrum", spectrum},     {"gather", gather},
                                       {"scatter", scatter},       {"fold", fold},
                                       {"transpose", transpose},   {"strided", strided},
                                       {"adjoint", adjoint},       {"conjugate", conjugate},
                                       {"symmetric", symmetric},   {"unrolled", unrolled},
                                       {"modulo", modulo},         {"as_complex", as_complex},
                                       {"as_real", as_real},       {"to_complex", to_complex},
                                       {"real_part", real_part},   {0}};
    script_define_class(script, CLASS_FORMULA, "formula", metamethods, NULL);
    script_export(script, functions);
}
