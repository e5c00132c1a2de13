#include "runtime/load/kernel.h"

#include "gen/program/tables.h"
#include "runtime/host/memory.h"
#include "runtime/host/processor.h"

Isa kernel_isa(Route route, Isa ceiling) {
    static const struct {
        Isa isa;
        bool needs_cc; // the tcc route has no machine-code printer for it
    } WIDEST_FIRST[] = {{ISA_AVX512, false}, {ISA_AVX2, false}, {ISA_NEON, true}, {ISA_SSE2, true}};

    for (int i = 0; i < COUNT_OF(WIDEST_FIRST); i++) {
        Isa isa = WIDEST_FIRST[i].isa;
        if (processor_has(isa) && (route == ROUTE_CC || !WIDEST_FIRST[i].needs_cc) &&
            isa_traits(isa)->vector_bytes <= isa_traits(ceiling)->vector_bytes)
            return isa;
    }
    return ISA_SCALAR;
}

typedef struct {
    Kernel *kernel;
    const Program *program;
    Route route;
    void *work; // for the tables' transforms
    size_t work_bytes;
} Loading;

static size_t transform_work_bytes(const Program *program) {
    size_t most = 0;
    for (int i = 0; i < program->table_count; i++) {
        const Routine *transform = program->tables[i].transform;
        if (transform && transform->work_bytes > most)
            most = transform->work_bytes;
    }
    return most;
}

// Comes first, so that a refusal is quick.
static void reserve_memory(Job *job, Loading *loading) {
    Kernel *kernel = loading->kernel;
    size_t most_work = kernel->work_bytes > loading->work_bytes ? kernel->work_bytes : loading->work_bytes;
    if (job->memory_limit && kernel->table_bytes + most_work > job->memory_limit)
        job_fail(job, FAILURE_MEMORY,
                 "the plan needs %zu bytes of memory for tables and work, over the limit of %zu bytes",
                 kernel->table_bytes + most_work, job->memory_limit);

    size_t needed = kernel->table_bytes + loading->work_bytes;
    if (memory_has_room(needed)) {
        kernel->tables = memory_new(kernel->table_bytes);
        loading->work = memory_new(loading->work_bytes);
    }
    if (!kernel->tables || !loading->work)
        job_fail(job, FAILURE_MEMORY, "out of memory: the plan needs %zu bytes to build its tables", needed);
}

static void build_tables(Job *job, const Loading *loading) {
    const Program *program = loading->program;
    const Kernel *kernel = loading->kernel;
    for (int i = 0; i < program->table_count; i++) {
        job_check_deadline(job);
        void *table = (char *)kernel->tables + program->tables[i].byte_offset;
        table_fill(job, program, &program->tables[i], table);
        if (kernel->code.transforms[i])
            kernel->code.transforms[i](table, table, loading->work, kernel->tables, NULL);
    }
}

static void form_teams(Job *job, Kernel *kernel, const Program *program) {
    if (program->main.schedule)
        kernel->main_team = team_new(job, program->main.schedule, kernel->code.pieces);
    if (program->preparation && program->preparation->schedule)
        kernel->preparation_team = team_new(job, program->preparation->schedule, kernel->code.pieces);
}

static void load(Job *job, void *argument) {
    Loading *loading = argument;
    reserve_memory(job, loading);
    if (loading->route == ROUTE_CC)
        code_load_cc(job, &loading->kernel->code, loading->program);
    else
        code_load_tcc(job, &loading->kernel->code, loading->program);
    build_tables(job, loading);
    form_teams(job, loading->kernel, loading->program);
    loading->kernel->code.transforms = NULL;
    loading->kernel->code.pieces = NULL;
}

void kernel_load(Job *job, Kernel *kernel, const Program *program, Route route) {
    *kernel = (Kernel){.table_bytes = program->table_bytes,
                       .work_bytes = program_work_bytes(program),
                       .prepared_bytes = program_prepared_bytes(program)};
    Loading loading = {
        .kernel = kernel, .program = program, .route = route, .work_bytes = transform_work_bytes(program)};
    bool succeeded = job_try(job, load, &loading);
    memory_free(loading.work, loading.work_bytes);
    if (!succeeded) {
        kernel_free(kernel);
        job_fail(job, job->failure, "%s", job->message);
    }
}

void kernel_use_host(Kernel *kernel, ParallelFor host) {
    if (kernel->main_team)
        kernel->main_team->host = host;
    if (kernel->preparation_team)
        kernel->preparation_team->host = host;
}

void kernel_free(Kernel *kernel) {
    team_free(kernel->main_team);
    team_free(kernel->preparation_team);
    code_free(&kernel->code);
    memory_free(kernel->tables, kernel->table_bytes);
    *kernel = (Kernel){0};
}
