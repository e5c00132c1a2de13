// The sandbox, and the bridge between Lua's errors and the job's.
#include "gen/script/binding.h"

#include <lualib.h>
#include <string.h>

static Script *script_of(lua_State *lua) {
    Script *script;
    memcpy(&script, lua_getextraspace(lua), sizeof(Script *));
    return script;
}

// Names the innermost line of Lua, unless a nested call has done so already.
static int raise_failure(Script *script) {
    lua_State *lua = script->lua;
    lua_Debug frame;
    Failure failure = script->job->failure;
    bool has_a_line = failure == FAILURE_RULE ||
                      (script->own_files.count && (failure == FAILURE_LIMIT || failure == FAILURE_MEMORY));
    bool is_located = script->failure != FAILURE_NONE || !has_a_line;
    script->failure = script->job->failure;
    for (int level = 0; !is_located && lua_getstack(lua, level, &frame); level++) {
        if (lua_getinfo(lua, "Sl", &frame) && frame.currentline > 0) {
            lua_pushfstring(lua, "%s:%d: %s", frame.source + 1, frame.currentline, script->job->message);
            return lua_error(lua);
        }
    }
    lua_pushstring(lua, script->job->message);
    return lua_error(lua);
}

typedef struct {
    Script *script;
    const Native *native;
    int results;
} NativeCall;

static void run_native(Job *job, void *argument) {
    (void)job;
    NativeCall *call = argument;
    call->results = call->native->function(call->script, call->script->lua);
}

int script_run_native(lua_State *lua, const Native *native) {
    NativeCall call = {script_of(lua), native, 0};
    return job_try(call.script->job, run_native, &call) ? call.results : raise_failure(call.script);
}

static int call_exported(lua_State *lua) {
    return script_run_native(lua, lua_touserdata(lua, lua_upvalueindex(1)));
}

void script_export(Script *script, const Native *natives) {
    for (; natives->name; natives++) {
        lua_pushlightuserdata(script->lua, (void *)natives);
        lua_pushcclosure(script->lua, call_exported, 1);
        lua_setfield(script->lua, -2, natives->name);
    }
}

void script_call(Script *script, int arguments, int results) {
    Job *job = script->job;
    jmp_buf *escape = job->escape;
    script->failure = FAILURE_NONE;
    int status = lua_pcall(script->lua, arguments, results, 0);
    job->escape = escape; // a Lua error may have jumped out of a job_try
    if (status == LUA_OK)
        return;
    bool is_text = lua_type(script->lua, -1) == LUA_TSTRING;
    const char *message =
        is_text ? lua_tostring(script->lua, -1) : "a template raised an error that is not text";
    lua_pop(script->lua, 1); // nothing is collected before the message is copied
    if (status == LUA_ERRMEM) {
        script->failure = script->heap.failure ? script->heap.failure : FAILURE_MEMORY;
        message = script->heap.failure ? job->message : message;
    } else if (script->failure == FAILURE_NONE) {
        script->failure = FAILURE_RULE;
    }
    job_fail(job, script->failure, "%s", message);
}

static int call_protected(lua_State *lua) {
    const Native *native = lua_touserdata(lua, 2);
    lua_pop(lua, 1);
    return script_run_native(lua, native);
}

void script_protect(Script *script, const Native *native, void *request) {
    if (!lua_checkstack(script->lua, 3))
        job_fail(script->job, FAILURE_MEMORY, "out of memory for Lua's stack");
    if (!lua_getstack(script->lua, 0, &(lua_Debug){0}))
        script->used.last_tick = 0;
    lua_pushcfunction(script->lua, call_protected);
    lua_pushlightuserdata(script->lua, request);
    lua_pushlightuserdata(script->lua, (void *)native);
    script_call(script, 2, 0);
}

void script_define_class(Script *script, Class class, const char *name, const Native *metamethods,
                         const Native *methods) {
    lua_State *lua = script->lua;
    lua_newtable(lua);
    lua_pushstring(lua, name);
    lua_setfield(lua, -2, "__name");
    script_export(script, metamethods);
    if (methods) {
        lua_newtable(lua);
        script_export(script, methods);
        lua_setfield(lua, -2, "__index");
    }
    script->metatables[class].identity = lua_topointer(lua, -1);
    script->metatables[class].reference = luaL_ref(lua, LUA_REGISTRYINDEX);
}

void *script_push_object(Script *script, Class class, const void *contents, size_t size) {
    void *object = memcpy(lua_newuserdatauv(script->lua, size, 0), contents, size);
    lua_rawgeti(script->lua, LUA_REGISTRYINDEX, script->metatables[class].reference);
    lua_setmetatable(script->lua, -2);
    return object;
}

void *script_object(Script *script, int index, Class class) {
    lua_State *lua = script->lua;
    void *object = lua_touserdata(lua, index);
    if (!object || !lua_getmetatable(lua, index))
        return NULL;
    bool is_of_class = lua_topointer(lua, -1) == script->metatables[class].identity;
    lua_pop(lua, 1);
    return is_of_class ? object : NULL;
}

// Templates compute, and nothing else: no files, no output, no code from strings, no chance, no
// finalizers, and no way to catch the error that stops an endless one.
static void open_safe_libraries(lua_State *lua) {
    static const luaL_Reg libraries[] = {
        {"_G", luaopen_base}, {"math", luaopen_math}, {"string", luaopen_string}, {"table", luaopen_table}};
    static const char *const removed[][2] = {
        {"_G", "dofile"},       {"_G", "loadfile"},       {"_G", "load"},     {"_G", "print"},
        {"_G", "warn"},         {"_G", "collectgarbage"}, {"_G", "pcall"},    {"_G", "xpcall"},
        {"_G", "getmetatable"}, {"_G", "setmetatable"},   {"math", "random"}, {"math", "randomseed"},
        {"string", "dump"}};
    for (int i = 0; i < COUNT_OF(libraries); i++) {
        luaL_requiref(lua, libraries[i].name, libraries[i].func, 1);
        lua_pop(lua, 1);
    }
    for (int i = 0; i < COUNT_OF(removed); i++) {
        lua_getglobal(lua, removed[i][0]);
        lua_pushnil(lua);
        lua_setfield(lua, -2, removed[i][1]);
        lua_pop(lua, 1);
    }
}

static int open_sandbox(Script *script, lua_State *lua) {
    open_safe_libraries(lua);
    // Counting slows Lua down, and the built-in templates end by themselves.
    if (script->folder)
        limits_impose(script);
    script_open_require(script);
    lua_newtable(lua);
    lua_newtable(lua);
    bind_expressions(script);
    bind_values(script);
    bind_formulas(script);
    bind_filters(script);
    bind_problems(script);
    lua_setfield(lua, -2, "formula");
    lua_newtable(lua);
    bind_integers(script);
    lua_setfield(lua, -2, "integers");
    lua_newtable(lua);
    bind_matrices(script);
    lua_setfield(lua, -2, "matrices");
    script->modules = luaL_ref(lua, LUA_REGISTRYINDEX);
    return 0;
}

Script *script_new(Job *job, ExprPool *pool, const char *folder) {
    static const Native native = {"open", open_sandbox};
    Script *script = NEW(job, Script, 1);
    *script = (Script){.job = job, .pool = pool, .folder = folder, .heap.job = job};
    if (folder)
        script_check_folder(script);
    script->lua = lua_newstate(heap_resize, &script->heap);
    if (!script->lua)
        job_fail(job, script->heap.failure, "%s", job->message);
    memcpy(lua_getextraspace(script->lua), &script, sizeof(Script *));
    // Most plans are done before a collection would be worth its time.
    lua_gc(script->lua, LUA_GCINC, 1000, 0, 0);
    script_protect(script, &native, NULL);
    return script;
}
