#include "cli/base/options.h"

#include "gen/base/text.h"
#include "gen/spec/spec.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HELP_COLUMN = 26 };

void fail_unknown(Job *job, const char *what, const char *word, const char *const *choices, int count) {
    const char *near = spec_nearest_word(word, choices, count);
    if (near)
        job_fail(job, FAILURE_SPEC, "unknown %s '%.80s'; did you mean '%s'?", what, word, near);
    Text list = {.job = job};
    for (int i = 0; i < count; i++)
        text_printf(&list, "%s%s", i ? ", " : "", choices[i]);
    job_fail(job, FAILURE_SPEC, "unknown %s '%.80s'; the choices are %s", what, word, text_string(&list));
}

// `written` is the option with its dashes and without its value.
static const Option *find_option(Job *job, const Option *const *tables, const char *written) {
    LIST(const char *) names = {0};
    for (; *tables; tables++) {
        for (const Option *option = *tables; option->name; option++) {
            if (written[1] == '-' ? strcmp(written + 2, option->name) == 0 : written[1] == option->letter)
                return option;
            PUSH(job, names, text_format(job, "--%s", option->name));
        }
    }
    fail_unknown(job, "option", written, names.items, names.count);
}

// Returns whether it used `next`, the following word, which is NULL at the end of the line.
static bool take_option(Job *job, Arguments *arguments, const Option *const *tables, const char *word,
                        const char *next) {
    bool is_long = word[1] == '-';
    int length = is_long ? (int)strcspn(word, "=") : 2;
    const char *written = text_format(job, "%.*s", length, word);
    const Option *option = find_option(job, tables, written);
    const char *attached = word[length] ? word + length + is_long : NULL;
    const char *value = attached ? attached : next;

    if (option_given(arguments, option->name))
        job_fail(job, FAILURE_SPEC, "%s is given twice", written);
    if (!option->value && attached)
        job_fail(job, FAILURE_SPEC, "%s takes no value, but has '%.80s'", written, attached);
    if (option->value && (!value || !*value))
        job_fail(job, FAILURE_SPEC, "%s needs a value: %s %s", written, written, option->value);
    PUSH(job, arguments->given, (GivenOption){option, option->value ? value : ""});
    return option->value && !attached;
}

Arguments options_parse(Job *job, const Option *const *tables, int count, char **words) {
    Arguments arguments = {0};
    bool only_operands = false;
    for (int i = 0; i < count; i++) {
        const char *word = words[i];
        if (only_operands || word[0] != '-' || !word[1])
            PUSH(job, arguments.operands, word);
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else if (take_option(job, &arguments, tables, word, i + 1 < count ? words[i + 1] : NULL))
            i++;
    }
    return arguments;
}

void options_print_help(const Option *const *tables) {
    for (; *tables; tables++) {
        for (const Option *option = *tables; option->name; option++) {
            int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
            width += printf("--%s %s", option->name, option->value ? option->value : "");
            printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", option->help);
        }
    }
}

const char *option_text(const Arguments *arguments, const char *name, const char *fallback) {
    for (int i = 0; i < arguments->given.count; i++)
        if (strcmp(arguments->given.items[i].option->name, name) == 0)
            return arguments->given.items[i].value;
    return fallback;
}

bool option_given(const Arguments *arguments, const char *name) {
    return option_text(arguments, name, NULL) != NULL;
}

int64_t option_integer(Job *job, const Arguments *arguments, const char *name, int64_t fallback,
                       int64_t least, int64_t most) {
    const char *text = option_text(arguments, name, NULL);
    if (!text)
        return fallback;
    char *end;
    errno = 0;
    int64_t value = strtoll(text, &end, 10);
    if (errno || *end || end == text || value < least || value > most)
        job_fail(job, FAILURE_SPEC, "--%s takes a whole number from %" PRId64 " to %" PRId64 ", not '%.80s'",
                 name, least, most, text);
    return value;
}

double option_positive(Job *job, const Arguments *arguments, const char *name, double fallback) {
    const char *text = option_text(arguments, name, NULL);
    if (!text)
        return fallback;
    char *end;
    double value = strtod(text, &end);
    if (*end || !isfinite(value) || value <= 0)
        job_fail(job, FAILURE_SPEC, "--%s takes a number above 0, not '%.80s'", name, text);
    return value;
}

int option_choice(Job *job, const Arguments *arguments, const char *name, int fallback,
                  const char *const *choices, int count) {
    const char *text = option_text(arguments, name, NULL);
    if (!text)
        return fallback;
    for (int i = 0; i < count; i++)
        if (strcmp(choices[i], text) == 0)
            return i;
    fail_unknown(job, text_format(job, "--%s value", name), text, choices, count);
}

void options_exclude(Job *job, const Arguments *arguments, const char *one, const char *other) {
    if (option_given(arguments, one) && option_given(arguments, other))
        job_fail(job, FAILURE_SPEC, "--%s and --%s do not go together", one, other);
}
