#include "gen/spec/modular.h"

#include "gen/math/lattice.h"
#include "gen/math/ring.h"

#include <inttypes.h>

// Finding the smallest root takes a step for every few of them.
enum { MAX_ROOT_ORDER_BITS = SPEC_MAX_AXIS_BITS + 1, QUICK_ROOT_ORDER = 1 << 20 };

void modular_read_modulus(Parser *parser, Spec *spec) {
    size_t at = parser->token.at;
    Int128 modulus = parser_integer(parser, "modulus", NUMBER_EXPRESSION);
    if (modulus < 2)
        PARSER_FAIL(parser, at, "the modulus must be at least 2");
    if (modulus > UINT64_MAX)
        PARSER_FAIL_LIMIT(parser, at,
                          "the modulus is past the limit: it must be below 2^64, as 2^64-2^32+1 is");
    spec->modulus = (uint64_t)modulus;
}

bool modular_write_modulus(Text *value, const Spec *spec) {
    text_printf(value, "%" PRIu64, spec->modulus);
    return spec->modulus != 0;
}

void modular_read_root(Parser *parser, Spec *spec) {
    bool is_pair = parser_accept(parser, TOKEN_OPEN_BRACKET);
    spec->root[spec->root_parts++] = parser_integer(parser, "root", NUMBER_EXPRESSION);
    if (!is_pair)
        return;
    parser_expect(parser, TOKEN_COMMA, "',' and the imaginary part of the root, as in root=[1,1]");
    spec->root[spec->root_parts++] = parser_integer(parser, "root", NUMBER_EXPRESSION);
    parser_expect(parser, TOKEN_CLOSE_BRACKET, "']' after the two parts of the root");
}

static Residue given_root(const Spec *spec) {
    return (Residue){residue_of(spec->root[0], spec->modulus).re,
                     residue_of(spec->root[1], spec->modulus).re};
}

static const char *residue_text(Job *job, const Spec *spec, Residue a) {
    return spec->is_complex ? text_format(job, "[%" PRIu64 ",%" PRIu64 "]", a.re, a.im)
                            : text_format(job, "%" PRIu64, a.re);
}

bool modular_write_root(Text *value, const Spec *spec) {
    if (spec->root_parts)
        text_add(value, residue_text(value->job, spec, given_root(spec)));
    return spec->root_parts != 0;
}

int spec_scalar_bytes(const Spec *spec) {
    return spec->modulus ? ring_word_bytes(spec->modulus) : spec->precision == PRECISION_F32 ? 4 : 8;
}

const Ring *spec_ring(Job *job, const Spec *spec) {
    if (!spec->modulus)
        return NULL;
    size_t bytes = (size_t)spec->points * (size_t)spec_scalar_bytes(spec);
    if (spec->root_order > QUICK_ROOT_ORDER && job->memory_limit && bytes > job->memory_limit)
        job_fail(job, FAILURE_MEMORY,
                 "the plan needs at least %zu bytes of memory for work, over the limit of %zu bytes", bytes,
                 job->memory_limit);
    Residue root = given_root(spec);
    return ring_new(job, spec->modulus, spec->is_complex, (uint64_t)int_max(spec->root_order, 1),
                    spec->root_parts ? &root : NULL);
}

// ---- Refusals ----

// The nearest that has a root of this order.
static uint64_t nearby_prime(uint64_t modulus, uint64_t order) {
    Int128 below = (Int128)((modulus - 1) / order * order) + 1;
    for (Int128 above = below + order;; below -= order, above += order) {
        if (below > 1 && int_is_prime((uint64_t)below))
            return (uint64_t)below;
        if (above <= UINT64_MAX && int_is_prime((uint64_t)above))
            return (uint64_t)above;
    }
}

static const char *factors_text(Job *job, uint64_t n) {
    Factorization found = int_factor(n);
    Text text = {.job = job};
    for (int i = 0; i < found.count; i++) {
        text_printf(&text, "%s%" PRIu64, i ? "*" : "", found.factors[i].prime);
        if (found.factors[i].exponent > 1)
            text_printf(&text, "^%d", found.factors[i].exponent);
    }
    return found.count ? text_string(&text) : "1";
}

static void check_prime_has_order(const Draft *draft) {
    const Spec *spec = draft->spec;
    uint64_t order = (uint64_t)spec->root_order, units = spec->modulus - 1;
    if (units % order == 0)
        return;
    Job *job = draft->parser.job;
    int64_t length = int_gcd((int64_t)(units % order), spec->root_order) / (spec->negacyclic ? 2 : 1);
    PARSER_FAIL(&draft->parser, draft->option_at[OPTION_MODULUS],
                "the modulus has no root of order %" PRIu64 "%s, since an order must divide %" PRIu64
                " = %s; try modulus=%" PRIu64 "%s",
                order, spec->negacyclic ? " (twice the length, for negacyclic)" : "", units,
                factors_text(job, units), nearby_prime(spec->modulus, order),
                length > 1 && spec->shape.rank == 1 ? text_format(job, " or the length %" PRId64, length)
                                                    : "");
}

static _Noreturn void fail_root(const Draft *draft, const char *reason) {
    const Spec *spec = draft->spec;
    bool has_default = !spec->is_complex && int_is_prime(spec->modulus);
    PARSER_FAIL(&draft->parser, draft->option_at[OPTION_ROOT],
                "the root is not a principal root of order %" PRId64 ": %s%s", spec->root_order, reason,
                has_default ? "; leave it out for the smallest that is" : "");
}

static void check_principal(const Draft *draft) {
    Job *job = draft->parser.job;
    const Spec *spec = draft->spec;
    uint64_t modulus = spec->modulus, order = (uint64_t)spec->root_order;
    Residue power = residue_power(given_root(spec), order, modulus);
    if (power.re != 1 || power.im != 0)
        fail_root(draft,
                  text_format(job, "root^%" PRIu64 " is %s, not 1", order, residue_text(job, spec, power)));
    if (!mod_inverse(order, modulus))
        fail_root(draft, "that order shares a factor with the modulus, so it has no inverse");
    Factorization primes = int_factor(order);
    for (int i = 0; i < primes.count; i++) {
        uint64_t exponent = order / primes.factors[i].prime;
        Residue less_one = residue_power(given_root(spec), exponent, modulus);
        less_one.re = mod_subtract(less_one.re, 1, modulus);
        bool is_zero = !less_one.re && !less_one.im;
        if (!residue_invert(&less_one, modulus))
            fail_root(draft, text_format(job, "root^%" PRIu64 " %s", exponent,
                                         is_zero ? "is already 1" : "- 1 has no inverse"));
    }
}

static void check_root_form(const Draft *draft) {
    const Spec *spec = draft->spec;
    const Parser *parser = &draft->parser;
    size_t at = draft->option_at[OPTION_ROOT];
    if (spec->is_complex && spec->root_parts != 2)
        PARSER_FAIL(parser, at ? at : draft->option_at[OPTION_COMPLEX],
                    "with 'complex' the root must be given as two parts, as in root=[1,1]");
    if (!spec->is_complex && spec->root_parts == 2)
        PARSER_FAIL(parser, at, "a root of two parts needs the option 'complex'");
    if (!spec->root_parts && !int_is_prime(spec->modulus))
        PARSER_FAIL(parser, draft->option_at[OPTION_MODULUS],
                    "the modulus is not prime, so give a root=; or try the prime modulus=%" PRIu64,
                    nearby_prime(spec->modulus, (uint64_t)spec->root_order));
}

void modular_check_root(Draft *draft) {
    Spec *spec = draft->spec;
    spec->root_order = lattice_of(&spec->shape).order * (spec->negacyclic ? 2 : 1);
    if (spec->root_order > (int64_t)1 << MAX_ROOT_ORDER_BITS)
        PARSER_FAIL_LIMIT(&draft->parser, draft->shape_at,
                          "this shape needs a root whose order is past the limit of 2^%d",
                          MAX_ROOT_ORDER_BITS);
    check_root_form(draft);
    if (!spec->is_complex && int_is_prime(spec->modulus))
        check_prime_has_order(draft);
    if (spec->root_parts)
        check_principal(draft);
}
