// Hands a spec to the template of its kind.
#include "gen/base/text.h"
#include "gen/script/binding.h"

#include <string.h>

typedef struct {
    const Spec *spec;
    const Formula *formula;
} Request;

static void set_integer(lua_State *lua, const char *field, int64_t value) {
    lua_pushinteger(lua, value);
    lua_setfield(lua, -2, field);
}

// A list of diagonals, one for each axis.
static void push_window(Script *script, const Spec *spec) {
    lua_createtable(script->lua, spec->shape.rank, 0);
    for (int axis = 0; axis < spec->shape.rank; axis++) {
        int64_t length = spec->shape.at[axis][axis];
        Function *sample = function_of(script->job, script_window(script, spec->window, length));
        script_push_formula(script, formula_new(script->job, (Formula){FORMULA_DIAGONAL, length, length,
                                                                       .function = sample}));
        lua_rawseti(script->lua, -2, axis + 1);
    }
}

static void push_spec(Script *script, const Spec *spec) {
    static const char *const norms[] = {[NORM_BACKWARD] = "backward",
                                        [NORM_ORTHO] = "ortho",
                                        [NORM_FORWARD] = "forward",
                                        [NORM_NONE] = "none"};
    lua_State *lua = script->lua;
    lua_newtable(lua);
    script_push_matrix(script, &spec->shape);
    lua_setfield(lua, -2, "shape");
    lua_pushboolean(lua, spec->inverse);
    lua_setfield(lua, -2, "inverse");
    lua_pushboolean(lua, spec->separable);
    lua_setfield(lua, -2, "separable");
    lua_pushstring(lua, spec->kind);
    lua_setfield(lua, -2, "kind");
    lua_pushstring(lua, norms[spec->norm]);
    lua_setfield(lua, -2, "norm");
    lua_pushboolean(lua, spec->negacyclic);
    lua_setfield(lua, -2, "negacyclic");
    lua_pushboolean(lua, spec->is_complex);
    lua_setfield(lua, -2, "complex");
    if (spec->taps.rank) {
        script_push_matrix(script, &spec->taps);
        lua_setfield(lua, -2, "taps");
    }
    set_integer(lua, "points", spec->points);
    set_integer(lua, "batch", spec->batch);
    set_integer(lua, "inner", spec->inner);
    set_integer(lua, "radix", spec->radix);
    set_integer(lua, "r", spec->r);
    lua_pushstring(lua, spec_order_name(spec->order));
    lua_setfield(lua, -2, "order");
    if (spec->window) {
        push_window(script, spec);
        lua_setfield(lua, -2, "window");
    }
}

static int ask_kind(Script *script, lua_State *lua) {
    Request *request = lua_touserdata(lua, 1);
    const char *kind = request->spec->kind;
    kind = text_format(script->job, "%.*s", (int)strcspn(kind, "1234"), kind); // its types share a template
    script_require(script, text_format(script->job, "kinds.%s", kind));
    push_spec(script, request->spec);
    script_call(script, 1, 1);
    request->formula = script_check_formula(script, -1);
    if (formula_problems(script->job, request->formula).count != 1)
        job_fail(script->job, FAILURE_RULE, "kinds/%s.lua must leave exactly one problem to the planner",
                 kind);
    return 0;
}

const Formula *script_kernel(Script *script, const Spec *spec) {
    static const Native native = {"kernel", ask_kind};
    Request request = {spec, NULL};
    script_protect(script, &native, &request);
    return request.formula;
}
