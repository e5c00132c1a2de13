// Each step is run by one thread, or shared by its trips; or, if it is a loop of a few long trips, it is
// entered, and the steps of its body are shared in turn.
#include "gen/program/schedule.h"

#include "gen/math/integer.h"
#include "gen/program/collision.h"
#include "gen/program/reshape.h"

enum {
    LEAST_SAVING = 8, // phase times, to pay for waking the threads and for moving data between their caches
    CHUNKS_PER_THREAD = 32,
    SEAT_GAP_BYTES = 4096,       // keeps one thread's prefetches away from the next one's temporaries
    MAX_ENTERED = MAX_GIVEN - 2, // the seat and the shared loop are given too
};

typedef struct {
    Job *job;
    const Program *program;
    int threads;
    int phase_time;
    LIST(Routine) pieces;

    // Of the routine at hand.
    LIST(Phase) phases;
    int64_t entered[MAX_ENTERED]; // the trips of the loops around the step at hand
    int64_t seats_end;            // in the work
    int64_t shift;                // of the work that the step at hand uses
} Scheduler;

// ---- Choosing ----

enum { NO_LOOP = -1 };

typedef enum { WAY_ALONE, WAY_SHARED, WAY_ENTERED } Way;

typedef struct {
    Way way;
    double time;
} Choice;

static double time_alone(const Step *step) {
    double time = step->stage ? step->stage->length : 0;
    for (int loop = 0; step->stage && loop < step->stage->loop_count; loop++)
        time *= (double)step->stage->trips[loop];
    for (int i = 0; i < step->body.count; i++)
        time += (double)step->trips * time_alone(&step->body.items[i]);
    return time;
}

// The outermost of a stage's loops that has trips enough, or else the longest; or NO_LOOP.
// For a Step loop, 0 is the loop itself.
static int loop_to_share(const Scheduler *scheduler, const Step *step, int depth) {
    if (!step->stage)
        return collision_is_possible(scheduler->job, step, depth, depth) ? NO_LOOP : 0;
    const int64_t *trips = step->stage->trips;
    int64_t enough = (int64_t)scheduler->threads * CHUNKS_PER_THREAD / 4;
    int best = NO_LOOP;
    for (int loop = 0; loop < step->stage->loop_count; loop++) {
        bool is_better = best == NO_LOOP || (trips[best] < enough && trips[loop] > trips[best]);
        best = is_better && !collision_is_possible(scheduler->job, step, depth, depth + loop) ? loop : best;
    }
    return best;
}

static bool rewinds(const Step *step, int loop) {
    for (int k = 0; step->stage && k < step->stage->stream_count; k++)
        if (step->stage->streams[k].strides[loop].rewind != 0)
            return true;
    for (int i = 0; i < step->body.count; i++)
        if (rewinds(&step->body.items[i], loop))
            return true;
    return false;
}

// The part of a step's time that its busiest thread takes.
static double largest_share(const Scheduler *scheduler, const Step *step, int depth) {
    int loop = loop_to_share(scheduler, step, depth);
    if (loop == NO_LOOP)
        return 1;
    int64_t trips = step->stage ? step->stage->trips[loop] : step->trips;
    int64_t turns = int_ceil_divide(trips, scheduler->threads);
    return (double)(turns + rewinds(step, depth + loop)) / (double)trips;
}

static Choice choose(const Scheduler *scheduler, const Step *step, int depth) {
    static const double COST_OF_ENTERING = 1.1; // temporaries then pass from one cache to another
    Choice best = {WAY_ALONE, time_alone(step)};
    double shared = best.time * largest_share(scheduler, step, depth) + scheduler->phase_time;
    if (shared < best.time)
        best = (Choice){WAY_SHARED, shared};
    if (step->stage || depth == MAX_ENTERED)
        return best;
    double entered = 0;
    for (int i = 0; i < step->body.count; i++)
        entered += (double)step->trips * choose(scheduler, &step->body.items[i], depth + 1).time;
    return entered * COST_OF_ENTERING < best.time ? (Choice){WAY_ENTERED, entered} : best;
}

static bool gains(const Scheduler *scheduler, Steps steps) {
    double saving = 0;
    for (int i = 0; i < steps.count; i++)
        saving += time_alone(&steps.items[i]) - choose(scheduler, &steps.items[i], 0).time;
    return saving >= (double)LEAST_SAVING * scheduler->phase_time;
}

// ---- Cutting ----

static int64_t rounded_to(const Scheduler *scheduler, int64_t scalars, int bytes) {
    return int_round_up(scalars, bytes / scheduler->program->scalar_bytes);
}

// The step lies within `depth` entered loops. Each seat's temporaries are `seat_step` after the last one's.
static void add_phase(Scheduler *scheduler, Phase phase, Step step, int depth, int64_t seat_step) {
    Job *job = scheduler->job;
    for (int d = depth - 1; d >= 0; d--)
        step = reshape_loop_around(job, step, scheduler->entered[d]);
    step = reshape_in_seats(job, step, phase.seats, (Seating){scheduler->shift, depth, seat_step});
    phase.shared = 1 + depth;
    Routine piece = {.steps = {1, COPY(job, Step, &step, 1)},
                     .given_count = phase.shared + (phase.trips > 1)};
    phase.piece = PUSH(job, scheduler->pieces, piece);
    PUSH(job, scheduler->phases, phase);
}

static void add_alone(Scheduler *scheduler, Step step, int depth) {
    add_phase(scheduler, (Phase){.seats = 1, .trips = 1}, step, depth, 0);
}

static void add_shared(Scheduler *scheduler, Step loop, int depth) {
    Phase phase = {.trips = loop.trips, .last_overlaps = rewinds(&loop, depth)};
    phase.seats = (int)int_min(scheduler->threads, loop.trips - phase.last_overlaps);
    int64_t seat_step = loop.own_scalars ? rounded_to(scheduler, loop.own_scalars + 1, SEAT_GAP_BYTES) : 0;
    scheduler->seats_end = int_max(scheduler->seats_end, loop.own_offset + phase.seats * seat_step);
    add_phase(scheduler, phase, loop, depth, seat_step);
}

// The few trips that fill no chunk come afterwards, and with them a last one that rewinds.
static void add_stage(Scheduler *scheduler, const Step *step, int depth) {
    const Stage *stage = step->stage;
    int loop = loop_to_share(scheduler, step, depth);
    int64_t trips = stage->trips[loop];
    int64_t size = int_max(1, trips / scheduler->threads / CHUNKS_PER_THREAD);
    int64_t chunks = (trips - (size > 1 && rewinds(step, depth + loop))) / size;
    int64_t taken = chunks * size;
    add_shared(scheduler, reshape_in_chunks(scheduler->job, stage, loop, chunks, size), depth);
    if (taken < trips)
        add_alone(scheduler, reshape_part(scheduler->job, stage, loop, taken, trips - taken), depth);
}

static void add_steps(Scheduler *scheduler, Steps steps, int depth);

static void add_entered(Scheduler *scheduler, const Step *loop, int depth) {
    int first = scheduler->phases.count;
    scheduler->entered[depth] = loop->trips;
    add_steps(scheduler, loop->body, depth + 1);
    int end = scheduler->phases.count;
    for (int64_t trip = 1; trip < loop->trips; trip++) {
        for (int i = first; i < end; i++) {
            Phase phase = scheduler->phases.items[i];
            phase.given[1 + depth] = trip;
            PUSH(scheduler->job, scheduler->phases, phase);
        }
    }
}

static void add_steps(Scheduler *scheduler, Steps steps, int depth) {
    for (const Step *step = steps.items; step < steps.items + steps.count; step++) {
        Way way = choose(scheduler, step, depth).way;
        if (way == WAY_ALONE)
            add_alone(scheduler, *step, depth);
        else if (way == WAY_ENTERED)
            add_entered(scheduler, step, depth);
        else if (step->stage)
            add_stage(scheduler, step, depth);
        else
            add_shared(scheduler, *step, depth);
    }
}

// The seats' temporaries push up what lies above them in the work: the stand-in for the output, and the
// stash.
static Routine cut_routine(Scheduler *scheduler, const Routine *routine) {
    if (!gains(scheduler, routine->steps))
        return *routine;
    size_t scalar_bytes = (size_t)scheduler->program->scalar_bytes;
    int first_piece = scheduler->pieces.count;
    scheduler->phases.count = 0;
    scheduler->seats_end = scheduler->shift = 0;
    add_steps(scheduler, routine->steps, 0);
    Schedule schedule = {.count = scheduler->phases.count};

    int64_t growth = int_max(0, scheduler->seats_end - routine->mid_offset);
    scheduler->shift = rounded_to(scheduler, growth, PROGRAM_ALIGNMENT);
    add_steps(scheduler, routine->stash, 0);
    schedule.stash_count = scheduler->phases.count - schedule.count;
    schedule.stash_byte_offset = (size_t)(routine->stash_offset + scheduler->shift) * scalar_bytes;
    schedule.phases = COPY(scheduler->job, Phase, scheduler->phases.items, scheduler->phases.count);

    size_t work_bytes = routine->work_bytes + (size_t)scheduler->shift * scalar_bytes;
    for (int i = first_piece; i < scheduler->pieces.count; i++) {
        scheduler->pieces.items[i].mid_offset = routine->mid_offset + scheduler->shift;
        scheduler->pieces.items[i].work_bytes = work_bytes;
    }
    return (Routine){.work_bytes = work_bytes, .schedule = COPY(scheduler->job, Schedule, &schedule, 1)};
}

const Program *schedule_program(Job *job, const Program *program, int threads, int phase_time) {
    Scheduler scheduler = {.job = job, .program = program, .threads = threads, .phase_time = phase_time};
    Program *copy = COPY(job, Program, program, 1);
    copy->main = cut_routine(&scheduler, &program->main);
    if (program->preparation) {
        Routine preparation = cut_routine(&scheduler, program->preparation);
        copy->preparation = COPY(job, Routine, &preparation, 1);
    }
    copy->pieces = scheduler.pieces.items;
    copy->piece_count = scheduler.pieces.count;
    return copy;
}
