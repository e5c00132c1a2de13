#include "cli/base/json.h"

#include "cli/base/utf8.h"

const char *json_string(Job *job, const char *string) {
    Text text = {.job = job};
    text_add(&text, "\"");
    while (*string) {
        unsigned char byte = (unsigned char)*string;
        size_t length = utf8_length(string);
        if (length == 0)
            text_add(&text, "\\ufffd");
        else if (byte == '"' || byte == '\\')
            text_printf(&text, "\\%c", byte);
        else if (byte < ' ')
            text_printf(&text, "\\u%04x", byte);
        else
            text_append(&text, string, length);
        string += length ? length : 1;
    }
    text_add(&text, "\"");
    return text_string(&text);
}
