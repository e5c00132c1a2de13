// Problems in Lua: a table of a kind, a shape, and whatever flags that kind's rules agree on.
#include "gen/base/text.h"
#include "gen/script/binding.h"

#include <stdlib.h>
#include <string.h>

static int64_t check_entry(Script *script, int table, int position) {
    lua_rawgeti(script->lua, table, position);
    if (!lua_isinteger(script->lua, -1))
        job_fail(script->job, FAILURE_RULE,
                 "a shape is a length, a list of lengths or a square matrix, of integers");
    int64_t entry = lua_tointeger(script->lua, -1);
    lua_pop(script->lua, 1);
    if (entry < -(INT64_C(1) << MATRIX_LIMIT_BITS) || entry > INT64_C(1) << MATRIX_LIMIT_BITS)
        job_fail(script->job, FAILURE_LIMIT, "a matrix entry is past the limit of 2^%d", MATRIX_LIMIT_BITS);
    return entry;
}

Matrix script_check_matrix(Script *script, int index) {
    lua_State *lua = script->lua;
    index = lua_absindex(lua, index);
    if (lua_isinteger(lua, index))
        return matrix_scalar(1, lua_tointeger(lua, index));
    if (!lua_istable(lua, index) || lua_rawlen(lua, index) < 1 || lua_rawlen(lua, index) > MAX_RANK)
        job_fail(script->job, FAILURE_RULE, "expected a shape of rank 1 to %d", MAX_RANK);
    Matrix matrix = {.rank = (int)lua_rawlen(lua, index)};
    for (int row = 0; row < matrix.rank; row++) {
        bool is_row = lua_rawgeti(lua, index, row + 1) == LUA_TTABLE;
        for (int column = 0; is_row && column < matrix.rank; column++)
            matrix.at[row][column] = check_entry(script, -1, column + 1);
        if (!is_row)
            matrix.at[row][row] = check_entry(script, index, row + 1);
        lua_pop(lua, 1);
    }
    return matrix;
}

void script_push_matrix(Script *script, const Matrix *matrix) {
    lua_createtable(script->lua, matrix->rank, 0);
    for (int row = 0; row < matrix->rank; row++) {
        lua_createtable(script->lua, matrix->rank, 0);
        for (int column = 0; column < matrix->rank; column++) {
            lua_pushinteger(script->lua, matrix->at[row][column]);
            lua_rawseti(script->lua, -2, column + 1);
        }
        lua_rawseti(script->lua, -2, row + 1);
    }
}

static bool is_flag(const char *field) {
    static const char *const fixed[] = {"kind", "shape", "inputs", "outputs", "filter", "from", "to"};
    for (int i = 0; i < COUNT_OF(fixed); i++)
        if (strcmp(field, fixed[i]) == 0)
            return false;
    return true;
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// Such as ", order=dyadic, scrambled", from the table in the first slot.
static void name_flags(Script *script, Text *name) {
    lua_State *lua = script->lua;
    Choices flags = {0};
    for (lua_pushnil(lua); lua_next(lua, 1); lua_pop(lua, 1)) {
        const char *field = lua_type(lua, -2) == LUA_TSTRING ? lua_tostring(lua, -2) : NULL;
        if (field && (!is_flag(field) || !lua_toboolean(lua, -1)))
            continue;
        if (!field || !(lua_isboolean(lua, -1) || lua_isstring(lua, -1)))
            job_fail(script->job, FAILURE_RULE, "a problem's flags are named booleans, numbers or strings");
        const char *value = lua_tostring(lua, -1);
        PUSH(script->job, flags,
             text_format(script->job, ", %s%s%s", field, value ? "=" : "", value ? value : ""));
    }
    if (flags.count > 1)
        qsort(flags.items, (size_t)flags.count, sizeof(const char *), by_text);
    for (int i = 0; i < flags.count; i++)
        text_add(name, flags.items[i]);
}

// Gives the table in the first slot its shape in every form that a rule may want.
static void describe_shape(Script *script, const Matrix *shape, int64_t points) {
    lua_State *lua = script->lua;
    script_push_matrix(script, shape);
    lua_setfield(lua, 1, "shape");
    lua_pushinteger(lua, points);
    lua_setfield(lua, 1, "points");
    if (!matrix_is_lengths(shape))
        return;
    lua_createtable(lua, shape->rank, 0);
    for (int axis = 0; axis < shape->rank; axis++) {
        lua_pushinteger(lua, shape->at[axis][axis]);
        lua_rawseti(lua, -2, axis + 1);
    }
    lua_setfield(lua, 1, "lengths");
    if (shape->rank == 1) {
        lua_pushinteger(lua, points);
        lua_setfield(lua, 1, "length");
    }
}

static Problem *new_problem(Script *script, const char *name, const char *kind, const Matrix *shape) {
    limits_count_problem(script);
    int64_t determinant;
    if (!matrix_determinant(shape, &determinant) || determinant == 0)
        job_fail(script->job, FAILURE_RULE, "the shape of %s is singular or too large", name);
    int64_t points = llabs(determinant);
    Problem *problem = NEW(script->job, Problem, 1);
    problem->name = name;
    problem->kind = text_format(script->job, "%s", kind);
    problem->inputs = script_size_field(script, 1, "inputs", points);
    problem->outputs = script_size_field(script, 1, "outputs", points);
    if (lua_getfield(script->lua, 1, "by") == LUA_TSTRING)
        problem->by = text_format(script->job, "%s", lua_tostring(script->lua, -1));
    lua_pop(script->lua, 1);
    problem->filter_size = script_size_field(script, 1, "filter", 0);
    problem->from = script_domain_field(script, 1, "from");
    problem->to = script_domain_field(script, 1, "to");
    if (problem->from == DOMAIN_ANY || problem->to == DOMAIN_ANY)
        job_fail(script->job, FAILURE_RULE, "a problem must say what it goes from and to: real or complex");
    problem->is_lattice = !matrix_is_lengths(shape);
    problem->is_array = problem->is_lattice || shape->rank > 1;
    describe_shape(script, shape, points);
    lua_pushvalue(script->lua, 1);
    problem->description = luaL_ref(script->lua, LUA_REGISTRYINDEX);
    return problem;
}

static int problem(Script *script, lua_State *lua) {
    luaL_checktype(lua, 1, LUA_TTABLE);
    if (lua_getfield(lua, 1, "kind") != LUA_TSTRING)
        job_fail(script->job, FAILURE_RULE, "a problem needs a kind");
    const char *kind = lua_tostring(lua, -1);
    lua_getfield(lua, 1, "shape");
    Matrix shape = script_check_matrix(script, -1);
    Text name = {.job = script->job};
    text_printf(&name, "%s(%s", kind, spec_shape_text(script->job, &shape));
    name_flags(script, &name);
    text_add(&name, ")");

    lua_rawgeti(lua, LUA_REGISTRYINDEX, script->problems);
    if (lua_getfield(lua, -1, name.bytes) == LUA_TNIL) {
        Problem *made = new_problem(script, name.bytes, kind, &shape);
        script_push_object(script, CLASS_PROBLEM, &made, sizeof(Problem *));
        lua_pushvalue(lua, -1);
        lua_setfield(lua, -4, name.bytes);
    }
    return 1;
}

static int solve(Script *script, lua_State *lua) {
    Problem *const *handle = script_object(script, 1, CLASS_PROBLEM);
    luaL_argexpected(lua, handle != NULL, 1, "problem");
    Problem *wanted = *handle; // NOLINT(clang-analyzer-core.NullDereference): Lua has raised an error
    Formula node = {FORMULA_PROBLEM, wanted->inputs, wanted->outputs,
                    wanted->from,    wanted->to,     .problem = wanted};
    return script_push_formula(script, formula_new(script->job, node));
}

void bind_problems(Script *script) {
    static const Native nothing[] = {{0}};
    static const Native functions[] = {{"problem", problem}, {"solve", solve}, {0}};
    script_define_class(script, CLASS_PROBLEM, "problem", nothing, NULL);
    script_export(script, functions);
    lua_newtable(script->lua);
    script->problems = luaL_ref(script->lua, LUA_REGISTRYINDEX);
}
