#include "tests/support/routes.h"

#include "runtime/load/kernel.h"
#include "tests/support/testing.h"

fftsmith_context *context_with(const char *name, ...) {
    fftsmith_error error;
    fftsmith_context *context = fftsmith_context_new(&error);
    va_list arguments;
    va_start(arguments, name);
    for (; name && !error.code; name = va_arg(arguments, const char *))
        fftsmith_context_set(context, name, va_arg(arguments, const char *), &error);
    va_end(arguments);
    assert_string_equal(error.message, "");
    return context;
}

fftsmith_plan *must_plan(fftsmith_context *context, const char *spec) {
    fftsmith_error error;
    fftsmith_plan *plan = fftsmith_plan_new(context, spec, &error);
    if (!plan)
        fail_msg("%s was refused: %s", spec, error.message);
    assert_int_equal(error.code, FFTSMITH_OK);
    return plan;
}

void must_refuse(fftsmith_context *context, const char *spec, int code, const char *words) {
    fftsmith_error error;
    assert_null(fftsmith_plan_new(context, spec, &error));
    assert_contains(error.message, words);
    assert_int_equal(error.code, code);
}

static Isa isa_of(const TestRoute *route) {
    Isa isa;
    assert_true(isa_from_name(route->isa, &isa));
    return isa;
}

fftsmith_context *route_context(void **state) {
    TestRoute *route = *state;
    if (kernel_isa(strcmp(route->jit, "cc") == 0 ? ROUTE_CC : ROUTE_TCC, isa_of(route)) != isa_of(route))
        skip();
    if (!route->context)
        route->context = context_with("jit", route->jit, "isa", route->isa, "cache_size", "0", NULL);
    return route->context;
}

bool route_takes_case(void **state, int every) {
    TestRoute *route = *state;
    route_context(state);
    return strcmp(route->jit, "cc") != 0 || route->cases++ % every == (int)isa_of(route) % every;
}

int route_teardown(void **state) {
    const TestRoute *route = *state;
    if (route->context)
        fftsmith_context_free(route->context);
    return 0;
}
