// What keeps a user's templates from running, or growing, for ever.
#include "gen/script/binding.h"

#include <string.h>
#include <time.h>

enum {
    STEPS_BETWEEN_CHECKS = 2000,
    MAX_STEPS = 400000000,
    MAX_SECONDS = 5,
    MAX_PATTERN_STEPS = 100000000,
    MAX_SPAN = 1 << 24, // of what one call of the library may loop over
    MAX_EXPR_DEPTH = 400,
    MAX_FORMULA_DEPTH = 64,
    MAX_FORMULA_NODES = 1 << 16,
    MAX_PROBLEMS = 50000,
};

// ---- Time ----

// One step may copy or compare megabytes, so steps alone do not bound the time. The thread's own clock
// does not run while the machine is busy with others.
static void count_time(Script *script) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    int64_t tick = (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
    script->used.nanoseconds += script->used.last_tick ? tick - script->used.last_tick : 0;
    script->used.last_tick = tick;
    job_check_deadline(script->job);
    if (script->used.nanoseconds > MAX_SECONDS * INT64_C(1000000000))
        job_fail(script->job, FAILURE_RULE, "still running at the limit of %d seconds; is this loop endless?",
                 MAX_SECONDS);
}

static int count_steps(Script *script, lua_State *lua) {
    (void)lua;
    count_time(script);
    script->used.steps += STEPS_BETWEEN_CHECKS;
    if (script->used.steps > MAX_STEPS)
        job_fail(script->job, FAILURE_RULE, "still running at the limit of %d steps; is this loop endless?",
                 MAX_STEPS);
    return 0;
}

static void watch(lua_State *lua, lua_Debug *frame) {
    static const Native native = {"watch", count_steps};
    (void)frame;
    script_run_native(lua, &native);
}

// ---- Lua's library, inside which no hook runs ----

// The position of the bracket that closes a set.
static size_t skip_set(const char *pattern, size_t length, size_t at) {
    at += pattern[at + 1] == '^';
    do
        at += at + 1 < length && pattern[at + 1] == '%' ? 2 : 1;
    while (at + 1 < length && pattern[at + 1] != ']');
    return at + 1;
}

// Matching backtracks: at worst it tries every way to share the text among the items that repeat.
static double pattern_steps(const char *pattern, size_t length, double text_length) {
    double ways = text_length + 1; // to start
    int repeats = 1;
    for (size_t at = 0; at < length && ways <= MAX_PATTERN_STEPS; at++) {
        bool is_repeat = pattern[at] == '*' || pattern[at] == '+' || pattern[at] == '-';
        if (pattern[at] == '?')
            ways *= 2;
        else if (pattern[at] == '[')
            at = skip_set(pattern, length, at);
        else if (pattern[at] == '%' && ++at < length)
            is_repeat = pattern[at] == 'b' || (pattern[at] >= '1' && pattern[at] <= '9');
        if (is_repeat) {
            repeats++;
            ways *= (text_length + repeats) / repeats;
        }
    }
    return ways * (double)length;
}

static int check_pattern(Script *script, lua_State *lua) {
    size_t text_length, length;
    luaL_checklstring(lua, 1, &text_length);
    const char *pattern = luaL_checklstring(lua, 2, &length);
    if (pattern_steps(pattern, length, (double)text_length) > MAX_PATTERN_STEPS)
        job_fail(script->job, FAILURE_RULE, "on %zu bytes, this pattern could pass the limit of %d steps",
                 text_length, MAX_PATTERN_STEPS);
    count_time(script);
    return 0;
}

static int check_span(Script *script, double span) {
    if (span > MAX_SPAN)
        job_fail(script->job, FAILURE_RULE, "a list or a repetition is past the limit of %d items", MAX_SPAN);
    if (span > STEPS_BETWEEN_CHECKS)
        count_time(script);
    return 0;
}

static int check_repetition(Script *script, lua_State *lua) {
    return check_span(script, luaL_checknumber(lua, 2));
}

static int check_move(Script *script, lua_State *lua) {
    lua_Integer first = luaL_checkinteger(lua, 2), last = luaL_checkinteger(lua, 3);
    return check_span(script, last < first ? 0 : (double)((lua_Unsigned)last - (lua_Unsigned)first));
}

// A few entries far apart can give a table any length.
static int check_list(Script *script, lua_State *lua) {
    return check_span(script, (double)lua_rawlen(lua, 1));
}

static int call_guarded(lua_State *lua) {
    script_run_native(lua, lua_touserdata(lua, lua_upvalueindex(1)));
    return lua_tocfunction(lua, lua_upvalueindex(2))(lua);
}

static void guard(lua_State *lua, const char *library, const Native *checks) {
    lua_getglobal(lua, library);
    for (; checks->name; checks++) {
        lua_pushlightuserdata(lua, (void *)checks);
        lua_getfield(lua, -2, checks->name);
        lua_pushcclosure(lua, call_guarded, 2);
        lua_setfield(lua, -2, checks->name);
    }
    lua_pop(lua, 1);
}

void limits_impose(Script *script) {
    static const Native strings[] = {{"find", check_pattern},   {"match", check_pattern},
                                     {"gmatch", check_pattern}, {"gsub", check_pattern},
                                     {"rep", check_repetition}, {0}};
    static const Native tables[] = {
        {"move", check_move}, {"insert", check_list}, {"remove", check_list}, {"sort", check_list}, {0}};
    guard(script->lua, "string", strings);
    guard(script->lua, "table", tables);
    lua_sethook(script->lua, watch, LUA_MASKCOUNT, STEPS_BETWEEN_CHECKS);
}

// ---- What the compiler walks recursively ----

void limits_check_expr(Script *script, const Expr *expr) {
    if (script->folder && expr->depth > MAX_EXPR_DEPTH)
        job_fail(script->job, FAILURE_RULE, "an expression is nested past the limit of %d", MAX_EXPR_DEPTH);
}

void limits_check_formula(Script *script, const Formula *formula) {
    if (script->folder && (formula->depth > MAX_FORMULA_DEPTH || formula->descendants > MAX_FORMULA_NODES))
        job_fail(script->job, FAILURE_RULE, "a formula is past the limit of %d factors, nested %d deep",
                 MAX_FORMULA_NODES, MAX_FORMULA_DEPTH);
}

void limits_count_problem(Script *script) {
    if (script->folder && ++script->used.problems > MAX_PROBLEMS)
        job_fail(script->job, FAILURE_RULE,
                 "the rules pose more problems than the limit of %d; do they ever end?", MAX_PROBLEMS);
}
