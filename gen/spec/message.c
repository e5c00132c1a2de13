// What a refusal says: where the fault is, and what may have been meant.
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "gen/base/text.h"
#include "gen/math/integer.h"
#include "gen/spec/lexer.h"
#include "gen/spec/spec.h"

enum { EXCERPT_BEFORE = 36, EXCERPT_CHARACTERS = 64, LONGEST_MISSPELLING = 32 };

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static const char *next_character(const char *text) {
    bool is_multibyte = (unsigned char)*text++ >= 0xC0;
    for (int i = 0; is_multibyte && i < 3 && continues_character(*text); i++)
        text++;
    return text;
}

static int count_characters(const char *text, size_t bytes) {
    int count = 0;
    for (const char *end = text + bytes; text < end && *text; text = next_character(text))
        count++;
    return count;
}

// Whatever the spec holds, each character takes one cell and cannot drive a terminal.
static void add_visible(Text *excerpt, const char *character) {
    if (*character >= ' ' && *character <= '~')
        text_append(excerpt, character, 1);
    else if (strncmp(character, "×", strlen("×")) == 0)
        text_add(excerpt, "×");
    else
        text_add(excerpt, lexer_is_space(*character) ? " " : "?");
}

// Two lines: the text around a character, and a caret under it.
static const char *excerpt_around(Job *job, const char *text, int faulty) {
    int first = faulty < EXCERPT_CHARACTERS - 8 ? 0 : faulty - EXCERPT_BEFORE;
    const char *lead = first ? "  ..." : "  ";
    Text excerpt = {.job = job};
    text_printf(&excerpt, "\n%s", lead);
    for (int i = 0; *text && i < first + EXCERPT_CHARACTERS; i++, text = next_character(text))
        if (i >= first)
            add_visible(&excerpt, text);
    text_printf(&excerpt, "%s\n%*s^", *text ? "..." : "", (int)strlen(lead) + faulty - first, "");
    return text_string(&excerpt);
}

// A reason that is too long gives way to the excerpt.
static _Noreturn void refuse(Job *job, Failure failure, const char *text, size_t at, const char *reason) {
    int faulty = count_characters(text, at);
    const char *head = text_format(job, "column %d: ", faulty + 1);
    const char *excerpt = excerpt_around(job, text, faulty);
    size_t room = JOB_MESSAGE_BYTES - 1 - strlen(head) - strlen(excerpt), length = strlen(reason);
    const char *cut = length > room ? "..." : "";
    if (length > room)
        for (length = room - strlen(cut); length && continues_character(reason[length]);)
            length--;
    job->column = faulty + 1;
    job_fail(job, failure, "%s%.*s%s%s", head, (int)length, reason, cut, excerpt);
}

void spec_fail(Job *job, const char *text, size_t at, const char *format, ...) {
    char reason[JOB_MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    refuse(job, FAILURE_SPEC, text, at, reason);
}

void spec_fail_limit(Job *job, const char *text, size_t at, const char *format, ...) {
    char reason[JOB_MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    refuse(job, FAILURE_LIMIT, text, at, reason);
}

// Counts insertions, deletions, replacements and swaps of neighbours.
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
    uint8_t cost[LONGEST_MISSPELLING + 1][LONGEST_MISSPELLING + 1] = {{0}};
    for (int i = 0; i <= a_length; i++)
        for (int j = 0; j <= b_length; j++) {
            int64_t best = i + j;
            if (i && j)
                best = int_min(int_min(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = int_min(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    return cost[a_length][b_length];
}

const char *spec_nearest_word(const char *word, const char *const *words, int count) {
    size_t length = strlen(word);
    if (length > LONGEST_MISSPELLING)
        return NULL;
    const char *nearest = NULL;
    int least = (int)(length + 1) / 3 + 1;
    for (int i = 0; i < count; i++) {
        size_t other = strlen(words[i]);
        if (other > LONGEST_MISSPELLING)
            continue;
        size_t shared = length < other ? length : other;
        bool is_abbreviation = shared >= 3 && strncmp(word, words[i], shared) == 0;
        int distance = is_abbreviation ? 1 : edit_distance(word, (int)length, words[i], (int)other);
        if (distance < least) {
            least = distance;
            nearest = words[i];
        }
    }
    return nearest;
}

const char *spec_list_words(Job *job, const char *const *words, int count) {
    Text list = {.job = job};
    for (int i = 0; i < count; i++) {
        if (i)
            text_add(&list, i == count - 1 ? " or " : ", ");
        text_add(&list, words[i]);
    }
    return text_string(&list);
}
