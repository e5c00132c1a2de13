// Asks a rule's functions: applies, worthwhile, choices, accepts and formula.
#include "gen/base/text.h"
#include "gen/script/binding.h"

#include <inttypes.h>
#include <string.h>

struct KindRules {
    const char *kind;
    RuleList *rules;
};

static int load_rules(Script *script, lua_State *lua) {
    const struct KindRules *entry = lua_touserdata(lua, 1);
    Job *job = script->job;
    Choices names = script_list(script, text_format(job, "rules/%s", entry->kind));
    for (int i = 0; i < names.count; i++) {
        Rule rule = {names.items[i], text_format(job, "rules/%s/%s.lua", entry->kind, names.items[i]), 0,
                     false};
        script_require(script, text_format(job, "rules.%s.%s", entry->kind, rule.name));
        if (!lua_istable(lua, -1) || lua_getfield(lua, -1, "applies") != LUA_TFUNCTION ||
            lua_getfield(lua, -2, "formula") != LUA_TFUNCTION)
            job_fail(job, FAILURE_RULE, "%s must return a table with the functions applies and formula",
                     rule.file);
        lua_getfield(lua, -3, "saves_arithmetic");
        rule.saves_arithmetic = lua_toboolean(lua, -1);
        lua_pop(lua, 3);
        rule.reference = luaL_ref(lua, LUA_REGISTRYINDEX);
        PUSH(job, *entry->rules, rule);
    }
    return 0;
}

const RuleList *script_rules(Script *script, const char *kind) {
    static const Native native = {"rules", load_rules};
    for (int i = 0; i < script->kinds.count; i++)
        if (strcmp(script->kinds.items[i].kind, kind) == 0)
            return script->kinds.items[i].rules;
    struct KindRules entry = {kind, NEW(script->job, RuleList, 1)};
    script_protect(script, &native, &entry);
    PUSH(script->job, script->kinds, entry);
    return entry.rules;
}

typedef struct {
    const Rule *rule;
    const Problem *problem;
    Search search;
    const char *choice;

    const char *refusal;
    Choices choices;
    bool is_accepted;
    const Formula *formula;
} Question;

// Pushes the function and its first argument; false, and nothing, if the rule lacks it.
static bool begin_call(Script *script, const Question *question, const char *function) {
    lua_State *lua = script->lua;
    lua_rawgeti(lua, LUA_REGISTRYINDEX, question->rule->reference);
    bool is_there = lua_getfield(lua, -1, function) != LUA_TNIL;
    lua_remove(lua, -2);
    if (is_there)
        lua_rawgeti(lua, LUA_REGISTRYINDEX, question->problem->description);
    else
        lua_pop(lua, 1);
    return is_there;
}

static void push_search(lua_State *lua, Search search) {
    static const char *const goals[] = {
        [GOAL_SPEED] = "speed", [GOAL_FLOPS] = "flops", [GOAL_MULTS] = "mults"};
    lua_createtable(lua, 0, 3);
    lua_pushstring(lua, goals[search.goal]);
    lua_setfield(lua, -2, "goal");
    lua_pushboolean(lua, search.is_block);
    lua_setfield(lua, -2, "block");
    lua_pushboolean(lua, search.is_asked);
    lua_setfield(lua, -2, "asked");
}

// Digits alone are an integer.
static void push_choice(lua_State *lua, const char *choice) {
    size_t length = strlen(choice);
    if (length == 0)
        lua_pushnil(lua);
    else if (length <= 18 && strspn(choice, "0123456789") == length)
        lua_stringtonumber(lua, choice);
    else
        lua_pushstring(lua, choice);
}

static int ask_applies(Script *script, lua_State *lua) {
    Question *question = lua_touserdata(lua, 1);
    begin_call(script, question, "applies");
    script_call(script, 1, 2);
    if (!lua_toboolean(lua, -2)) {
        size_t length;
        const char *reason = lua_tolstring(lua, -1, &length);
        question->refusal = reason ? COPY(script->job, char, reason, length + 1) : "it is for other shapes";
    }
    return 0;
}

static const char *check_choice(Script *script, const Rule *rule) {
    size_t length = 0;
    const char *choice = lua_tolstring(script->lua, -1, &length);
    if (!choice || strspn(choice, "abcdefghijklmnopqrstuvwxyz0123456789_.-/") != length)
        job_fail(script->job, FAILURE_RULE, "%s: a choice is an integer, or a word of a-z, 0-9 and _.-/",
                 rule->file);
    return COPY(script->job, char, choice, length + 1);
}

static int ask_choices(Script *script, lua_State *lua) {
    Question *question = lua_touserdata(lua, 1);
    if (!question->search.is_asked && begin_call(script, question, "worthwhile")) {
        push_search(lua, question->search);
        script_call(script, 2, 1);
        if (!lua_toboolean(lua, -1))
            return 0;
    }
    if (!begin_call(script, question, "choices")) {
        PUSH(script->job, question->choices, "");
        return 0;
    }
    push_search(lua, question->search);
    script_call(script, 2, 1);
    if (!lua_istable(lua, -1))
        job_fail(script->job, FAILURE_RULE, "%s: choices must return a list", question->rule->file);
    for (int i = 1; lua_rawgeti(lua, -1, i) != LUA_TNIL; i++) {
        PUSH(script->job, question->choices, check_choice(script, question->rule));
        lua_pop(lua, 1);
    }
    return 0;
}

static int ask_accepts(Script *script, lua_State *lua) {
    Question *question = lua_touserdata(lua, 1);
    if (begin_call(script, question, "accepts")) {
        push_choice(lua, question->choice);
        script_call(script, 2, 1);
        question->is_accepted = lua_toboolean(lua, -1);
        return 0;
    }
    ask_choices(script, lua);
    for (int i = 0; i < question->choices.count; i++)
        question->is_accepted |= strcmp(question->choices.items[i], question->choice) == 0;
    return 0;
}

static int ask_formula(Script *script, lua_State *lua) {
    Question *question = lua_touserdata(lua, 1);
    const Problem *problem = question->problem;
    begin_call(script, question, "formula");
    push_choice(lua, question->choice);
    script_call(script, 2, 1);
    const Formula *formula =
        script_object(script, -1, CLASS_FORMULA) ? script_check_formula(script, -1) : NULL;
    if (!formula || formula->inputs != problem->inputs || formula->outputs != problem->outputs ||
        (formula->from != DOMAIN_ANY && formula->from != problem->from) ||
        formula_result(formula, problem->from) != problem->to)
        job_fail(script->job, FAILURE_RULE,
                 "%s: %s needs a formula from %" PRId64 " %s points to %" PRId64 " %s ones",
                 question->rule->file, problem->name, problem->inputs,
                 problem->from == DOMAIN_REAL ? "real" : "complex", problem->outputs,
                 problem->to == DOMAIN_REAL ? "real" : "complex");
    question->formula = formula;
    return 0;
}

static Question ask(Script *script, int (*function)(Script *, lua_State *), Question question) {
    script_protect(script, &(Native){"ask", function}, &question);
    return question;
}

const char *rule_refusal(Script *script, const Rule *rule, const Problem *problem) {
    return ask(script, ask_applies, (Question){.rule = rule, .problem = problem}).refusal;
}

Choices rule_choices(Script *script, const Rule *rule, const Problem *problem, Search search) {
    return ask(script, ask_choices, (Question){.rule = rule, .problem = problem, .search = search}).choices;
}

bool rule_accepts(Script *script, const Rule *rule, const Problem *problem, const char *choice,
                  Search search) {
    Question question = {.rule = rule, .problem = problem, .search = search, .choice = choice};
    return ask(script, ask_accepts, question).is_accepted;
}

const Formula *rule_formula(Script *script, const Rule *rule, const Problem *problem, const char *choice) {
    return ask(script, ask_formula, (Question){.rule = rule, .problem = problem, .choice = choice}).formula;
}
