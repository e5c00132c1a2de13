// Looks a window up in lib/windows.lua, and traces it.
#include "gen/base/text.h"
#include "gen/script/binding.h"

#include <stdlib.h>
#include <string.h>

static const char MODULE[] = "lib.windows";

// Of the table on top of the stack; NULL if there is none. It is text even where it is a number.
static const char *text_field(Script *script, const char *field) {
    lua_getfield(script->lua, -1, field);
    const char *text = lua_tostring(script->lua, -1);
    text = text ? text_format(script->job, "%s", text) : NULL;
    lua_pop(script->lua, 1);
    return text;
}

static double number_field(Script *script, const char *field) {
    lua_getfield(script->lua, -1, field);
    double number = luaL_checknumber(script->lua, -1);
    lua_pop(script->lua, 1);
    return number;
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static int list_names(Script *script, lua_State *lua) {
    Choices *names = lua_touserdata(lua, 1);
    script_require(script, MODULE);
    luaL_checktype(lua, -1, LUA_TTABLE);
    for (lua_pushnil(lua); lua_next(lua, -2); lua_pop(lua, 1))
        if (lua_type(lua, -2) == LUA_TSTRING)
            PUSH(script->job, *names, text_format(script->job, "%s", lua_tostring(lua, -2)));
    if (names->count > 1)
        qsort(names->items, (size_t)names->count, sizeof(const char *), by_text);
    return 0;
}

Choices script_window_names(Script *script) {
    Choices names = {0};
    script_protect(script, &(Native){"windows", list_names}, &names);
    return names;
}

typedef struct {
    const char *name;
    bool is_known;
    const char *parameter, *least_text, *most_text, *usual;
    double least, most;
} Description;

static int describe(Script *script, lua_State *lua) {
    Description *description = lua_touserdata(lua, 1);
    script_require(script, MODULE);
    description->is_known = lua_getfield(lua, -1, description->name) == LUA_TTABLE;
    description->parameter = description->is_known ? text_field(script, "parameter") : NULL;
    if (description->parameter) {
        description->least = number_field(script, "least");
        description->most = number_field(script, "most");
        description->least_text = text_field(script, "least");
        description->most_text = text_field(script, "most");
        description->usual = text_field(script, "usual");
    }
    return 0;
}

static _Noreturn void fail_unknown(Script *script, const Window *window) {
    Choices names = script_window_names(script);
    const char *nearest = spec_nearest_word(window->name, names.items, names.count);
    if (nearest)
        spec_fail(script->job, window->text, window->name_at, "unknown window '%.40s'; did you mean '%s'?",
                  window->name, nearest);
    spec_fail(script->job, window->text, window->name_at, "unknown window '%.20s'; use %s", window->name,
              spec_list_words(script->job, names.items, names.count));
}

static void check_window(Script *script, const Window *window) {
    Job *job = script->job;
    Description known = {.name = window->name};
    script_protect(script, &(Native){"window", describe}, &known);
    if (!known.is_known)
        fail_unknown(script, window);
    if (!known.parameter && window->parameter_at)
        spec_fail(job, window->text, window->parameter_at, "the window %s takes no parameter", window->name);
    if (known.parameter && !window->parameter_at)
        spec_fail(job, window->text, window->name_at, "the window %s needs %s, as in %s(%s)", window->name,
                  known.parameter, window->name, known.usual ? known.usual : known.most_text);
    if (known.parameter && (window->parameter < known.least || window->parameter > known.most))
        spec_fail(job, window->text, window->parameter_at, "for the window %s, %s must lie between %s and %s",
                  window->name, known.parameter, known.least_text, known.most_text);
}

typedef struct {
    const Window *window;
    int64_t length;
    const Expr *sample;
} Request;

static int trace_sample(Script *script, lua_State *lua) {
    Request *request = lua_touserdata(lua, 1);
    script_require(script, MODULE);
    lua_getfield(lua, -1, request->window->name);
    lua_getfield(lua, -1, "sample");
    script_push_expr(script, expr_variable(script->pool, VARIABLE_INDEX, request->length));
    lua_pushinteger(lua, request->length);
    lua_pushnumber(lua, request->window->parameter);
    script_call(script, 3, 1);
    request->sample = script_check_expr(script, -1);
    if (request->sample->type == TYPE_COMPLEX)
        job_fail(script->job, FAILURE_RULE, "a window must be real");
    return 0;
}

const Expr *script_window(Script *script, const Window *window, int64_t length) {
    check_window(script, window);
    Request request = {window, length, expr_integer(script->pool, 1)};
    if (length > 1)
        script_protect(script, &(Native){"window", trace_sample}, &request);
    return expr_coefficient(script->pool, request.sample);
}
