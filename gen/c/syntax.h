// Small pieces of C source: lines, comments, lists, sums, and the skeletons of templates/c/.
#ifndef GEN_C_SYNTAX_H
#define GEN_C_SYNTAX_H

#include "gen/base/text.h"

// Starts a line at the depth, and gives the text back for text_printf to go on with.
Text *c_indent(Text *text, int depth);

// Any bytes at all, as comment lines that wrap. What could escape from a comment is replaced.
void c_comment(Text *text, int depth, const char *words);
// The same on one line, without the slashes.
const char *c_comment_safe(Job *job, const char *words);

// Appends a space and the item; or, where the line is full, the item on a new line at the depth.
void c_flow(Text *text, int depth, const char *item);
// The same for an item of a comma-separated list.
void c_list_item(Text *text, int depth, bool is_first, const char *item);

// Appends + coefficient * factor to a sum, which may be empty. The factor is NULL for a constant term.
void c_add_term(Text *sum, int64_t coefficient, const char *factor);
// Appends counter * step, less `rewind` on the last of the trips.
void c_add_stride(Text *sum, const char *counter, int64_t trips, int64_t step, int64_t rewind);

// Opens a loop of the counter from 0.
void c_open_loop(Text *text, int depth, const char *type, const char *counter, int64_t trips);

typedef struct {
    const char *name, *value;
} Blank;

// The text of templates/c/FILE.
const char *c_skeleton_text(Job *job, const char *file);

// Appends that text, with each ${name} filled in. The blanks end in {0}.
void c_fill_skeleton(Text *text, const char *file, const Blank *blanks);

#endif
