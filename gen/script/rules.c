// Asks a rule's functions: applies, worthwhile, choices, accepts and formula.
#include "gen/base/text.h"
#include "gen/formula/filter.h"
#include "gen/script/binding.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_REDUCTIONS = 4 };

struct KindRules {
    const char *kind;
    RuleList *rules;
};

enum { FOR_LATTICES = 1, FOR_ARRAYS = 2, FOR_COUNTS = 4, FOR_ALL = 8 };

// Parsing every rule would be most of the time of a small plan. A line "---@unasked WORDS" says when
// a rule is worth loading: for lattices, for arrays of any kind, under a goal of counts, or never.
static unsigned read_occasions(Job *job, TemplateFile file) {
    static const char tag[] = "\n---@unasked ";
    static const char *const words[] = {"never", "lattices", "arrays", "counts"};
    const char *at = strstr(file.text, tag);
    if (!at)
        return FOR_ALL;
    unsigned occasions = 0;
    for (at += strlen(tag); *at && !strchr("\r\n", *at); at += strspn(at, " ")) {
        size_t length = strcspn(at, " \r\n");
        int word = 0;
        while (word < COUNT_OF(words) &&
               (strlen(words[word]) != length || strncmp(words[word], at, length) != 0))
            word++;
        if (word == COUNT_OF(words))
            job_fail(job, FAILURE_RULE, "%s: @unasked takes lattices, arrays, counts or never", file.path);
        occasions |= 1U << word >> 1;
        at += length;
    }
    return occasions;
}

bool rule_is_weighed(const Rule *rule, const Problem *problem, Goal goal) {
    if (problem->by)
        return strcmp(problem->by, rule->name) == 0;
    return rule->occasions & (FOR_ALL | (problem->is_lattice ? FOR_LATTICES : 0) |
                              (problem->is_array ? FOR_ARRAYS : 0) | (goal != GOAL_SPEED ? FOR_COUNTS : 0));
}

const RuleList *script_rules(Script *script, const char *kind) {
    Job *job = script->job;
    for (int i = 0; i < script->kinds.count; i++)
        if (strcmp(script->kinds.items[i].kind, kind) == 0)
            return script->kinds.items[i].rules;
    RuleList *rules = NEW(job, RuleList, 1);
    Choices names = script_list(script, text_format(job, "rules/%s", kind));
    for (int i = 0; i < names.count; i++) {
        const char *module = text_format(job, "rules.%s.%s", kind, names.items[i]);
        TemplateFile file = script_find(script, module);
        PUSH(job, *rules,
             (Rule){names.items[i], file.path, module, read_occasions(job, file),
                    .is_reduction = strstr(file.text, "\n---@reduction") != NULL});
    }
    PUSH(job, script->kinds, (struct KindRules){kind, rules});
    return rules;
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
    script_require(script, question->rule->module);
    if (!lua_istable(lua, -1))
        job_fail(script->job, FAILURE_RULE, "%s must return a table of functions", question->rule->file);
    bool is_there = lua_getfield(lua, -1, function) != LUA_TNIL;
    lua_remove(lua, -2);
    if (is_there)
        lua_rawgeti(lua, LUA_REGISTRYINDEX, question->problem->description);
    else
        lua_pop(lua, 1);
    return is_there;
}

static void begin_required_call(Script *script, const Question *question, const char *function) {
    if (!begin_call(script, question, function))
        job_fail(script->job, FAILURE_RULE, "%s lacks the function %s", question->rule->file, function);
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
    begin_required_call(script, question, "applies");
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
    begin_required_call(script, question, "formula");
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
    if (filter_size(script->job, formula) != problem->filter_size)
        job_fail(script->job, FAILURE_RULE, "%s: %s needs a formula whose filter has %" PRId64 " points",
                 question->rule->file, problem->name, problem->filter_size);
    question->formula = formula;
    return 0;
}

static Question ask(Script *script, int (*function)(Script *, lua_State *), Question question) {
    script->consulted = question.rule;
    script_protect(script, &(Native){"ask", function}, &question);
    script->consulted = NULL;
    return question;
}

// The node of the one problem that a reduction leaves.
static const Formula *left_by(Script *script, const Rule *reduction, const Formula *formula) {
    FormulaList problems = formula_problems(script->job, formula);
    if (problems.count != 1)
        job_fail(script->job, FAILURE_RULE, "%s: a reduction must leave exactly one problem",
                 reduction->file);
    return problems.items[0];
}

static const Problem *reduced(Script *script, const Rule *reduction, const Problem *problem) {
    return left_by(script, reduction, rule_formula(script, reduction, problem, ""))->problem;
}

static RuleList nameable_rules(Script *script, const Problem *problem, int depth) {
    const RuleList *own = script_rules(script, problem->kind);
    RuleList all = {0};
    for (int i = 0; i < own->count; i++)
        PUSH(script->job, all, own->items[i]);
    for (int i = 0; i < own->count; i++) {
        const Rule *reduction = &own->items[i];
        if (!reduction->is_reduction || rule_refusal(script, reduction, problem))
            continue;
        if (depth == MAX_REDUCTIONS)
            job_fail(script->job, FAILURE_RULE, "%s: reductions are nested past the limit of %d",
                     reduction->file, MAX_REDUCTIONS);
        RuleList behind = nameable_rules(script, reduced(script, reduction, problem), depth + 1);
        for (int k = 0; k < behind.count; k++) {
            const Rule *inner = &behind.items[k];
            PUSH(script->job, all, (Rule){inner->name, inner->file, .reduction = reduction, .inner = inner});
        }
    }
    return all;
}

RuleList script_nameable_rules(Script *script, const Problem *problem) {
    return nameable_rules(script, problem, 0);
}

const char *rule_refusal(Script *script, const Rule *rule, const Problem *problem) {
    if (problem->by && strcmp(problem->by, rule->name) != 0)
        return text_format(script->job, "it is part of the rule %s", problem->by);
    if (rule->inner)
        return rule_refusal(script, rule->inner, reduced(script, rule->reduction, problem));
    return ask(script, ask_applies, (Question){.rule = rule, .problem = problem}).refusal;
}

Choices rule_choices(Script *script, const Rule *rule, const Problem *problem, Search search) {
    if (rule->inner)
        return rule_choices(script, rule->inner, reduced(script, rule->reduction, problem), search);
    return ask(script, ask_choices, (Question){.rule = rule, .problem = problem, .search = search}).choices;
}

bool rule_accepts(Script *script, const Rule *rule, const Problem *problem, const char *choice,
                  Search search) {
    if (rule->inner)
        return rule_accepts(script, rule->inner, reduced(script, rule->reduction, problem), choice, search);
    Question question = {.rule = rule, .problem = problem, .search = search, .choice = choice};
    return ask(script, ask_accepts, question).is_accepted;
}

const Formula *rule_formula(Script *script, const Rule *rule, const Problem *problem, const char *choice) {
    if (rule->inner) {
        const Formula *whole = rule_formula(script, rule->reduction, problem, "");
        const Formula *node = left_by(script, rule->reduction, whole);
        return formula_replace(script->job, whole, node,
                               rule_formula(script, rule->inner, node->problem, choice));
    }
    return ask(script, ask_formula, (Question){.rule = rule, .problem = problem, .choice = choice}).formula;
}
