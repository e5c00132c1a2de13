#include "tests/support/counted.h"

#include "gen/compile.h"

OpCount count_operations(const char *spec) {
    Job job = {0};
    Compiler *compiler = compiler_new(&job, spec_parse(&job, spec), NULL);
    OpCount count =
        program_count(&job, compiler_lower(compiler, compiler_plan(compiler, ISA_SCALAR), ISA_SCALAR));
    job_release(&job);
    return count;
}
