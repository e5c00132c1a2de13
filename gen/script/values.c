// A block's data in Lua: arithmetic on symbolic values builds the graph.
#include "gen/script/binding.h"

#include <inttypes.h>

typedef struct {
    Value value;
    int serial;
} Boxed;

static int give(Script *script, Value value) {
    Boxed boxed = {value, script->tracing.serial};
    script_push_object(script, CLASS_VALUE, &boxed, sizeof boxed);
    return 1;
}

// The number 0 stands for the value zero, so that sums can start from it.
static bool to_value(Script *script, int index, Value *value) {
    const Boxed *boxed = script_object(script, index, CLASS_VALUE);
    if (boxed && boxed->serial == script->tracing.serial) {
        *value = boxed->value;
        return true;
    }
    *value = value_zero();
    return lua_type(script->lua, index) == LUA_TNUMBER && lua_tonumber(script->lua, index) == 0;
}

static Value check_value(Script *script, int index) {
    Value value;
    if (!to_value(script, index, &value))
        job_fail(script->job, FAILURE_RULE, "expected one of this block's data values");
    return value;
}

static Complex check_constant(Script *script, int index) {
    const Expr *constant = expr_coefficient(script->pool, script_check_expr(script, index));
    if (!expr_is_constant(constant))
        job_fail(script->job, FAILURE_RULE, "a block can only multiply by constants");
    return expr_constant(script->pool, script->tracing.conjugates
                                           ? expr_unary(script->pool, EXPR_CONJUGATE, constant)
                                           : constant);
}

// For what treats a value's parts apart.
static Value check_number(Script *script) {
    if (script->pool->ring)
        job_fail(script->job, FAILURE_SPEC, "it needs real and complex numbers, not residues");
    return check_value(script, 1);
}

static int add(Script *script, lua_State *lua) {
    (void)lua;
    return give(script, value_add(script->tracing.graph, check_value(script, 1), check_value(script, 2)));
}

static int subtract(Script *script, lua_State *lua) {
    (void)lua;
    Value b = value_negate(check_value(script, 2));
    return give(script, value_add(script->tracing.graph, check_value(script, 1), b));
}

static int negate(Script *script, lua_State *lua) {
    (void)lua;
    return give(script, value_negate(check_value(script, 1)));
}

static int multiply(Script *script, lua_State *lua) {
    (void)lua;
    int data = script_object(script, 1, CLASS_VALUE) ? 1 : 2;
    Value value = check_value(script, data);
    return give(script, value_scale(script->tracing.graph, value, check_constant(script, 3 - data)));
}

static int real_part(Script *script, lua_State *lua) {
    (void)lua;
    return give(script, (Value){check_number(script).re, scalar_zero()});
}

// Conjugating a block's constants, i among them, changes the sign of every imaginary part taken.
static int imaginary_part(Script *script, lua_State *lua) {
    (void)lua;
    Scalar im = check_number(script).im;
    return give(script, (Value){script->tracing.conjugates ? scalar_negate(im) : im, scalar_zero()});
}

static int conjugate(Script *script, lua_State *lua) {
    (void)lua;
    return give(script, value_conjugate(check_number(script)));
}

static int absolute(Script *script, lua_State *lua) {
    (void)lua;
    Value value = check_number(script);
    if (value.im.node != NO_NODE)
        job_fail(script->job, FAILURE_RULE, "abs is for real values");
    return give(script, (Value){scalar_abs(script->tracing.graph, value.re), scalar_zero()});
}

typedef struct {
    BlockBody body;
    Script *script;
    int reference;
    int64_t inputs, outputs;
} LuaBody;

typedef struct {
    const LuaBody *body;
    const Value *in;
    Value *out;
} Trace;

static _Noreturn void fail_output(Script *script, const LuaBody *body, int64_t index) {
    lua_Debug source;
    lua_rawgeti(script->lua, LUA_REGISTRYINDEX, body->reference);
    lua_getinfo(script->lua, ">S", &source);
    job_fail(script->job, FAILURE_RULE, "%s:%d: this block gives no value for y[%" PRId64 "]",
             source.source + 1, source.linedefined, index);
}

// The function is called with x, its inputs, and y, a table for its outputs; both count from 0.
static int trace_protected(Script *script, lua_State *lua) {
    const Trace *trace = lua_touserdata(lua, 1);
    const LuaBody *body = trace->body;
    lua_createtable(lua, (int)body->outputs, 1);
    lua_rawgeti(lua, LUA_REGISTRYINDEX, body->reference);
    lua_createtable(lua, (int)body->inputs, 1);
    for (int64_t i = 0; i < body->inputs; i++) {
        give(script, trace->in[i]);
        lua_rawseti(lua, -2, i);
    }
    lua_pushvalue(lua, 2);
    script_call(script, 2, 0);
    for (int64_t i = 0; i < body->outputs; i++) {
        lua_rawgeti(lua, 2, i);
        if (!to_value(script, -1, &trace->out[i]))
            fail_output(script, body, i);
        lua_pop(lua, 1);
    }
    return 0;
}

static void trace(const BlockBody *self, Graph *graph, const Value *in, Value *out, bool conjugates) {
    static const Native native = {"trace", trace_protected};
    const LuaBody *body = (const LuaBody *)self;
    Script *script = body->script;
    script->tracing = (Tracing){graph, conjugates, ++script->traces};
    script_protect(script, &native, &(Trace){body, in, out});
    script->tracing = (Tracing){0};
}

const BlockBody *script_check_body(Script *script, int index, const Formula *block) {
    luaL_checktype(script->lua, index, LUA_TFUNCTION);
    lua_pushvalue(script->lua, index);
    LuaBody *body = NEW(script->job, LuaBody, 1);
    *body =
        (LuaBody){{trace}, script, luaL_ref(script->lua, LUA_REGISTRYINDEX), block->inputs, block->outputs};
    return &body->body;
}

void bind_values(Script *script) {
    static const Native metamethods[] = {
        {"__add", add}, {"__sub", subtract}, {"__unm", negate}, {"__mul", multiply}, {0}};
    static const Native methods[] = {
        {"re", real_part}, {"im", imaginary_part}, {"conj", conjugate}, {"abs", absolute}, {0}};
    script_define_class(script, CLASS_VALUE, "data value", metamethods, methods);
}
