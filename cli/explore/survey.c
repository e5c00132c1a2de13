#include "cli/explore/survey.h"

#include "cli/base/apart.h"
#include "cli/base/cleanup.h"
#include "cli/base/clock.h"
#include "cli/base/progress.h"
#include "cli/measure/residues.h"
#include "cli/measure/timing.h"
#include "cli/measure/verify.h"
#include "gen/alternatives.h"
#include "gen/compile.h"

#include <math.h>
#include <string.h>

// The shares of the time by which each phase is over. What one leaves, the next has.
static const double GATHERED = 0.3, COUNTED = 0.5, MEASURED = 0.88;
static const double TIMING_SECONDS = 0.004;

enum { ERROR_EFFORT = 1 << 18 };

typedef struct {
    const Arguments *arguments;
    const char *templates;
    double start, seconds;
    Survey survey;
} Surveyor;

static double seconds_until(const Surveyor *surveyor, double share) {
    return surveyor->start + share * surveyor->seconds - clock_seconds();
}

static void show_progress(const Surveyor *surveyor, double share) {
    double spent = (clock_seconds() - surveyor->start) / (MEASURED * surveyor->seconds);
    progress_show("exploring", (int64_t)(1000 * fmin(fmax(spent, share), 1)), 1000);
}

// Too little time or memory only leaves a gap in the table, and so does a plan that suits only another goal.
// A fault in one candidate is told, but need not cost the user all the others.
static void excuse(Job *job, const Surveyor *surveyor, const char *what) {
    Failure failure = job->failure;
    if (failure == FAILURE_SYSTEM || (failure == FAILURE_RULE && surveyor->templates))
        job_fail(job, failure, "%s", job->message);
    if (failure == FAILURE_RULE || failure == FAILURE_INTERNAL)
        progress_note("%s failed: %s", what, job->message);
    job->failure = FAILURE_NONE;
}

// ---- Gathering ----

typedef struct {
    Alternatives *found;
    Gathering gathering;
} Harvest;

static void harvest(Job *job, void *argument) {
    (void)job;
    const Harvest *request = argument;
    alternatives_gather(request->found, request->gathering);
}

static void gather(const Surveyor *surveyor, Alternatives *found, const Spec *spec, Isa isa, Reach reach,
                   double seconds) {
    int64_t deadline = job_clock() + (int64_t)(1e9 * fmin(seconds, 1e6));
    Harvest request = {found, {spec, surveyor->templates, isa, reach, deadline}};
    if (found->list.count == 0)
        harvest(found->job, &request);
    else if (seconds > 0 && !job_try(found->job, harvest, &request))
        excuse(found->job, surveyor, spec->canonical);
    show_progress(surveyor, 0);
}

// The first is the plan that the JIT gives this spec.
static Alternatives gather_all(Job *job, const Surveyor *surveyor, const Spec *spec) {
    static const Goal GOALS[] = {GOAL_SPEED, GOAL_MULTS, GOAL_FLOPS};
    Alternatives found = {.job = job};
    Isa native = surveyor->survey.isa;
    gather(surveyor, &found, spec, native, REACH_CHOSEN, fmax(seconds_until(surveyor, COUNTED), 1));
    if (found.list.count == 0)
        job_fail(job, FAILURE_DEADLINE, "no plan was found in that time; raise --time");
    gather(surveyor, &found, spec, ISA_SCALAR, REACH_CHOSEN, seconds_until(surveyor, GATHERED));
    if (spec->plan)
        gather(surveyor, &found, spec, native, REACH_ALL, seconds_until(surveyor, GATHERED) / 4);
    for (int i = 0; i < COUNT_OF(GOALS); i++) {
        Spec aimed = *surveyor->survey.spec;
        aimed.goal = GOALS[i];
        gather(surveyor, &found, spec_restate(job, aimed), aimed.goal == GOAL_SPEED ? native : ISA_SCALAR,
               REACH_ALL, seconds_until(surveyor, GATHERED) / (COUNT_OF(GOALS) - i));
    }
    alternatives_sort_by_remoteness(&found, 1);
    return found;
}

// ---- One plan, in a process of its own ----

typedef struct {
    const Surveyor *surveyor;
    Finding finding;
} Task;

static int64_t code_size(Steps steps) {
    int64_t size = 0;
    for (int i = 0; i < steps.count; i++)
        size += steps.items[i].stage ? steps.items[i].stage->length : code_size(steps.items[i].body);
    return size;
}

static uint64_t fingerprint(uint64_t hash, Steps steps) {
    for (const Step *step = steps.items; steps.count > 0; steps.count--, step++) {
        const Stage *stage = step->stage;
        hash = stage ? hash_mix(hash, 0) : fingerprint(hash_mix(hash, (uint64_t)step->trips), step->body);
        for (int d = 0; stage && d < stage->loop_count; d++)
            hash = hash_mix(hash, (uint64_t)stage->trips[d]);
        for (int at = 0; stage && at < stage->length; at++)
            hash = hash_mix(hash_mix(hash, stage->code[at].op), (uint64_t)stage->code[at].operands[0]);
    }
    return hash;
}

static void count(Job *job, void *argument) {
    Task *task = argument;
    const Spec *spec = spec_with_plan(job, task->surveyor->survey.spec, task->finding.plan);
    Compiler *compiler = compiler_new(job, spec, task->surveyor->templates);
    const Program *program = compiler_lower(compiler, compiler_plan(compiler, ISA_SCALAR), ISA_SCALAR);
    task->finding.count = program_count(job, program);
    task->finding.code_size = code_size(program->main.steps);
    task->finding.fingerprint = fingerprint(hash_mix(1, program->table_bytes), program->main.steps);
}

static void check(Job *job, const Spec *spec, Transform transform, Finding *finding) {
    if (spec->modulus) {
        finding->is_inaccurate = residues_verify(job, spec, transform, ERROR_EFFORT).wrong > 0;
        finding->error = finding->is_inaccurate;
        return;
    }
    Verdict verdict = verify_transform(job, spec, transform, ERROR_EFFORT);
    finding->error = verdict.random_error;
    finding->is_inaccurate = !verdict.passed;
}

static void measure(Job *job, void *argument) {
    Task *task = argument;
    const Spec *spec = spec_with_plan(job, task->surveyor->survey.spec, task->finding.plan);
    const Jit *kernel = jit_load(job, task->surveyor->arguments, spec);
    void *in = cleanup_buffer(job, kernel->in.bytes);
    side_fill_random(&kernel->in, in, 1);
    Runner runner = {.transform = {jit_run, kernel}, .in = in, .out = cleanup_buffer(job, kernel->out.bytes)};
    timing_race(&runner, 1, TIMING_SECONDS);
    task->finding.seconds = runner.seconds;
    check(job, spec, runner.transform, &task->finding);
}

// ---- All of them ----

// Many rules are one another in a special case. The shortest text stands for all that give its kernel.
static void add_finding(Job *job, Survey *survey, Finding finding) {
    for (int i = 0; i < survey->findings.count; i++) {
        Finding *known = &survey->findings.items[i];
        if (known->fingerprint != finding.fingerprint || known->count.mults != finding.count.mults)
            continue;
        if (!known->is_default && strlen(finding.plan) < strlen(known->plan))
            known->plan = finding.plan;
        survey->candidates--;
        return;
    }
    PUSH(job, survey->findings, finding);
}

static void count_all(Job *job, Surveyor *surveyor, const Alternatives *found, int most) {
    Survey *survey = &surveyor->survey;
    for (int i = 0; i < found->list.count && survey->findings.count < most; i++) {
        double seconds = i ? seconds_until(surveyor, COUNTED) : fmax(seconds_until(surveyor, MEASURED), 1);
        if (seconds <= 0)
            return;
        Task task = {surveyor,
                     {.plan = found->list.items[i].text, .seconds = NAN, .error = NAN, .is_default = i == 0}};
        if (apart_run(job, count, &task, sizeof task, i ? fmin(seconds, surveyor->seconds / 8) : seconds))
            add_finding(job, survey, task.finding);
        else if (i == 0)
            job_fail(job, job->failure, "%s", job->message);
        excuse(job, surveyor, task.finding.plan);
        show_progress(surveyor, 0);
    }
}

static void measure_all(Job *job, Surveyor *surveyor) {
    Survey *survey = &surveyor->survey;
    for (int i = 0; i < survey->findings.count; i++) {
        double seconds = seconds_until(surveyor, MEASURED);
        if (seconds <= 0)
            return;
        Task task = {surveyor, survey->findings.items[i]};
        apart_run(job, measure, &task, sizeof task, i ? fmin(seconds, surveyor->seconds / 3) : seconds);
        survey->findings.items[i] = task.finding;
        excuse(job, surveyor, task.finding.plan);
        if (i == 0 && isnan(task.finding.seconds))
            return; // the others would fare no better
        show_progress(surveyor, (i + 1.0) / survey->findings.count);
    }
}

Survey survey_plans(Job *job, const Arguments *arguments, int most_candidates, double seconds) {
    Surveyor surveyor = {arguments, option_text(arguments, "templates", NULL), clock_seconds(), seconds, {0}};
    const Spec *spec = spec_parse(job, arguments->operands.items[0]);
    surveyor.survey.spec = spec_with_plan(job, spec, NULL);
    Settings settings = jit_settings(job, arguments);
    surveyor.survey.isa = kernel_isa(settings.route, settings.ceiling);
    Alternatives found = gather_all(job, &surveyor, spec);
    surveyor.survey.candidates = found.list.count;
    count_all(job, &surveyor, &found, most_candidates);
    measure_all(job, &surveyor);
    survey_mark_front(&surveyor.survey);
    progress_clear();
    return surveyor.survey;
}

static bool dominates(const Finding *a, const Finding *b) {
    double a_time = isnan(a->seconds) ? INFINITY : a->seconds;
    double b_time = isnan(b->seconds) ? INFINITY : b->seconds;
    bool matches = a->count.adds <= b->count.adds && a->count.mults <= b->count.mults && a_time <= b_time;
    return matches && (a->count.adds < b->count.adds || a->count.mults < b->count.mults || a_time < b_time);
}

void survey_mark_front(Survey *survey) {
    for (int i = 0; i < survey->findings.count; i++) {
        Finding *finding = &survey->findings.items[i];
        finding->is_on_front = !finding->is_inaccurate;
        for (int j = 0; j < survey->findings.count; j++)
            if (!survey->findings.items[j].is_inaccurate && dominates(&survey->findings.items[j], finding))
                finding->is_on_front = false;
    }
}
