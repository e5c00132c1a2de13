#include "gen/lower/pass.h"

#include "gen/math/integer.h"

Loop loop_new(Lowering *lowering, int64_t count, bool is_inner) {
    return (Loop){expr_fresh_variable(lowering->pool, count), count, {count, 1, 0}, .is_inner = is_inner};
}

Loops loops_with(Job *job, Loops loops, Loop loop) {
    loops.capacity = loops.count;
    PUSH(job, loops, loop);
    return loops;
}

int64_t view_stride(ExprPool *pool, const View *view, const Expr *variable) {
    const Expr *zero = expr_integer(pool, 0);
    const Binding first[] = {{VARIABLE_INDEX, zero}, {VARIABLE_PART, zero}};
    Term own;
    Linear address = expr_linear(expr_substitute(pool, view->address, first, 2), &own);
    int64_t stride = 0;
    for (int i = 0; i < address.count; i++) {
        if (address.terms[i].atom == variable)
            stride = address.terms[i].coefficient;
        else if (expr_uses(address.terms[i].atom, variable->n))
            return NO_STRIDE;
    }
    return stride;
}

void site_rewrite(Lowering *lowering, Site *site, const Expr *variable, const Expr *value) {
    Binding binding = {variable->n, value};
    site->source = view_bind(lowering->pool, site->source, &binding, 1);
    site->target = view_bind(lowering->pool, site->target, &binding, 1);
    site->rewrites.capacity = site->rewrites.count;
    PUSH(lowering->job, site->rewrites, binding);
}

Pass site_pass(const Site *site) {
    const Expr *address = site->source.address;
    return (Pass){site->source.array, site->target.array, .keeps_places = address == site->target.address,
                  .start = address->op == EXPR_SUM ? address->n : 0};
}

Loop site_split(Lowering *lowering, Site *site, Loop *loop, int64_t kept) {
    int64_t trips = int_ceil_divide(loop->count, kept);
    int64_t rewind = trips * kept - loop->count;
    Loop outside = loop_new(lowering, rewind ? loop->count - kept + 1 : trips, loop->is_inner);
    outside.axis = (Axis){trips, rewind ? kept : 1, rewind};
    Loop inside = loop_new(lowering, kept, loop->is_inner);
    inside.is_bank = loop->is_bank;
    const Expr *whole = expr_scale_add(lowering->pool, outside.variable, rewind ? 1 : kept, inside.variable);
    site_rewrite(lowering, site, loop->variable, whole);
    *loop = inside;
    return outside;
}
