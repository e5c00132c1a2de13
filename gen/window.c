#include "gen/window.h"

#include "gen/expr/evaluate.h"
#include "gen/math/integer.h"
#include "gen/script/script.h"

static Script *new_script(Job *job, const char *templates) {
    return script_new(job, COPY(job, ExprPool, &(ExprPool){.job = job}, 1), templates);
}

const double *window_samples(Job *job, const char *templates, const Window *window, int64_t length) {
    const Expr *sample = script_window(new_script(job, templates), window, length);
    Evaluator *evaluator = evaluator_new(job, NULL, &sample, 1, VARIABLE_INDEX + 1);
    double *samples = NEW(job, double, length);
    for (int64_t start = 0; start < length; start += EVALUATOR_BATCH) {
        int count = (int)int_min(length - start, EVALUATOR_BATCH);
        for (int i = 0; i < count; i++)
            evaluator_variable(evaluator, VARIABLE_INDEX)[i] = start + i;
        evaluator_run(evaluator, count);
        for (int i = 0; i < count; i++)
            samples[start + i] = evaluator_result(evaluator, sample).numbers[i].re.high;
    }
    return samples;
}

const char *const *window_names(Job *job, const char *templates) {
    Choices names = script_window_names(new_script(job, templates));
    PUSH(job, names, NULL);
    return names.items;
}
