#include "gen/vet/vet.h"

#include "gen/program/interpret.h"

#include <math.h>
#include <string.h>

enum { LEAST_COMPARED = 256 }; // a tiny transform is run several times, since one draw may be unlucky

static void *random_data(Job *job, const Program *program, int64_t count, uint64_t seed) {
    void *data = job_alloc(job, (size_t)count, (size_t)program->scalar_bytes);
    for (int64_t i = 0; i < count; i++) {
        uint64_t bits = hash_mix(hash_mix(hash_mix(seed, (uint64_t)i), 1), 2);
        double real = (double)(int64_t)bits * 0x1p-63;
        if (program->ring && program->scalar_bytes == sizeof(uint32_t))
            ((uint32_t *)data)[i] = (uint32_t)(bits % program->ring->modulus);
        else if (program->ring)
            ((uint64_t *)data)[i] = bits % program->ring->modulus;
        else if (program->scalar_bytes == sizeof(float))
            ((float *)data)[i] = (float)real;
        else
            ((double *)data)[i] = real;
    }
    return data;
}

// All ones are NaN, so a formula that reads what it has not written is found out.
static void *junk(Job *job, size_t bytes) {
    return memset(job_alloc(job, bytes, 1), 0xFF, bytes);
}

static const void *run(Job *job, const Program *program, const void *tables, const void *in,
                       const void *filter) {
    void *out = junk(job, (size_t)program->out_count * (size_t)program->scalar_bytes);
    void *work = junk(job, program_work_bytes(program));
    if (program->preparation)
        interpret_convolution(job, program, in, filter, out, work, tables);
    else
        interpret_routine(job, program, &program->main, in, out, work, tables);
    return out;
}

typedef struct {
    double distance, size; // squared
} Sums;

static void compare(const Program *program, const void *got, const void *want, Sums *sums) {
    size_t bytes = (size_t)program->scalar_bytes;
    for (size_t i = 0; i < (size_t)program->out_count; i++) {
        if (program->ring) {
            sums->distance +=
                memcmp((const char *)got + i * bytes, (const char *)want + i * bytes, bytes) != 0;
            sums->size += 1;
            continue;
        }
        double a = bytes == sizeof(float) ? ((const float *)got)[i] : ((const double *)got)[i];
        double b = bytes == sizeof(float) ? ((const float *)want)[i] : ((const double *)want)[i];
        sums->distance += (a - b) * (a - b);
        sums->size += b * b;
    }
}

double vet_distance(Job *job, const Program *program, const Program *reference) {
    if (program->in_count != reference->in_count || program->out_count != reference->out_count ||
        program->filter_count != reference->filter_count)
        return INFINITY;
    const void *tables = interpret_tables(job, program);
    const void *reference_tables = interpret_tables(job, reference);
    Sums sums = {0, 0};
    for (int64_t compared = 0; compared < LEAST_COMPARED; compared += program->out_count) {
        const void *in = random_data(job, program, program->in_count, hash_mix(1, (uint64_t)compared));
        const void *filter =
            random_data(job, program, program->filter_count, hash_mix(2, ~(uint64_t)compared));
        const void *got = run(job, program, tables, in, filter);
        compare(program, got, run(job, reference, reference_tables, in, filter), &sums);
    }
    return sums.distance == 0 ? 0 : sqrt(sums.distance / sums.size);
}
