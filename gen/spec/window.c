#include "gen/spec/window.h"

#include "gen/math/wide.h"

#include <string.h>

enum { MOST_PLACES = 60 }; // on either side of the point

// The digits, with no zero at either end, stand after a point that is then moved `places` to the right.
typedef struct {
    Text digits;
    int64_t places;
} Decimal;

static int64_t exponent_of(const char *text) {
    int64_t size = 0;
    for (const char *digit = text + strspn(text, "+-"); *digit; digit++)
        size = int_min(10 * size + *digit - '0', INT32_MAX);
    return *text == '-' ? -size : size;
}

static Decimal decimal_of(Job *job, const char *text) {
    size_t length = strcspn(text, "e");
    Decimal decimal = {{.job = job}, (int64_t)strcspn(text, ".e")};
    decimal.places += text[length] ? exponent_of(text + length + 1) : 0;
    while (length > 0 && strchr("0.", text[length - 1]))
        length--;
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '0' && decimal.digits.length == 0)
            decimal.places--;
        else if (text[i] != '.')
            text_append(&decimal.digits, text + i, 1);
    }
    decimal.places = decimal.digits.length ? decimal.places : 0;
    return decimal;
}

static double decimal_value(Decimal decimal) {
    int64_t count = (int64_t)decimal.digits.length;
    Wide value = wide_of(0);
    for (int64_t i = 0; i < int_max(count, decimal.places); i++)
        value = wide_add(wide_multiply(value, wide_of(10)),
                         wide_of(i < count ? decimal.digits.bytes[i] - '0' : 0));
    for (int64_t i = decimal.places; i < count; i++)
        value = wide_divide(value, wide_of(10));
    return value.high;
}

static const char *decimal_text(Job *job, Decimal decimal) {
    int64_t count = (int64_t)decimal.digits.length;
    Text text = {.job = job};
    for (int64_t i = int_min(decimal.places - 1, 0); i < int_max(count, decimal.places); i++) {
        text_add(&text, i == decimal.places ? "." : "");
        text_append(&text, i >= 0 && i < count ? decimal.digits.bytes + i : "0", 1);
    }
    return text_string(&text);
}

static void read_parameter(Parser *parser, Window *window) {
    Token token = parser->token;
    const char *text = parser_copy(parser, token.at, token.length);
    if ((token.kind != TOKEN_DIGITS && token.kind != TOKEN_FRACTION) || strchr(text, '/'))
        parser_fail_expecting(parser, "the window's parameter, a decimal number with no sign");
    Decimal decimal = decimal_of(parser->job, text);
    if (int_max(decimal.places, (int64_t)decimal.digits.length - decimal.places) > MOST_PLACES)
        PARSER_FAIL_LIMIT(parser, token.at, "the window's parameter is past the limit of %d places",
                          MOST_PLACES);
    window->parameter = decimal_value(decimal);
    window->parameter_at = parser_advance(parser).at;
    window->canonical = text_format(parser->job, "%s(%s)", window->name, decimal_text(parser->job, decimal));
}

static const Window *read_window(Parser *parser) {
    Token name = parser_expect(parser, TOKEN_WORD, "a window, such as hann or kaiser(8.6)");
    Window *window = NEW(parser->job, Window, 1);
    *window = (Window){.text = parser->text, .name_at = name.at};
    window->name = window->canonical = parser_copy(parser, name.at, name.length);
    if (parser_accept(parser, TOKEN_OPEN)) {
        read_parameter(parser, window);
        parser_expect(parser, TOKEN_CLOSE, "')' after the window's one parameter");
    }
    return window;
}

void window_read(Parser *parser, Spec *spec) {
    spec->window = read_window(parser);
}

bool window_write(Text *value, const Spec *spec) {
    if (spec->window)
        text_add(value, spec->window->canonical);
    return spec->window != NULL;
}

const Window *spec_parse_window(Job *job, const char *text) {
    Parser parser = parser_start(job, text);
    const Window *window = read_window(&parser);
    parser_expect(&parser, TOKEN_END, "nothing after the window");
    return window;
}
