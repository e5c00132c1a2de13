// The Lua templates, as the planner sees them.
#ifndef GEN_SCRIPT_SCRIPT_H
#define GEN_SCRIPT_SCRIPT_H

#include "gen/formula/problem.h"
#include "gen/spec/spec.h"

typedef struct Script Script;

// `folder` is NULL, or holds files that add to and override the built-in templates.
Script *script_new(Job *job, ExprPool *pool, const char *folder);

// A template from the user's folder.
typedef struct {
    const char *module; // such as "rules.dft.mine"
    const char *path;
} OwnFile;

typedef LIST(OwnFile) OwnFiles;

// Those that have been loaded.
OwnFiles script_own_files(const Script *script);

// The one whose rule was being consulted when the job failed; else NULL.
const OwnFile *script_failed_file(const Script *script);

// What kinds/KIND.lua makes of a spec: one problem, inside its batches, scale and so on.
const Formula *script_kernel(Script *script, const Spec *spec);

// The file rules/KIND/NAME.lua.
typedef struct Rule Rule;
struct Rule {
    const char *name;
    const char *file;
    const char *module;
    unsigned occasions; // on which it is weighed unasked
    bool is_reduction;  // tagged "---@reduction": it has one way, which leaves one problem of another kind

    // If set, this is that reduction with the inner rule in place of the problem that it leaves.
    const Rule *reduction, *inner;
};

typedef LIST(Rule) RuleList;

// By name.
const RuleList *script_rules(Script *script, const char *kind);

// The rules that a spec may name for a problem: its kind's own, then those behind its reductions.
RuleList script_nameable_rules(Script *script, const Problem *problem);

// What a rule is told of the search that consults it.
typedef struct {
    Goal goal;
    bool is_block; // the plan will be unrolled
    bool is_asked; // the spec names this rule for this problem
} Search;

typedef LIST(const char *) Choices;

// Sample VARIABLE_INDEX of a window. Refuses a name or a parameter that the templates do not have.
const Expr *script_window(Script *script, const Window *window, int64_t length);
Choices script_window_names(Script *script);

// Why the rule does not apply; NULL if it does.
const char *rule_refusal(Script *script, const Rule *rule, const Problem *problem);

// Whether the search should consult the rule at all, when the spec does not name it.
bool rule_is_weighed(const Rule *rule, const Problem *problem, Goal goal);

// The next three are for a rule that applies. One with a single way has the choice "".
Choices rule_choices(Script *script, const Rule *rule, const Problem *problem, Search search);
bool rule_accepts(Script *script, const Rule *rule, const Problem *problem, const char *choice,
                  Search search);
const Formula *rule_formula(Script *script, const Rule *rule, const Problem *problem, const char *choice);

#endif
