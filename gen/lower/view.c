#include "gen/lower/view.h"

static const Expr *part_variable(ExprPool *pool) {
    return expr_variable(pool, VARIABLE_PART, 2);
}

View view_of(ExprPool *pool, Array *array, const Expr *element, Domain domain) {
    bool is_complex = domain == DOMAIN_COMPLEX;
    const Expr *address = is_complex ? expr_scale_add(pool, element, 2, part_variable(pool)) : element;
    return (View){.array = array, .address = address, .domain = domain};
}

View view_bind(ExprPool *pool, View view, const Binding *bindings, int count) {
    Factor *factors = COPY(pool->job, Factor, view.factors, view.factor_count);
    for (int i = 0; i < view.factor_count; i++)
        factors[i].expr = expr_substitute(pool, factors[i].expr, bindings, count);
    view.factors = factors;
    view.address = expr_substitute(pool, view.address, bindings, count);
    return view;
}

View view_index(ExprPool *pool, View view, const Expr *index) {
    return view_bind(pool, view, &(Binding){VARIABLE_INDEX, index}, 1);
}

static bool is_complex(Factor factor) {
    return factor.spectrum ? spectrum_is_complex(factor.spectrum) : factor.expr->type == TYPE_COMPLEX;
}

// Two factors become one table where it is no larger than the larger of theirs.
static bool can_merge(Factor a, Factor b) {
    uint64_t both = a.expr->variables | b.expr->variables;
    return !a.spectrum && !b.spectrum && !expr_uses(a.expr, VARIABLE_PART) &&
           !expr_uses(b.expr, VARIABLE_PART) && (both == a.expr->variables || both == b.expr->variables);
}

static void add_factor(ExprPool *pool, View *view, Factor factor) {
    if (view->domain == DOMAIN_REAL && is_complex(factor))
        job_fail(pool->job, FAILURE_RULE, "a complex diagonal meets real values; use to_complex first");
    int count = view->factor_count;
    if (count && can_merge(view->factors[count - 1], factor))
        factor.expr = expr_binary(pool, EXPR_MULTIPLY, view->factors[--count].expr, factor.expr);
    Factor *factors = NEW(pool->job, Factor, count + 1);
    for (int i = 0; i < count; i++)
        factors[i] = view->factors[i];
    factors[count] = factor;
    view->factors = factors;
    view->factor_count = count + 1;
}

static bool has_separate_parts(const View *view) {
    for (int i = 0; i < view->factor_count; i++)
        if (is_complex(view->factors[i]))
            return false;
    return !view->lacks_imaginary;
}

// In these two, `count` is that of the elements on the stage's side.
static bool make_complex(ExprPool *pool, View *view, Side side, bool is_paired, int64_t count) {
    if (view->hides_imaginary && side == SIDE_TARGET)
        return false; // nothing would write the zeros
    if (view->hides_imaginary)
        *view = view_bind(pool, *view, &(Binding){VARIABLE_PART, expr_integer(pool, 0)}, 1);
    const Expr *index = expr_variable(pool, VARIABLE_INDEX, count);
    if (is_paired)
        *view = view_index(pool, *view, expr_scale_add(pool, index, 2, part_variable(pool)));
    view->hides_imaginary = false;
    view->lacks_imaginary = !is_paired;
    view->domain = DOMAIN_COMPLEX;
    return true;
}

static bool make_real(ExprPool *pool, View *view, bool is_paired, int64_t count) {
    if (!has_separate_parts(view))
        return false;
    if (is_paired) {
        const Expr *index = expr_variable(pool, VARIABLE_INDEX, count);
        Binding bindings[] = {{VARIABLE_INDEX, NULL}, {VARIABLE_PART, NULL}};
        bindings[0].value = expr_quotient(pool, index, 2);
        bindings[1].value = expr_modulo(pool, index, 2);
        *view = view_bind(pool, *view, bindings, 2);
    }
    view->hides_imaginary = !is_paired;
    view->domain = DOMAIN_REAL;
    return true;
}

bool view_always_takes(Side side, const Formula *adapter) {
    if (adapter->op == FORMULA_MAP)
        return side == SIDE_SOURCE
                   ? adapter->function != NULL
                   : adapter->inverse && (adapter->is_fold || adapter->inputs == adapter->outputs);
    return adapter->op == FORMULA_DIAGONAL ||
           (formula_is_adapter(adapter) &&
            (side == SIDE_SOURCE ? adapter->to : adapter->from) == DOMAIN_COMPLEX);
}

// The bounds of a choice cover indices that are never chosen, and a chirp's square of those would overflow.
static const Expr *position_of(ExprPool *pool, const Formula *map, Side side) {
    const Expr *position = function_expr(side == SIDE_SOURCE ? map->function : map->inverse);
    bool is_loose = position->least < INT32_MIN / 2 || position->most > INT32_MAX / 2;
    return is_loose ? expr_modulo(pool, position, side == SIDE_SOURCE ? map->inputs : map->outputs)
                    : position;
}

bool view_absorb(ExprPool *pool, View *view, Side side, const Formula *adapter) {
    int64_t count = side == SIDE_SOURCE ? adapter->outputs : adapter->inputs;
    switch (adapter->op) {
    case FORMULA_MAP:
        if (!view_always_takes(side, adapter))
            return false;
        view->array->is_folded |= side == SIDE_TARGET && adapter->inputs > adapter->outputs;
        *view = view_index(pool, *view, position_of(pool, adapter, side));
        return true;
    case FORMULA_DIAGONAL:
        add_factor(pool, view, (Factor){function_expr(adapter->function), adapter->spectrum});
        return true;
    case FORMULA_AS_COMPLEX:
    case FORMULA_AS_REAL:
    case FORMULA_TO_COMPLEX:
    case FORMULA_REAL_PART: {
        bool is_paired = adapter->op == FORMULA_AS_COMPLEX || adapter->op == FORMULA_AS_REAL;
        return view->domain == DOMAIN_REAL ? make_complex(pool, view, side, is_paired, count)
                                           : make_real(pool, view, is_paired, count);
    }
    default:
        return false;
    }
}
