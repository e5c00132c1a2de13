#include "gen/spec/kinds.h"

#include "gen/spec/generalized.h"
#include "gen/spec/modular.h"

#include <inttypes.h>
#include <string.h>

#define EVERY_KIND                                                                                     \
    (OPTION_BIT(BATCH) | OPTION_BIT(INNER) | OPTION_BIT(GOAL) | OPTION_BIT(VIA) | OPTION_BIT(UNROLL) | \
     OPTION_BIT(THREADS) | OPTION_BIT(EFFORT) | OPTION_BIT(PLAN))
#define FLOATING (OPTION_BIT(F64) | OPTION_BIT(F32))
#define INVERTIBLE (OPTION_BIT(INVERSE) | OPTION_BIT(NORM))
#define LINEAR (EVERY_KIND | FLOATING | INVERTIBLE)
#define FOURIER (LINEAR | OPTION_BIT(WINDOW))
#define ONE_POWER_OF_TWO (NEEDS_ONE_LENGTH | NEEDS_POWERS_OF_TWO)

static void finish_fourier(Draft *draft);

static void finish_dht(Draft *draft);
static void finish_dct1(Draft *draft);
static void finish_ntt(Draft *draft);
static void finish_conv(Draft *draft);

static const Kind kinds[] = {
    {.name = "dft", .alias = "fft", .inverse_alias = "ifft", .options = FOURIER, .finish = finish_fourier},
    {.name = "rdft", .alias = "rfft", .inverse_alias = "irfft", .options = FOURIER, .finish = finish_fourier},
    {.name = "dht", .options = LINEAR | OPTION_BIT(SEPARABLE), .finish = finish_dht},
    {.name = "dct1", .options = LINEAR, .shape_needs = NEEDS_LENGTHS, .finish = finish_dct1},
    {.name = "dct2", .alias = "dct", .options = LINEAR, .shape_needs = NEEDS_LENGTHS},
    {.name = "dct3", .options = LINEAR, .shape_needs = NEEDS_LENGTHS},
    {.name = "dct4", .options = LINEAR, .shape_needs = NEEDS_LENGTHS},
    {.name = "dst1", .options = LINEAR, .shape_needs = NEEDS_LENGTHS},
    {.name = "dst2", .alias = "dst", .options = LINEAR, .shape_needs = NEEDS_LENGTHS},
    {.name = "dst3", .options = LINEAR, .shape_needs = NEEDS_LENGTHS},
    {.name = "dst4", .options = LINEAR, .shape_needs = NEEDS_LENGTHS},
    {.name = "wht", .options = LINEAR | OPTION_BIT(ORDER), .shape_needs = NEEDS_POWERS_OF_TWO},
    {.name = "haar", .options = LINEAR, .shape_needs = NEEDS_POWERS_OF_TWO},
    {.name = "rhaar", .options = LINEAR & ~OPTION_BIT(NORM), .shape_needs = NEEDS_POWERS_OF_TWO},
    {.name = "slant", .options = LINEAR, .shape_needs = NEEDS_POWERS_OF_TWO},
    {.name = "rapid", .options = EVERY_KIND | FLOATING, .shape_needs = ONE_POWER_OF_TWO},
    {.name = "gt",
     .options = LINEAR | OPTION_BIT(R),
     .required = OPTION_BIT(R),
     .shape_needs = ONE_POWER_OF_TWO,
     .finish = generalized_check},
    {.name = "mgt",
     .options = LINEAR | OPTION_BIT(R),
     .required = OPTION_BIT(R),
     .shape_needs = ONE_POWER_OF_TWO,
     .finish = generalized_check},
    {.name = "fgt",
     .options = LINEAR | OPTION_BIT(RADIX) | OPTION_BIT(R),
     .required = OPTION_BIT(RADIX) | OPTION_BIT(R),
     .shape_needs = NEEDS_ONE_LENGTH,
     .finish = generalized_check},
    {.name = "ntt",
     .options = EVERY_KIND | INVERTIBLE | OPTION_BIT(MODULUS) | OPTION_BIT(COMPLEX) | OPTION_BIT(ROOT) |
                OPTION_BIT(NEGACYCLIC) | OPTION_BIT(ORDER),
     .required = OPTION_BIT(MODULUS),
     .finish = finish_ntt},
    {.name = "conv",
     .options = EVERY_KIND | FLOATING | OPTION_BIT(MODULUS) | OPTION_BIT(COMPLEX) | OPTION_BIT(NEGACYCLIC) |
                OPTION_BIT(TAPS),
     .finish = finish_conv},
};

// The nearest word to "idct" is the forward transform.
static void refuse_inverse_prefix(const Parser *parser, const char *const *words, int count) {
    const char *word = parser_copy(parser, parser->token.at, parser->token.length);
    bool is_known = false, is_prefixed = false;
    for (int i = 0; i < count; i++) {
        is_known |= strcmp(word, words[i]) == 0;
        is_prefixed |= word[0] == 'i' && strcmp(word + 1, words[i]) == 0;
    }
    if (is_prefixed && !is_known)
        PARSER_FAIL(parser, parser->token.at, "unknown kind '%s'; an inverse is written as in %s(8, inverse)",
                    word, word + 1);
}

const Kind *kind_read(Draft *draft) {
    enum { MOST_WORDS = 3 * COUNT_OF(kinds) };
    const char *words[MOST_WORDS];
    const Kind *owners[MOST_WORDS];
    int count = 0;
    for (const Kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        const char *spellings[] = {kind->name, kind->alias, kind->inverse_alias};
        for (int i = 0; i < COUNT_OF(spellings); i++)
            if (spellings[i]) {
                words[count] = spellings[i];
                owners[count++] = kind;
            }
    }
    if (draft->parser.token.kind != TOKEN_WORD)
        parser_fail_expecting(&draft->parser, "a kind of transform and its shape, as in dft(1024)");
    refuse_inverse_prefix(&draft->parser, words, count);
    int chosen = parser_choice(&draft->parser, "kind", words, count);
    draft->kind_word = words[chosen];
    draft->spec->kind = owners[chosen]->name;
    draft->spec->inverse = words[chosen] == owners[chosen]->inverse_alias;
    return owners[chosen];
}

// `subject` is the kind or option that has these needs.
static void check_shape(const Draft *draft, const char *subject, unsigned needs) {
    const Matrix *shape = &draft->spec->shape;
    const Parser *parser = &draft->parser;
    if (needs && !matrix_is_lengths(shape))
        PARSER_FAIL(parser, draft->shape_at, "%s takes only lengths, such as 64, and no other lattice",
                    subject);
    if ((needs & NEEDS_ONE_LENGTH) && shape->rank > 1)
        PARSER_FAIL(parser, draft->shape_at, "%s takes one length only, but the shape has rank %d", subject,
                    shape->rank);
    for (int i = 0; (needs & NEEDS_POWERS_OF_TWO) && i < shape->rank; i++) {
        int64_t length = shape->at[i][i], below = (int64_t)1 << (63 - __builtin_clzll((uint64_t)length));
        if (length != below)
            PARSER_FAIL(parser, draft->shape_at,
                        "%s needs a power of two, such as %" PRId64 " or %" PRId64 ", not %" PRId64, subject,
                        below, 2 * below, length);
    }
}

static void finish_fourier(Draft *draft) {
    if (draft->spec->window && draft->spec->inverse)
        PARSER_FAIL(&draft->parser, draft->option_at[OPTION_WINDOW],
                    "the option 'window' is for the forward transform, and %s is the inverse",
                    draft->kind_word);
    check_shape(draft, "window", draft->spec->window ? NEEDS_LENGTHS : 0);
}

static void finish_ntt(Draft *draft) {
    const Spec *spec = draft->spec;
    if (spec->norm == NORM_ORTHO)
        PARSER_FAIL(&draft->parser, draft->option_at[OPTION_NORM],
                    "norm=ortho needs a square root, which residues lack; use backward, forward or none");
    if (spec->negacyclic)
        check_shape(draft, "negacyclic", NEEDS_ONE_LENGTH);
    if (spec->order == ORDER_BITREV)
        check_shape(draft, "order=bitrev", NEEDS_ONE_LENGTH | NEEDS_POWERS_OF_TWO);
    modular_check_root(draft);
}

static void check_taps(const Draft *draft) {
    const Spec *spec = draft->spec;
    size_t at = draft->option_at[OPTION_TAPS];
    check_shape(draft, "taps", NEEDS_LENGTHS);
    if (spec->taps.rank != spec->shape.rank)
        PARSER_FAIL(&draft->parser, at,
                    "taps has rank %d, but the shape has rank %d; give a number for each axis",
                    spec->taps.rank, spec->shape.rank);
    Int128 outputs = (Int128)spec->batch * spec->inner;
    for (int i = 0; i < spec->shape.rank; i++) {
        outputs *= spec->shape.at[i][i] + spec->taps.at[i][i] - 1;
        if (outputs > (Int128)1 << SPEC_MAX_TOTAL_BITS)
            PARSER_FAIL_LIMIT(&draft->parser, at,
                              "with these taps the output is past the limit of 2^%d points in all",
                              SPEC_MAX_TOTAL_BITS);
    }
}

static void finish_conv(Draft *draft) {
    if (draft->spec->modulus && draft->spec->is_complex)
        PARSER_FAIL(&draft->parser, draft->option_at[OPTION_COMPLEX],
                    "for conv the option 'complex' contradicts 'modulus'; give only one");
    if (draft->spec->negacyclic)
        check_shape(draft, "negacyclic", NEEDS_ONE_LENGTH);
    if (draft->spec->taps.rank)
        check_taps(draft);
}

static void finish_dht(Draft *draft) {
    check_shape(draft, "separable", draft->spec->separable ? NEEDS_LENGTHS : 0);
}

static void finish_dct1(Draft *draft) {
    const Matrix *shape = &draft->spec->shape;
    for (int i = 0; i < shape->rank; i++)
        if (shape->at[i][i] < 2)
            PARSER_FAIL(&draft->parser, draft->shape_at, "dct1 needs a length of at least 2 on every axis");
}

void kind_check(const Kind *kind, Draft *draft) {
    check_shape(draft, draft->kind_word, kind->shape_needs);
    options_require(draft, kind->required);
    if (kind->finish)
        kind->finish(draft);
}

const char *kind_name(int index) {
    return index < COUNT_OF(kinds) ? kinds[index].name : NULL;
}
