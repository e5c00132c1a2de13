// Contexts for tests, and one test repeated on every route and instruction set.
#ifndef TESTS_SUPPORT_ROUTES_H
#define TESTS_SUPPORT_ROUTES_H

#include "runtime/fftsmith.h"

#include <stdbool.h>

// A new context with the settings that follow as name, value, ..., NULL.
fftsmith_context *context_with(const char *name, ...);

// Fails the test unless the spec is planned; or unless it is refused with that code and those words.
fftsmith_plan *must_plan(fftsmith_context *context, const char *spec);
void must_refuse(fftsmith_context *context, const char *spec, int code, const char *words);

typedef struct {
    const char *jit, *isa;
    fftsmith_context *context;
    int cases;
} TestRoute;

// Entries for a cmocka list. The test's state is a TestRoute.
#define ON_ROUTE(test, jit_, isa_)                                                \
    {                                                                             \
#test " (" jit_ ", " isa_ ")", test, NULL, route_teardown, &(TestRoute) { \
            .jit = jit_, .isa = isa_                                              \
        }                                                                         \
    }
#define ON_TCC_ROUTES(test) \
    ON_ROUTE(test, "tcc", "scalar"), ON_ROUTE(test, "tcc", "avx2"), ON_ROUTE(test, "tcc", "avx512")
#define ON_EVERY_ROUTE(test)                                                           \
    ON_TCC_ROUTES(test), ON_ROUTE(test, "cc", "scalar"), ON_ROUTE(test, "cc", "sse2"), \
        ON_ROUTE(test, "cc", "neon"), ON_ROUTE(test, "cc", "avx2"), ON_ROUTE(test, "cc", "avx512")

// The route's context, which has no cache. Skips the test if this machine cannot run the route.
fftsmith_context *route_context(void **state);

// Call once for each case of a sweep. The system's compiler is slow, so its routes take one case in
// `every`, and each of them a different one.
bool route_takes_case(void **state, int every);

int route_teardown(void **state);

#endif
