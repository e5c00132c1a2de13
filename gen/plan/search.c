// The search. A problem is solved once as a block, and once for each kind of surroundings as stages.
#include "gen/math/integer.h"
#include "gen/plan/fit.h"
#include "gen/plan/notation.h"
#include "gen/plan/trial.h"

#include <math.h>

// Larger blocks only spill, unless the spec asks for them.
enum { DEFAULT_BLOCK_POINTS = 64, MOST_ROTATED_SCALARS = 256 };

// Too few for any loop to pay.
enum { SURE_BLOCK_POINTS = 5 };

typedef struct {
    const Rule *rule;
    const char *choice;
    const Formula *formula;
    FormulaList problems;
} Candidate;

typedef LIST(Candidate) Candidates;

typedef struct {
    Situation situation;
    const Plan *plan; // NULL if there is none
    Cost cost;
    BlockCount count; // of a block
} Solution;

struct Study {
    uint64_t auxiliary_order; // of the auxiliary rings that it is for; 0 for the kernel's own
    struct Study *next;
    Candidates *candidates[2]; // as stages, as a block
    LIST(Solution) solutions;
    bool is_open[2]; // being solved further up, so a rule that leads back to it is no use
};

static Solution solve(Planner *planner, Problem *problem, Situation situation, const Rule *via);

static struct Study *study_of(Planner *planner, Problem *problem) {
    const Ring *ring = planner->pool->ring;
    uint64_t order = ring && ring->origin ? ring->order : 0;
    struct Study **study = &problem->study;
    while (*study && (*study)->auxiliary_order != order)
        study = &(*study)->next;
    if (!*study)
        *study = COPY(planner->job, struct Study, &(struct Study){.auxiliary_order = order}, 1);
    return *study;
}

static Model model_of(const Planner *planner) {
    const Spec *spec = planner->spec;
    return (Model){spec->goal, planner->isa, spec_scalar_bytes(spec), planner->pool->ring, planner->weights};
}

static Solution solve_part(Trial *trial, const Formula *node, Situation situation) {
    Solution solution = solve(trial->planner, node->problem, situation, trial->via);
    const Plan **child = &trial->children[formula_position(trial->problems, node)];
    if (!*child && trial->situations)
        trial->situations[child - trial->children] = situation;
    if (!*child)
        *child = solution.plan;
    trial->is_unsolved |= !solution.plan;
    return solution;
}

BlockCount trial_solve_block(Trial *trial, const Formula *node) {
    return solve_part(trial, node, (Situation){trial->model.isa, true, {0}}).count;
}

// ---- A formula as stages ----

static Cost cost_formula(Trial *trial, const Formula *formula, Domain domain, Surroundings around);

static Cost cost_block(const Model *model, const Formula *formula, BlockCount count, Domain domain,
                       Surroundings around) {
    // A block that sums many inputs into few outputs never holds them all.
    int64_t scalars = int_max(int_min(formula->inputs, 2 * formula->outputs) * domain_width(domain),
                              formula->outputs * domain_width(formula_result(formula, domain)));
    return model_stage(model, count, int_max(scalars / domain_width(domain), 1), domain_width(domain),
                       around);
}

static bool is_folded(const Formula *formula) {
    if (formula->op == FORMULA_TENSOR)
        return formula->parts[0]->op == FORMULA_MAP && formula->parts[0]->is_transposition;
    return formula_is_adapter(formula) || formula->op == FORMULA_SPECTRUM || formula->op == FORMULA_PRODUCT;
}

static Surroundings after_map(const Formula *map, Surroundings around) {
    if (map->is_transposition && !around.is_decimated && around.inner == 1) {
        around.across = 1; // only the transform's own pieces now lie side by side
        around.is_broadcast = map->outputs > map->inputs;
    }
    around.is_decimated = true;
    return around;
}

// The adapters run at the pace of the last stage.
static Cost cost_composition(Trial *trial, const Formula *formula, Domain domain, Surroundings around) {
    Cost total = {0, 1};
    double adapters = 0;
    bool has_stage = false;
    const Surroundings outside = around;
    for (int k = 0; k < formula->part_count; k++) {
        const Formula *part = formula->parts[k];
        Cost cost = cost_formula(trial, part, domain, around);
        if (is_folded(part)) {
            *(part->op == FORMULA_MAP ? &total.amount : &adapters) += cost.amount;
            around = part->op == FORMULA_MAP ? after_map(part, around) : around;
            around.is_twiddled |= part->op == FORMULA_DIAGONAL;
        } else {
            if (has_stage && part->op != FORMULA_PATCH)
                total.amount += model_temporary(&trial->model, part->inputs, domain_width(domain), outside);
            total = (Cost){total.amount + cost.amount, cost.lanes};
            has_stage = true;
            around.is_decimated = around.is_broadcast = around.is_twiddled = false;
        }
        domain = formula_result(part, domain);
    }
    total.amount += adapters / total.lanes;
    return total;
}

static Cost cost_modulo(Trial *trial, const Formula *formula, Domain domain, Surroundings around) {
    ExprPool *pool = trial->planner->pool;
    const Ring *ring = pool->ring;
    trial->model.ring = pool->ring = formula->ring;
    Cost cost = cost_formula(trial, formula->parts[0], domain, around);
    trial->model.ring = pool->ring = ring;
    return cost;
}

static Cost cost_formula(Trial *trial, const Formula *formula, Domain domain, Surroundings around) {
    const Model *model = &trial->model;
    if (formula->op == FORMULA_MODULO)
        return cost_modulo(trial, formula, domain, around);
    if (formula->op == FORMULA_PROBLEM) {
        around = model_coarsen(model, domain_width(formula->to), around);
        return solve_part(trial, formula, (Situation){model->isa, false, around}).cost;
    }
    if (formula->op == FORMULA_BLOCK || formula->op == FORMULA_UNROLLED)
        return cost_block(model, formula, trial_count_block(trial, formula, domain), domain, around);
    if (formula->op == FORMULA_SPECTRUM)
        cost_formula(trial, formula->parts[0], domain, around);
    if (formula->op == FORMULA_FILTERED) {
        Cost cost = cost_formula(trial, formula->parts[0], domain, around);
        cost.amount +=
            trial_filter_weight(trial) * cost_formula(trial, formula->parts[1], domain, around).amount;
        return cost;
    }
    bool is_counted = formula->op == FORMULA_DIAGONAL || (formula->op == FORMULA_TENSOR && formula->variable);
    if (is_counted && model->goal != GOAL_SPEED)
        return (Cost){model_arithmetic(model, trial_count_loop(trial, formula, domain)), 1};
    if (is_folded(formula))
        return (Cost){model_adapter(model, formula, domain_width(domain), around), 1};
    if (formula->op == FORMULA_COMPOSE)
        return cost_composition(trial, formula, domain, around);
    if (formula->op == FORMULA_ADJOINT)
        domain = formula_result(formula, domain);
    double repeats = 1;
    if (formula->op == FORMULA_TENSOR) {
        around.inner *= formula->right;
        around.across *= formula->left;
        repeats = (double)formula->left * (double)formula->right;
    }
    Cost total = {0, 1};
    for (int k = 0; k < formula->part_count; k++) {
        Cost cost = cost_formula(trial, formula->parts[k], domain, around);
        total = (Cost){total.amount + repeats * cost.amount, fmax(total.lanes, cost.lanes)};
    }
    return total;
}

// ---- Problems ----

static Candidates *list_candidates(Planner *planner, const Problem *problem, bool is_block, const Rule *via) {
    const RuleList *rules = script_rules(planner->script, problem->kind);
    Candidates *candidates = NEW(planner->job, Candidates, 1);
    for (int r = 0; r < (via ? 1 : rules->count); r++) {
        const Rule *rule = via ? via : &rules->items[r];
        bool is_wanted = via || rule_is_weighed(rule, problem, planner->spec->goal);
        if (!is_wanted || rule_refusal(planner->script, rule, problem))
            continue;
        Choices choices = rule_choices(planner->script, rule, problem,
                                       (Search){planner->spec->goal, is_block, via || problem->by});
        for (int c = 0; c < choices.count; c++) {
            const Formula *formula = fit_formula(planner->pool, planner->script, rule, problem,
                                                 choices.items[c], &planner->misfit);
            if (!formula)
                continue;
            FormulaList problems = formula_problems(planner->job, formula);
            PUSH(planner->job, *candidates, (Candidate){rule, choices.items[c], formula, problems});
        }
    }
    return candidates;
}

static void try_candidate(Planner *planner, const Problem *problem, const Candidate *candidate,
                          Solution *best) {
    Situation situation = best->situation;
    if (situation.is_block && planner->pool->ring && formula_ring_around(candidate->formula, NULL))
        return;
    const Plan *few[4] = {0};
    int count = candidate->problems.count;
    Trial trial = {.planner = planner, .model = model_of(planner), .problems = &candidate->problems};
    trial.children = count <= COUNT_OF(few) ? few : NEW(planner->job, const Plan *, count);
    Solution tried = {.situation = situation};
    if (situation.is_block) {
        tried.count = trial_count_block(&trial, candidate->formula, problem->from);
        tried.cost.amount = model_arithmetic(&trial.model, tried.count);
    } else {
        tried.cost = cost_formula(&trial, candidate->formula, problem->from, situation.around);
    }
    // Equal counts are common, and then the shorter plan is the clearer.
    bool is_shorter = best->plan && trial.model.goal != GOAL_SPEED && count < best->plan->child_count;
    bool is_better = !best->plan || tried.cost.amount < best->cost.amount ||
                     (tried.cost.amount == best->cost.amount && is_shorter);
    if (trial.is_unsolved || !is_better)
        return;
    Plan plan = {problem->name,
                 candidate->rule->name,
                 candidate->choice,
                 situation.is_block,
                 count,
                 COPY(planner->job, const Plan *, trial.children, count),
                 problem,
                 candidate->formula,
                 planner->pool->ring};
    tried.plan = COPY(planner->job, Plan, &plan, 1);
    *best = tried;
}

static Solution as_one_stage(Planner *planner, Problem *problem, Situation situation, const Rule *via) {
    Solution solution = solve(planner, problem, (Situation){situation.isa, true, {0}}, via);
    Model model = model_of(planner);
    solution.situation = situation;
    if (solution.plan)
        solution.cost =
            cost_block(&model, solution.plan->formula, solution.count, problem->from, situation.around);
    return solution;
}

// Twiddles that are powers of two are shifts only as a block's constants; from a table they would be
// products.
static int points_to_unroll(const Planner *planner) {
    const Spec *spec = planner->spec;
    const Ring *ring = planner->pool->ring;
    if (spec->unroll || !ring || !ring->root_rotates)
        return spec->unroll;
    return (int)int_min(spec->root_order, MOST_ROTATED_SCALARS / (ring->is_gaussian ? 2 : 1));
}

static Solution search(Planner *planner, Problem *problem, Situation situation, const Rule *via) {
    struct Study *study = study_of(planner, problem);
    Solution best = {.situation = situation, .cost = {0, 1}};
    int64_t points = int_max(int_min(problem->inputs, problem->outputs), problem->filter_size);
    int unroll = points_to_unroll(planner);
    if (!situation.is_block && points <= (unroll ? unroll : DEFAULT_BLOCK_POINTS))
        best = as_one_stage(planner, problem, situation, via);
    // Loops save time, never arithmetic.
    bool is_primitive = best.plan && points <= SURE_BLOCK_POINTS && problem->filter_size == 0;
    if (is_primitive || (best.plan && (unroll || planner->spec->goal != GOAL_SPEED)))
        return best;

    bool is_block = situation.is_block;
    if (!via && !study->candidates[is_block])
        study->candidates[is_block] = list_candidates(planner, problem, is_block, NULL);
    const Candidates *candidates =
        via ? list_candidates(planner, problem, is_block, via) : study->candidates[is_block];
    study->is_open[is_block] = !via;
    for (int i = 0; i < candidates->count; i++)
        try_candidate(planner, problem, &candidates->items[i], &best);
    study->is_open[is_block] = false;
    // A butterfly has no smaller parts, however little unrolling the spec asks for.
    if (!best.plan && !is_block && unroll && points > unroll && points <= DEFAULT_BLOCK_POINTS)
        best = as_one_stage(planner, problem, situation, via);
    return best;
}

static bool same_situation(Situation a, Situation b) {
    return a.isa == b.isa && a.is_block == b.is_block && a.around.inner == b.around.inner &&
           a.around.across == b.around.across && a.around.is_decimated == b.around.is_decimated &&
           a.around.is_broadcast == b.around.is_broadcast && a.around.is_twiddled == b.around.is_twiddled;
}

static Solution solve(Planner *planner, Problem *problem, Situation situation, const Rule *via) {
    struct Study *study = study_of(planner, problem);
    for (int i = 0; i < study->solutions.count && !via; i++)
        if (same_situation(study->solutions.items[i].situation, situation))
            return study->solutions.items[i];
    if (study->is_open[situation.is_block])
        return (Solution){.cost = {0, 1}};
    if (++planner->depth > MAX_PLAN_DEPTH)
        job_fail(planner->job, FAILURE_RULE,
                 "at %s the rules are nested past the limit of %d; do they ever end?", problem->name,
                 MAX_PLAN_DEPTH);
    Solution solution = search(planner, problem, situation, via);
    planner->depth--;
    if (!via)
        PUSH(planner->job, study->solutions, solution);
    return solution;
}

const Plan *planner_search(Planner *planner, const Formula *kernel, const Rule *via) {
    FormulaList problems = formula_problems(planner->job, kernel);
    const Plan *plan = NULL;
    Trial trial = {planner, model_of(planner), &problems, &plan, via, false, NULL};
    planner->depth = 0;
    cost_formula(&trial, kernel, kernel->from, (Surroundings){.inner = 1, .across = 1});
    if (!plan && via && planner->misfit)
        spec_fail(planner->job, planner->spec->text, planner->spec->via_at,
                  "the rule %s does not apply to %.80s: %.200s", via->name, problems.items[0]->problem->name,
                  planner->misfit);
    if (!plan && planner->misfit)
        job_fail(planner->job, FAILURE_LIMIT, "%s is past the limit of this modulus: %.200s",
                 problems.items[0]->problem->name, planner->misfit);
    if (!plan)
        job_fail(planner->job, FAILURE_RULE, "no rule solves %s", problems.items[0]->problem->name);
    return plan;
}

Forced trial_force(Planner *planner, Plan step, const Rule *rule, Situation situation) {
    Job *job = planner->job;
    const Problem *problem = step.solved;
    step.formula = fit_formula(planner->pool, planner->script, rule, problem, step.choice, &planner->misfit);
    if (!step.formula)
        return (Forced){0};
    FormulaList problems = formula_problems(job, step.formula);
    Trial trial = {.planner = planner, .model = model_of(planner), .problems = &problems};
    step.children = trial.children = NEW(job, const Plan *, problems.count);
    trial.situations = NEW(job, Situation, problems.count);
    step.child_count = problems.count;
    step.problem = problem->name;
    step.rule = rule->name;
    step.ring = planner->pool->ring;
    planner->depth = 0;
    double cost;
    if (step.is_block) {
        BlockCount count = trial_count_block(&trial, step.formula, problem->from);
        cost = situation.is_block
                   ? model_arithmetic(&trial.model, count)
                   : cost_block(&trial.model, step.formula, count, problem->from, situation.around).amount;
    } else {
        cost = cost_formula(&trial, step.formula, problem->from, situation.around).amount;
    }
    return (Forced){trial.is_unsolved ? NULL : COPY(job, Plan, &step, 1), cost, trial.situations};
}
