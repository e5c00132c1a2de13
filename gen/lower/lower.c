// Takes a formula through the steps of lowering, and gathers the routines and tables into a program.
#include "gen/lower/pass.h"

#include "gen/math/integer.h"
#include "gen/program/tables.h"

// The wider the vectors, the sooner a second product costs less than a table that is not in the cache.
static int64_t largest_twiddle_bytes(Isa isa) {
    return isa == ISA_AVX512 ? 64 << 10 : 1 << 20;
}

// Stores down narrower columns would crowd into a few sets of the cache.
enum { COLUMN_VECTORS = 8 };

// Where tables and work would pass this multiple of the data, smaller tables are split, and tiles are narrow.
enum { BUDGET_OVER_DATA = 3, BUDGET_WITH_SPECTRA = 10, BUDGETED_POINTS = 4096 };

static Steps steps_of(Lowering *lowering, Passes passes) {
    Step *steps = NEW(lowering->job, Step, passes.count);
    for (int p = 0; p < passes.count; p++) {
        const Pass *pass = &passes.items[p];
        if (pass->sweep)
            steps[p].stage = stage_vectorize(lowering, pass->sweep);
        else
            steps[p] = (Step){.trips = pass->loop.axis.trips,
                              .body = steps_of(lowering, pass->body),
                              .own_offset = pass->own_offset,
                              .own_scalars = pass->own_scalars};
    }
    return (Steps){passes.count, steps};
}

static View whole_array(Lowering *lowering, Buffer buffer, int64_t count, Domain domain) {
    Array *array = NEW(lowering->job, Array, 1);
    *array = (Array){.scalars = count * domain_width(domain), .buffer = buffer};
    array->residues.modulus = lowering->pool->ring ? lowering->pool->ring->modulus : 0;
    return view_of(lowering->pool, array, expr_variable(lowering->pool, VARIABLE_INDEX, count), domain);
}

static Steps stash_input(Lowering *lowering, int64_t scalars, int64_t offset) {
    Site site = {.source = whole_array(lowering, BUFFER_IN, scalars, DOMAIN_REAL)};
    site.target = whole_array(lowering, BUFFER_WORK, scalars, DOMAIN_REAL);
    site.target.array->offset = offset;
    Passes passes = {0};
    passes_add(lowering, &passes, formula_identity(lowering->job, scalars), site);
    return steps_of(lowering, passes);
}

// A routine whose arrays have no formats yet.
typedef struct Draft {
    Passes passes;
    Array *in, *out;
    const Ring *ring; // of a spectrum's sequence
} Draft;

static Draft *draft_routine(Lowering *lowering, const Formula *formula, Domain domain) {
    Site site = {.source = whole_array(lowering, BUFFER_IN, formula->inputs, domain)};
    site.target = whole_array(lowering, BUFFER_OUT, formula->outputs, formula_result(formula, domain));
    Draft *draft = NEW(lowering->job, Draft, 1);
    draft->in = site.source.array;
    draft->out = site.target.array;
    passes_add(lowering, &draft->passes, formula, site);
    storage_note_uses(draft->passes);
    return draft;
}

static Routine finish_routine(Lowering *lowering, const Draft *draft, bool may_be_in_place) {
    Routine routine = {0};
    int64_t work = storage_assign(lowering, draft->passes, draft->in, draft->out, &routine.mid_offset);
    routine.steps = steps_of(lowering, draft->passes);
    if (may_be_in_place && draft->in->scalars == draft->out->scalars &&
        storage_overwrites_input(draft->passes, draft->in, draft->out)) {
        routine.stash_offset = work;
        routine.stash = stash_input(lowering, draft->in->scalars, work);
        work += draft->in->scalars;
    }
    routine.work_bytes = work ? (size_t)work * (size_t)lowering->target.scalar_bytes + PROGRAM_ALIGNMENT : 0;
    return routine;
}

// A kernel has one filter.
static bool is_same(const Spectrum *a, const Spectrum *b) {
    return a == b || (!a->sequence && !b->sequence);
}

// The spectrum is its routine's output, in whatever format suits the stages that write and read it.
Array *lower_spectrum(Lowering *lowering, Spectrum *spectrum) {
    for (int i = 0; i < lowering->prepared.count; i++)
        if (is_same(lowering->prepared.items[i].spectrum, spectrum))
            return lowering->prepared.items[i].routine->out;
    const Ring *ring = lowering->pool->ring;
    if (ring && ring->origin && !spectrum->sequence)
        lowering->pool->ring = ring->origin; // where the preparation of a filter starts
    bool was_preparing = lowering->is_preparing;
    lowering->is_preparing = spectrum->sequence != NULL;
    Draft *draft = draft_routine(lowering, spectrum->formula, spectrum->domain);
    lowering->is_preparing = was_preparing;
    if (spectrum->sequence && draft->in->scalars != draft->out->scalars)
        job_fail(lowering->job, FAILURE_RULE,
                 "a spectrum must have as many scalars as the sequence that it is made from");
    draft->out->has_free_format = spectrum->sequence != NULL;
    draft->ring = formula_sequence_ring(lowering->pool->ring, spectrum->is_lifted);
    draft->in->residues.modulus = draft->ring ? draft->ring->modulus : 0;
    lowering->pool->ring = ring;
    PUSH(lowering->job, lowering->prepared, (Prepared){spectrum, draft});
    return draft->out;
}

static void finish_filter(Lowering *lowering, Draft *draft, Program *program) {
    Routine preparation = finish_routine(lowering, draft, false);
    program->preparation = COPY(lowering->job, Routine, &preparation, 1);
    program->filter_count = draft->in->scalars;
    program->prepared_count = draft->out->scalars;
    draft->out->buffer = BUFFER_FILTER;
}

static void finish_spectrum(Lowering *lowering, Prepared prepared) {
    Job *job = lowering->job;
    Spectrum *spectrum = prepared.spectrum;
    Array *array = prepared.routine->out;
    const Ring *ring = lowering->pool->ring;
    lowering->pool->ring = prepared.routine->ring; // for the copy that running in place may need
    Routine transform = finish_routine(lowering, prepared.routine, true);
    lowering->pool->ring = ring;
    Table table = {.type = spectrum->domain == DOMAIN_COMPLEX ? TABLE_COMPLEX : TABLE_REAL,
                   .axis_count = 1,
                   .axes = COPY(job, Axis, (&(Axis){spectrum->formula->inputs, 1, 0}), 1),
                   .slot_count = 1,
                   .slots = &spectrum->sequence, // its VARIABLE_INDEX is number 0, as the axis is
                   .lanes = 1,
                   .ring = prepared.routine->ring,
                   .transform = COPY(job, Routine, &transform, 1),
                   .count = array->scalars};
    array->buffer = BUFFER_TABLE;
    array->table = PUSH(job, lowering->tables, table);
}

static const Program *lower_program(ExprPool *pool, const Formula *formula, Domain domain, Target target,
                                    int64_t twiddle_bytes, int column_vectors) {
    Lowering lowering = {pool->job,
                         pool,
                         target,
                         isa_lanes(target.isa, target.scalar_bytes),
                         .largest_twiddle_bytes = twiddle_bytes,
                         .column_vectors = column_vectors};
    Program *program = NEW(pool->job, Program, 1);
    program->isa = target.isa;
    program->ring = pool->ring;
    program->scalar_bytes = target.scalar_bytes;
    program->in_count = formula->inputs * domain_width(domain);
    program->out_count = formula->outputs * domain_width(formula_result(formula, domain));
    const Draft *main_draft = draft_routine(&lowering, formula, domain);
    for (int i = 0; i < lowering.prepared.count; i++) {
        Prepared prepared = lowering.prepared.items[i];
        if (prepared.spectrum->sequence)
            finish_spectrum(&lowering, prepared);
        else
            finish_filter(&lowering, prepared.routine, program);
    }
    program->main = finish_routine(&lowering, main_draft, true);
    for (int t = 0; t < lowering.tables.count; t++) {
        Table *table = &lowering.tables.items[t];
        table->byte_offset = program->table_bytes;
        program->table_bytes += (size_t)int_round_up((int64_t)table_size(program, table), PROGRAM_ALIGNMENT);
    }
    program->tables = lowering.tables.items;
    program->table_count = lowering.tables.count;
    return program;
}

static int64_t footprint(const Program *program) {
    return (int64_t)(program->table_bytes + program->main.work_bytes);
}

static bool has_twiddles_over(const Program *program, int64_t bytes) {
    for (const Table *table = program->tables; table < program->tables + program->table_count; table++)
        if (table->type == TABLE_COMPLEX && !table->transform && (int64_t)table_size(program, table) > bytes)
            return true;
    return false;
}

// Rader's and Bluestein's algorithms work on complex values, whatever the data.
static int64_t budget_of(const Program *program, int64_t points) {
    for (int t = 0; t < program->table_count; t++)
        if (program->tables[t].transform)
            return BUDGET_WITH_SPECTRA * 2 * points * program->scalar_bytes;
    return BUDGET_OVER_DATA * program->in_count * program->scalar_bytes;
}

const Program *lower(ExprPool *pool, const Formula *formula, Domain domain, Target target) {
    if (target.saves_arithmetic)
        return lower_program(pool, formula, domain, target, INT64_MAX, COLUMN_VECTORS);
    int64_t twiddle_bytes = largest_twiddle_bytes(target.isa);
    const Program *best = lower_program(pool, formula, domain, target, twiddle_bytes, COLUMN_VECTORS);
    int64_t points = int_max(formula->inputs, formula->outputs);
    int64_t budget = points < BUDGETED_POINTS ? INT64_MAX : budget_of(best, points);
    for (int share = 2; share <= 4 && footprint(best) > budget; share *= 2) {
        twiddle_bytes = int_min(twiddle_bytes, best->in_count * target.scalar_bytes / share);
        if (share > 2 && !has_twiddles_over(best, twiddle_bytes))
            break;
        const Program *lean = lower_program(pool, formula, domain, target, twiddle_bytes, 1);
        best = footprint(lean) < footprint(best) ? lean : best;
    }
    return best;
}
