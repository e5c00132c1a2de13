// It knows nothing of which kind takes what: it draws shapes and options, and keeps those that parse.
#include "tests/support/any_spec.h"

#include "cli/base/cleanup.h"
#include "cli/measure/residues.h"
#include "cli/measure/verify.h"
#include "gen/base/text.h"
#include "gen/math/integer.h"

#include <string.h>

enum { MOST_DRAWS = 100000, CHECKING_EFFORT = 1 << 14 };

// Each row is a set of alternatives, separated by '|'.
static const char NEEDED[] = "||||, r=0|, r=1|, r=3|, r=7|, radix=2, r=2|, radix=3, r=1|, radix=5, r=0|"
                             ", modulus=55441|, modulus=8380417|, modulus=2013265921|, modulus=2^64-2^32+1|"
                             ", modulus=2^50-2^14+1|, modulus=1000|, modulus=2^64-1|, modulus=2^32+1, root=2|"
                             ", modulus=2^31-1, complex, root=[32768,32768]";

static const struct {
    int one_in;
    const char *words;
} OPTIONS[] = {
    {2, "f32|f32|f64"},
    {2, "inverse"},
    {2, "norm=ortho|norm=forward|norm=none|norm=backward"},
    {3, "complex"},
    {3, "negacyclic"},
    {2, "separable"},
    {2, "taps=1|taps=5|taps=63|taps=300|taps=3x3|taps=2x7|taps=2x1x3"},
    {2, "order=natural|order=sequency|order=dyadic|order=calsal|order=bitrev"},
    {2, "window=hann|window=blackman|window=triang|window=flattop|window=tukey(0.25)|window=kaiser(8.6)|"
        "window=gaussian(50)|window=parzen"},
    {5, "goal=speed|goal=flops|goal=mults"},
    {5,
     "via=ct|via=ct|via=splitradix|via=pfa|via=rader|via=bluestein|via=rowcol|via=vectorradix|via=matrixct|"
     "via=smith|via=polytransform|via=hadamard|via=dht|via=direct|via=dft|via=ntt|via=winograd"},
    {8, "unroll=4|unroll=16|unroll=100"},
};

static const char *pick(Job *job, Random *random, const char *words) {
    int count = 1;
    for (const char *at = words; *at; at++)
        count += *at == '|';
    for (int64_t skipped = random_below(random, count); skipped > 0; skipped--)
        words += strcspn(words, "|") + 1;
    return text_format(job, "%.*s", (int)strcspn(words, "|"), words);
}

static int draw_length(Random *random, int bits) {
    int most = 1 << (bits / 2 + random_below(random, bits - bits / 2 + 1)), length = 1;
    if (random_below(random, 3) == 0)
        return 1 + (int)random_below(random, most);
    int radix = (int[]){0, 0, 2, 2, 2, 3, 5}[random_below(random, 7)]; // 0 for a mixture
    for (int factor; (factor = radix ? radix : 2 + (int)random_below(random, 6)) * length <= most;)
        length *= factor;
    return length;
}

static const char *draw_shape(Job *job, Random *random, int bits) {
    int form = (int)random_below(random, 8), rank = form < 4 ? 1 : form < 7 ? 2 : 3;
    int n[3];
    for (int axis = 0; axis < 3; axis++)
        n[axis] = draw_length(random, bits / rank);
    if (rank == 1)
        return text_format(job, "%d", n[0]);
    if (form == 6)
        return random_below(random, 2) ? text_format(job, "[[%d,%d],[%d,%d]]", n[0], n[2], -n[1] / 2, n[1])
                                       : text_format(job, "hex(%d)", 1 + n[0] / 2);
    if (rank == 2)
        return text_format(job, "%dx%d", n[0], n[1]);
    return random_below(random, 4) ? text_format(job, "%dx%dx%d", n[0], n[1], n[2])
                                   : text_format(job, "%s(%d)", pick(job, random, "bcc|fcc"), 1 + n[0] / 2);
}

typedef struct {
    const char *text;
    const Spec *spec;
} Parsing;

static void parse(Job *job, void *argument) {
    Parsing *parsing = argument;
    parsing->spec = spec_parse(job, parsing->text);
}

static const Spec *parsed_or_null(Job *job, const char *text) {
    Parsing parsing = {text, NULL};
    return job_try(job, parse, &parsing) ? parsing.spec : NULL;
}

static const char *text_with(Job *job, const Spec *spec, const char *option) {
    return text_format(job, "%.*s, %s)", (int)strlen(spec->text) - 1, spec->text, option);
}

const Spec *any_spec_with(Job *job, const Spec *spec, const char *option) {
    return spec_parse(job, text_with(job, spec, option));
}

static const Spec *draw_repeats(Job *job, Random *random, const Spec *spec, const char *name, int bits) {
    int64_t room = ((int64_t)1 << bits) / (spec->points * spec->batch * spec->inner);
    if (room < 2 || random_below(random, 2))
        return spec;
    int64_t count = 2 + random_below(random, int_min(room - 1, random_below(random, 2) ? 9 : room));
    return any_spec_with(job, spec, text_format(job, "%s=%d", name, (int)count));
}

const Spec *any_spec(Job *job, Random *random, const char *kind, int bits) {
    const Spec *spec = NULL;
    for (int draws = 0; !spec || spec->points > (int64_t)1 << bits; draws++) {
        if (draws == MOST_DRAWS)
            job_fail(job, FAILURE_INTERNAL, "no valid spec of %s was drawn", kind);
        const char *shape = draw_shape(job, random, bits - (int)random_below(random, bits / 2));
        spec = parsed_or_null(job, text_format(job, "%s(%s%s)", kind, shape, pick(job, random, NEEDED)));
    }
    spec = draw_repeats(job, random, draw_repeats(job, random, spec, "batch", bits), "inner", bits);
    for (int i = 0; i < COUNT_OF(OPTIONS); i++) {
        const char *text = text_with(job, spec, pick(job, random, OPTIONS[i].words));
        const Spec *longer = random_below(random, OPTIONS[i].one_in) == 0 ? parsed_or_null(job, text) : NULL;
        spec = longer ? longer : spec;
    }
    return spec;
}

const Jit *any_spec_kernel(Job *job, const Spec *spec, const fftsmith_plan *plan) {
    Jit jit = {.spec = spec,
               .in = side_of_input(spec),
               .out = side_of_output(spec),
               .filter = side_of_filter(spec),
               .plan = plan};
    jit.work = memset(cleanup_buffer(job, fftsmith_work_bytes(plan)), -1, fftsmith_work_bytes(plan));
    if (jit.filter.values) {
        jit.taps = cleanup_buffer(job, jit.filter.bytes);
        side_fill_filter(&jit.filter, jit.taps);
    }
    return COPY(job, Jit, &jit, 1);
}

bool any_spec_is_met(Job *job, const Spec *spec, const fftsmith_plan *plan) {
    Transform transform = {jit_run, any_spec_kernel(job, spec, plan)};
    return spec->modulus ? residues_verify(job, spec, transform, CHECKING_EFFORT).wrong == 0
                         : verify_transform(job, spec, transform, CHECKING_EFFORT).passed;
}
