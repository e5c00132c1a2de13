#include "cli/data/text/lines.h"

#include "cli/base/cleanup.h"
#include "cli/base/utf8.h"
#include "runtime/host/memory.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { REPLACEMENT = 0xFFFD, DOS_END_OF_FILE = 0x1A, LONGEST_CHARACTER = 4 };

static void free_buffers(void *argument) {
    Lines *lines = argument;
    free(lines->raw.bytes);
    free(lines->tidy.bytes);
}

// Without a byte-order mark, the zero bytes of an ASCII first character give the encoding away.
Lines *lines_open(Input *input) {
    const unsigned char *head = input->head;
    Lines *lines = NEW(input->job, Lines, 1);
    *lines = (Lines){.input = input, .unit_bytes = 1};
    cleanup_add(input->job, free_buffers, lines);
    bool is_long = input->head_length >= 4;
    if (is_long && (memcmp(head, "\xFF\xFE\0\0", 4) == 0 || memcmp(head, "\0\0\xFE\xFF", 4) == 0))
        lines->unit_bytes = 4;
    else if (memcmp(head, "\xFF\xFE", 2) == 0 || memcmp(head, "\xFE\xFF", 2) == 0 ||
             (is_long && !head[0] != !head[1] && !head[0] == !head[2] && !head[1] == !head[3]))
        lines->unit_bytes = 2;
    lines->is_big_endian = head[0] == 0 || head[0] == 0xFE;
    return lines;
}

void lines_return_to(Lines *lines, LineMark mark) {
    input_seek(lines->input, mark.position);
    lines->mark = mark;
}

static void make_room(const Lines *lines, LineBuffer *buffer) {
    if (buffer->length + LONGEST_CHARACTER < buffer->capacity)
        return;
    size_t capacity = 2 * buffer->capacity + 256;
    char *bytes = memory_has_room(capacity) ? realloc(buffer->bytes, capacity) : NULL;
    if (!bytes)
        job_fail(lines->input->job, FAILURE_MEMORY, "out of memory: line %" PRId64 " is over %zu bytes long",
                 lines->mark.number, buffer->length);
    buffer->bytes = bytes;
    buffer->capacity = capacity;
}

static void add_character(const Lines *lines, LineBuffer *buffer, uint32_t code) {
    make_room(lines, buffer);
    buffer->length += utf8_encode(code, buffer->bytes + buffer->length);
}

static char *end_line(const Lines *lines, LineBuffer *buffer) {
    make_room(lines, buffer);
    buffer->bytes[buffer->length] = '\0';
    return buffer->bytes;
}

// ---- Encodings ----

static int64_t read_wide_unit(const Lines *lines) {
    unsigned char bytes[4];
    size_t length = input_read(lines->input, bytes, (size_t)lines->unit_bytes);
    if (length == 0)
        return EOF;
    if (length != (size_t)lines->unit_bytes)
        input_fail(lines->input, "line %" PRId64 ": the file is cut off in the middle of a character",
                   lines->mark.number);
    int64_t unit = 0;
    for (size_t i = 0; i < length; i++)
        unit = unit << 8 | bytes[lines->is_big_endian ? i : length - 1 - i];
    return unit;
}

static int64_t read_wide_character(const Lines *lines) {
    int64_t code = read_wide_unit(lines);
    if (code >= 0xD800 && code < 0xDC00) {
        int64_t low = read_wide_unit(lines);
        if (low < 0xDC00 || low > 0xDFFF)
            input_fail(lines->input, "line %" PRId64 ": its UTF-16 is damaged", lines->mark.number);
        return 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
    }
    return code > 0x10FFFF || (code >= 0xDC00 && code <= 0xDFFF) ? REPLACEMENT : code;
}

// Windows-1252. The other Windows code pages agree with it on dashes and the no-break space, and their
// letters matter only in the names of columns.
static uint32_t decode_code_page(unsigned char byte) {
    static const uint16_t FROM_0X80[] = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                         0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                         0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                         0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte < 0xA0 ? FROM_0X80[byte - 0x80] : byte;
}

// ---- Tidying ----

// 0 for a character to leave out.
static uint32_t plain_form(uint32_t code) {
    static const struct {
        uint32_t first, last, plain;
    } FORMS[] = {
        {0x2010, 0x2013, '-'},       {0x2212, 0x2212, '-'},
        {0xFE63, 0xFE63, '-'},       {0x201C, 0x201E, '"'},
        {0x2018, 0x2019, '\''},      {0x00A0, 0x00A0, DIGIT_GAP},
        {0x2009, 0x2009, DIGIT_GAP}, {0x202F, 0x202F, DIGIT_GAP},
        {0x2000, 0x200A, ' '},       {0x3000, 0x3000, ' '},
        {'\v', '\f', ' '},           {0x200B, 0x200F, 0},
        {0x202A, 0x202E, 0},         {0x2060, 0x2060, 0},
        {0xFEFF, 0xFEFF, 0},         {DOS_END_OF_FILE, DOS_END_OF_FILE, 0},
    };
    for (int i = 0; i < COUNT_OF(FORMS); i++)
        if (code >= FORMS[i].first && code <= FORMS[i].last)
            return FORMS[i].plain;
    bool is_full_width = code >= 0xFF01 && code <= 0xFF5E;
    return is_full_width ? code - 0xFF01 + '!' : code;
}

static bool is_between_groups(const LineBuffer *before, const char *after) {
    return before->length > 0 && isdigit((unsigned char)before->bytes[before->length - 1]) &&
           strspn(after, "0123456789") == 3;
}

static char *tidy_line(Lines *lines, const char *raw) {
    LineBuffer *tidy = &lines->tidy;
    tidy->length = 0;
    while (*raw) {
        size_t length = utf8_length(raw);
        uint32_t code = plain_form(length ? utf8_decode(raw) : decode_code_page((unsigned char)*raw));
        raw += length ? length : 1;
        if (code)
            add_character(lines, tidy, code == DIGIT_GAP && !is_between_groups(tidy, raw) ? ' ' : code);
    }
    return end_line(lines, tidy);
}

static bool is_binary(int64_t code) {
    return code < '\t' || (code > '\r' && code < ' ' && code != DOS_END_OF_FILE);
}

// Takes printable ASCII for as long as there is room, and gives the byte after it. Nearly all time goes here.
static int read_plain_run(Lines *lines) {
    LineBuffer *raw = &lines->raw;
    char *bytes = raw->bytes;
    size_t length = raw->length;
    size_t capacity = raw->capacity;
    int byte;
    while ((byte = input_byte(lines->input)) >= ' ' && byte < 0x80 && length + LONGEST_CHARACTER < capacity)
        bytes[length++] = (char)byte;
    raw->length = length;
    return byte;
}

char *lines_next(Lines *lines) {
    LineBuffer *raw = &lines->raw;
    raw->length = 0;
    lines->mark.number++;
    bool is_plain = true;
    int64_t code;
    for (;;) {
        code = lines->unit_bytes == 1 ? read_plain_run(lines) : read_wide_character(lines);
        bool ends_return = code == '\n' && lines->mark.follows_return && raw->length == 0;
        lines->mark.follows_return = code == '\r';
        if (ends_return)
            continue;
        if (code == EOF || code == '\n' || code == '\r')
            break;
        if (is_binary(code))
            input_fail(lines->input,
                       "line %" PRId64
                       ": this is not text; for raw numbers give their type, as in --from f32",
                       lines->mark.number);
        is_plain = is_plain && code < 0x80 && (code >= ' ' || code == '\t');
        make_room(lines, raw);
        if (lines->unit_bytes == 1)
            raw->bytes[raw->length++] = (char)code;
        else
            add_character(lines, raw, (uint32_t)code);
    }
    lines->mark.position = lines->input->position;
    if (code == EOF && raw->length == 0) {
        lines->mark.number--;
        return NULL;
    }
    return is_plain ? end_line(lines, raw) : tidy_line(lines, end_line(lines, raw));
}
