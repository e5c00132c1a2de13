// Takes a formula through the steps of lowering, and gathers the routines and tables into a program.
#include "gen/lower/pass.h"

#include "gen/math/integer.h"
#include "gen/program/tables.h"

enum { LARGEST_TWIDDLE_BYTES = 1 << 20 };

static Steps steps_of(Lowering *lowering, Passes passes) {
    Step *steps = NEW(lowering->job, Step, passes.count);
    for (int p = 0; p < passes.count; p++) {
        const Pass *pass = &passes.items[p];
        if (pass->sweep)
            steps[p].stage = stage_vectorize(lowering, pass->sweep);
        else
            steps[p] = (Step){.trips = pass->loop.axis.trips, .body = steps_of(lowering, pass->body)};
    }
    return (Steps){passes.count, steps};
}

static View whole_array(Lowering *lowering, Buffer buffer, int64_t count, Domain domain) {
    Array *array = NEW(lowering->job, Array, 1);
    *array = (Array){.scalars = count * domain_width(domain), .buffer = buffer};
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

static Routine lower_routine(Lowering *lowering, const Formula *formula, Domain domain) {
    Site site = {.source = whole_array(lowering, BUFFER_IN, formula->inputs, domain)};
    site.target = whole_array(lowering, BUFFER_OUT, formula->outputs, formula_result(formula, domain));
    const Array *in = site.source.array;
    const Array *out = site.target.array;
    Passes passes = {0};
    passes_add(lowering, &passes, formula, site);

    Routine routine = {0};
    int64_t work = storage_assign(lowering, passes, out, &routine.mid_offset);
    routine.steps = steps_of(lowering, passes);
    if (in->scalars == out->scalars && storage_overwrites_input(passes, in, out)) {
        routine.stash_offset = work;
        routine.stash = stash_input(lowering, in->scalars, work);
        work += in->scalars;
    }
    routine.work_bytes = work ? (size_t)work * (size_t)lowering->target.scalar_bytes + PROGRAM_ALIGNMENT : 0;
    return routine;
}

Array *lower_spectrum(Lowering *lowering, Spectrum *spectrum) {
    Job *job = lowering->job;
    for (int i = 0; i < lowering->prepared.count; i++)
        if (lowering->prepared.items[i].spectrum == spectrum)
            return lowering->prepared.items[i].array;
    const Formula *formula = spectrum->formula;
    int64_t scalars = formula->inputs * domain_width(spectrum->domain);
    if (scalars != formula->outputs * domain_width(formula_result(formula, spectrum->domain)))
        job_fail(job, FAILURE_RULE,
                 "a spectrum must have as many scalars as the sequence that it is made from");
    Routine transform = lower_routine(lowering, formula, spectrum->domain);
    Table table = {.type = spectrum->domain == DOMAIN_COMPLEX ? TABLE_COMPLEX : TABLE_REAL,
                   .axis_count = 1,
                   .axes = COPY(job, Axis, (&(Axis){formula->inputs, 1, 0}), 1),
                   .slot_count = 1,
                   .slots = &spectrum->sequence, // its VARIABLE_INDEX is number 0, as the axis is
                   .lanes = 1,
                   .transform = COPY(job, Routine, &transform, 1),
                   .count = scalars};
    Array *array = NEW(job, Array, 1);
    *array = (Array){.scalars = scalars, .buffer = BUFFER_TABLE, .table = PUSH(job, lowering->tables, table)};
    PUSH(job, lowering->prepared, (Prepared){spectrum, array});
    return array;
}

const Program *lower(ExprPool *pool, const Formula *formula, Domain domain, Target target) {
    Lowering lowering = {pool->job, pool, target, isa_lanes(target.isa, target.scalar_bytes),
                         .largest_twiddle_bytes =
                             target.saves_arithmetic ? INT64_MAX : LARGEST_TWIDDLE_BYTES};
    Program *program = NEW(pool->job, Program, 1);
    program->isa = target.isa;
    program->scalar_bytes = target.scalar_bytes;
    program->in_count = formula->inputs * domain_width(domain);
    program->out_count = formula->outputs * domain_width(formula_result(formula, domain));
    program->main = lower_routine(&lowering, formula, domain);
    for (int t = 0; t < lowering.tables.count; t++) {
        Table *table = &lowering.tables.items[t];
        table->byte_offset = program->table_bytes;
        program->table_bytes += (size_t)int_round_up((int64_t)table_size(program, table), PROGRAM_ALIGNMENT);
    }
    program->tables = lowering.tables.items;
    program->table_count = lowering.tables.count;
    return program;
}
