// Integer expressions. Knowing each one's bounds lets a quotient or remainder fall apart into digits.
#include "gen/expr/expr.h"

#include "gen/math/integer.h"

#include <string.h>

enum { MAX_TERMS = 64 };

// A sum under construction.
typedef struct {
    int64_t constant;
    int count;
    Term terms[MAX_TERMS];
} Sum;

Linear expr_linear(const Expr *a, Term *own) {
    if (a->op == EXPR_SUM)
        return (Linear){a->n, a->term_count, a->terms};
    *own = (Term){1, a};
    return (Linear){0, 1, own};
}

static void start(Sum *sum, int64_t constant) {
    sum->constant = constant;
    sum->count = 0;
}

static void add_atom(Job *job, Sum *sum, int64_t coefficient, const Expr *atom) {
    int at = 0;
    while (at < sum->count && sum->terms[at].atom->id < atom->id)
        at++;
    Term *term = &sum->terms[at];
    if (at < sum->count && term->atom == atom) {
        term->coefficient = int_add(job, term->coefficient, coefficient);
        if (term->coefficient == 0)
            memmove(term, term + 1, (size_t)(--sum->count - at) * sizeof *term);
    } else if (coefficient != 0) {
        if (sum->count == MAX_TERMS)
            job_fail(job, FAILURE_LIMIT, "an index is past the limit of %d terms", MAX_TERMS);
        memmove(term + 1, term, (size_t)(sum->count++ - at) * sizeof *term);
        *term = (Term){coefficient, atom};
    }
}

static void add(Job *job, Sum *sum, int64_t factor, const Expr *a) {
    Term own;
    Linear linear = expr_linear(a, &own);
    sum->constant = int_add(job, sum->constant, int_multiply(job, factor, linear.constant));
    for (int i = 0; i < linear.count; i++)
        add_atom(job, sum, int_multiply(job, factor, linear.terms[i].coefficient), linear.terms[i].atom);
}

// n * (x // n) + x % n is x.
static bool rejoin_digits(Job *job, Sum *sum) {
    for (int i = 0; i < sum->count; i++) {
        Term low = sum->terms[i];
        for (int j = 0; low.atom->op == EXPR_MODULO && j < sum->count; j++) {
            Term high = sum->terms[j];
            int64_t n = low.atom->n;
            if (high.atom->op != EXPR_QUOTIENT || high.atom->a != low.atom->a || high.atom->n != n ||
                high.coefficient % n != 0 || high.coefficient / n != low.coefficient)
                continue;
            add_atom(job, sum, -low.coefficient, low.atom);
            add_atom(job, sum, -high.coefficient, high.atom);
            add(job, sum, low.coefficient, low.atom->a);
            return true;
        }
    }
    return false;
}

static const Expr *finish(ExprPool *pool, Sum *sum) {
    Job *job = pool->job;
    while (rejoin_digits(job, sum)) {
    }
    if (sum->count == 1 && sum->constant == 0 && sum->terms[0].coefficient == 1)
        return sum->terms[0].atom;
    Expr node = {.op = EXPR_SUM, .n = sum->constant, .term_count = sum->count, .terms = sum->terms};
    node.least = node.most = sum->constant;
    for (int i = 0; i < sum->count; i++) {
        int64_t one_end = int_multiply(job, sum->terms[i].coefficient, sum->terms[i].atom->least);
        int64_t other_end = int_multiply(job, sum->terms[i].coefficient, sum->terms[i].atom->most);
        node.least = int_add(job, node.least, int_min(one_end, other_end));
        node.most = int_add(job, node.most, int_max(one_end, other_end));
    }
    return expr_intern(pool, node);
}

const Expr *expr_integer(ExprPool *pool, int64_t value) {
    return expr_intern(pool, (Expr){.op = EXPR_SUM, .n = value, .least = value, .most = value});
}

const Expr *expr_variable(ExprPool *pool, int64_t number, int64_t count) {
    if (count == 1)
        return expr_integer(pool, 0);
    Expr node = {.op = EXPR_VARIABLE, .n = number, .most = count - 1};
    node.variables = UINT64_C(1) << (number % 64);
    return expr_intern(pool, node);
}

const Expr *expr_fresh_variable(ExprPool *pool, int64_t count) {
    return expr_variable(pool, FIRST_FRESH_VARIABLE + pool->fresh_variables++, count);
}

const Expr *expr_sum(ExprPool *pool, int64_t constant, const Term *terms, int count) {
    Sum sum;
    start(&sum, constant);
    for (int i = 0; i < count; i++)
        add(pool->job, &sum, terms[i].coefficient, terms[i].atom);
    return finish(pool, &sum);
}

const Expr *expr_scale_add(ExprPool *pool, const Expr *a, int64_t factor, const Expr *b) {
    return expr_sum(pool, 0, (Term[]){{factor, a}, {1, b}}, 2);
}

const Expr *expr_offset(ExprPool *pool, const Expr *a, int64_t constant) {
    return constant ? expr_sum(pool, constant, &(Term){1, a}, 1) : a;
}

// Takes the factor that all of a's terms share out of it.
static int64_t take_content(ExprPool *pool, const Expr **a) {
    Term own;
    Linear linear = expr_linear(*a, &own);
    int64_t content = linear.constant;
    for (int i = 0; i < linear.count; i++)
        content = int_gcd(content, linear.terms[i].coefficient);
    *a = expr_quotient(pool, *a, content);
    return content;
}

const Expr *expr_product(ExprPool *pool, const Expr *a, const Expr *b) {
    Job *job = pool->job;
    if (expr_is_constant(a))
        return expr_sum(pool, 0, &(Term){a->n, b}, 1);
    if (expr_is_constant(b))
        return expr_sum(pool, 0, &(Term){b->n, a}, 1);
    int64_t content = take_content(pool, &a);
    content = int_multiply(job, content, take_content(pool, &b));
    Expr node = {.op = EXPR_PRODUCT, .a = a, .b = b, .least = INT64_MAX, .most = INT64_MIN};
    for (int corner = 0; corner < 4; corner++) {
        int64_t value = int_multiply(job, corner & 1 ? a->least : a->most, corner & 2 ? b->least : b->most);
        node.least = int_min(node.least, value);
        node.most = int_max(node.most, value);
    }
    return expr_sum(pool, 0, &(Term){content, expr_intern(pool, node)}, 1);
}

// a = divisor * whole + rest
typedef struct {
    const Expr *whole, *rest;
    bool is_exact; // rest lies in [0, divisor)
} Division;

static Division divide_terms(ExprPool *pool, const Expr *a, int64_t divisor) {
    Term own;
    Linear linear = expr_linear(a, &own);
    Sum whole;
    Sum rest;
    start(&whole, int_floor_divide(linear.constant, divisor));
    start(&rest, int_modulo(linear.constant, divisor));
    for (int i = 0; i < linear.count; i++) {
        add_atom(pool->job, &whole, linear.terms[i].coefficient / divisor, linear.terms[i].atom);
        add_atom(pool->job, &rest, linear.terms[i].coefficient % divisor, linear.terms[i].atom);
    }
    Division division = {.rest = finish(pool, &rest)};
    int64_t carry = int_floor_divide(division.rest->least, divisor);
    division.is_exact = carry == int_floor_divide(division.rest->most, divisor);
    if (division.is_exact) {
        whole.constant += carry;
        division.rest = expr_offset(pool, division.rest, -carry * divisor);
    }
    division.whole = finish(pool, &whole);
    return division;
}

// A proper factor of the divisor at which a splits exactly into digits; 1 if there is none.
static int64_t digit_boundary(ExprPool *pool, const Expr *a, int64_t divisor) {
    for (int i = 0; i < a->term_count; i++) {
        int64_t factor = int_gcd(a->terms[i].coefficient, divisor);
        if (factor > 1 && factor < divisor && divide_terms(pool, a, factor).is_exact)
            return factor;
    }
    return 1;
}

const Expr *expr_quotient(ExprPool *pool, const Expr *a, int64_t divisor) {
    if (divisor == 1)
        return a;
    if (expr_is_constant(a))
        return expr_integer(pool, int_floor_divide(a->n, divisor));
    if (a->op == EXPR_QUOTIENT)
        return expr_quotient(pool, a->a, int_multiply(pool->job, a->n, divisor));
    Division division = divide_terms(pool, a, divisor);
    if (division.is_exact)
        return division.whole;
    const Expr *rest = division.rest;
    int64_t boundary = digit_boundary(pool, rest, divisor);
    if (boundary > 1) {
        rest = expr_quotient(pool, expr_quotient(pool, rest, boundary), divisor / boundary);
    } else {
        Expr node = {.op = EXPR_QUOTIENT, .a = rest, .n = divisor};
        node.least = int_floor_divide(rest->least, divisor);
        node.most = int_floor_divide(rest->most, divisor);
        rest = expr_intern(pool, node);
    }
    return expr_scale_add(pool, division.whole, 1, rest);
}

const Expr *expr_modulo(ExprPool *pool, const Expr *a, int64_t divisor) {
    if (expr_is_constant(a))
        return expr_integer(pool, int_modulo(a->n, divisor));
    if (a->op == EXPR_MODULO && a->n % divisor == 0)
        return expr_modulo(pool, a->a, divisor);
    Division division = divide_terms(pool, a, divisor);
    if (division.is_exact)
        return division.rest;
    int64_t boundary = digit_boundary(pool, division.rest, divisor);
    if (boundary > 1) {
        Division digits = divide_terms(pool, division.rest, boundary);
        return expr_scale_add(pool, expr_modulo(pool, digits.whole, divisor / boundary), boundary,
                              digits.rest);
    }
    return expr_intern(pool,
                       (Expr){.op = EXPR_MODULO, .a = division.rest, .n = divisor, .most = divisor - 1});
}

const Expr *expr_power(ExprPool *pool, int64_t base, const Expr *exponent, int64_t modulus) {
    if (exponent->least < 0 || modulus < 1 || modulus > UINT32_MAX)
        job_fail(pool->job, FAILURE_RULE, "a power needs an exponent of at least 0 and a modulus below 2^32");
    base = int_modulo(base, modulus);
    if (expr_is_constant(exponent))
        return expr_integer(pool,
                            (int64_t)mod_power((uint64_t)base, (uint64_t)exponent->n, (uint64_t)modulus));
    Expr node = {.op = EXPR_POWER, .a = expr_integer(pool, base), .b = exponent, .n = modulus};
    node.most = modulus - 1;
    return expr_intern(pool, node);
}
