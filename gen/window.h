// The windows of the templates, as plain numbers.
#ifndef GEN_WINDOW_H
#define GEN_WINDOW_H

#include "gen/spec/spec.h"

// In both, `templates` is NULL or a folder that overrides the built-in ones.
const double *window_samples(Job *job, const char *templates, const Window *window, int64_t length);
// Sorted, and ended by NULL.
const char *const *window_names(Job *job, const char *templates);

#endif
