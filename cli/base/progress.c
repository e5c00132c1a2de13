#include "cli/base/progress.h"

#include "cli/base/clock.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static const double FIRST_DELAY = 0.4, LATER_DELAY = 0.1;
static const char BAR[] = "##############################";

static double next_drawing; // 0 before the first call
static bool is_drawn;

void progress_show(const char *label, int64_t done, int64_t total) {
    double now = clock_seconds();
    if (next_drawing == 0)
        next_drawing = isatty(STDERR_FILENO) ? now + FIRST_DELAY : INFINITY;
    if (now < next_drawing)
        return;
    next_drawing = now + LATER_DELAY;
    is_drawn = true;
    int width = (int)sizeof BAR - 1;
    double share = total > 0 ? (double)done / (double)total : 0;
    if (total > 0)
        (void)fprintf(stderr, "\r%s [%-*.*s] %3.0f%%\033[K", label, width, (int)(share * width), BAR,
                      100 * share);
    else
        (void)fprintf(stderr, "\r%s: %" PRId64 "\033[K", label, done);
}

void progress_clear(void) {
    if (is_drawn)
        (void)fputs("\r\033[K", stderr);
    is_drawn = false;
}

void progress_note(const char *format, ...) {
    progress_clear();
    (void)fputs("fftsmith: note: ", stderr);
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
}
