// A record for each of a few expressions, found by id. An array over all the ids would cost, for every
// table of a kernel, as much as the whole search had made.
#ifndef GEN_EXPR_NOTES_H
#define GEN_EXPR_NOTES_H

#include "gen/expr/expr.h"

enum { NOTES_PER_PAGE = 64 };

typedef struct {
    Job *job;
    size_t bytes; // of one record
    char **pages;
} Notes;

// For these expressions and all that is inside them.
static inline Notes notes_new(Job *job, size_t bytes, const Expr *const *expressions, int count) {
    int last = 0;
    for (int i = 0; i < count; i++)
        last = expressions[i]->id > last ? expressions[i]->id : last;
    return (Notes){job, bytes, NEW(job, char *, last / NOTES_PER_PAGE + 1)};
}

// A record starts as zeros.
static inline void *notes_on(const Notes *notes, const Expr *expr) {
    char **page = &notes->pages[expr->id / NOTES_PER_PAGE];
    if (!*page)
        *page = job_alloc(notes->job, NOTES_PER_PAGE, notes->bytes);
    return *page + (size_t)(expr->id % NOTES_PER_PAGE) * notes->bytes;
}

#endif
