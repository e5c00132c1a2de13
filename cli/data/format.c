#include "cli/data/format.h"

#include "cli/base/options.h"
#include "cli/base/output.h"
#include "cli/data/element.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { MOST_SPELLINGS = 5 };

typedef struct {
    const char *name; // also an extension
    const char *extensions[MOST_SPELLINGS];
    const char *signatures[MOST_SPELLINGS];
    Reader *open;
    Writer *create;
    bool streams;
} Format;

enum { TEXT, RAW };

static const Format FORMATS[] = {
    [TEXT] = {"text", {"txt"}, {0}, text_open, text_create, true},
    [RAW] = {"raw", {"bin"}, {0}, raw_open, raw_create, true},
    {"csv", {0}, {0}, text_open, text_create, true},
    {"tsv", {0}, {0}, text_open, text_create, true},
    {"npy", {0}, {"\x93NUMPY"}, npy_open, npy_create, false},
    {"wav", {"wave"}, {"RIFF", "RIFX", "RF64"}, sound_open, sound_create, false},
    {"flac", {0}, {"fLaC"}, sound_open, sound_create, false},
    {"png", {0}, {"\x89PNG"}, png_open, png_create, false},
    {"pgm", {"ppm", "pnm"}, {"P2", "P3", "P5", "P6"}, pgm_open, pgm_create, false},
};

// What people try, and what to tell them.
static const struct {
    const char *signature, *extensions[MOST_SPELLINGS], *advice;
} FOREIGN[] = {
    {"PK\x03\x04", {"xlsx", "ods", "npz"}, "a workbook or a ZIP archive; use CSV or a single .npy"},
    {"\xD0\xCF\x11\xE0", {"xls"}, "a workbook; use CSV"},
    {"\x1F\x8B", {"gz"}, "a gzip file; pipe the data through gzip"},
    {"\xFF\xD8\xFF", {"jpg", "jpeg"}, "a JPEG picture; use PNG or PGM"},
    {"OggS", {"ogg", "opus"}, "Ogg sound; use WAV or FLAC"},
    {"ID3\x03", {"mp3"}, "MP3 sound; use WAV or FLAC"},
    {"\x89HDF", {"h5", "mat"}, "an HDF5 or MATLAB file; use .npy"},
    {"<svg", {"svg"}, "a drawing; --plot FILE.svg makes one"},
};

static const char *extension_of(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}

static bool is_among(const char *word, const char *const *spellings) {
    for (int i = 0; i < MOST_SPELLINGS && spellings[i]; i++)
        if (strcasecmp(word, spellings[i]) == 0)
            return true;
    return false;
}

// A type such as "f32" names raw data of that type.
static const Format *find_format(const char *word) {
    for (const Format *format = FORMATS; format < FORMATS + COUNT_OF(FORMATS); format++)
        if (strcasecmp(word, format->name) == 0 || is_among(word, format->extensions))
            return format;
    Element element;
    return element_from_name(word, &element) ? &FORMATS[RAW] : NULL;
}

static const Format *named_format(Job *job, const char *name) {
    const Format *format = find_format(name);
    if (format)
        return format;
    const char *names[COUNT_OF(FORMATS) + 1] = {[COUNT_OF(FORMATS)] = "or a type such as i16, f32 or c128"};
    for (int i = 0; i < COUNT_OF(FORMATS); i++)
        names[i] = FORMATS[i].name;
    fail_unknown(job, "format", name, names, COUNT_OF(names));
}

static bool starts_with(const Input *input, const char *signature) {
    return strncmp((const char *)input->head, signature, strlen(signature)) == 0;
}

// A column of text may be called P2 as well, so that signature yields to any known extension.
static bool is_signed_as(const Input *input, const Format *format, const Format *by_extension) {
    if (format->open == pgm_open && (by_extension || !isspace(input->head[2])))
        return false;
    for (int i = 0; format->signatures[i]; i++)
        if (starts_with(input, format->signatures[i]))
            return true;
    return false;
}

static const Format *signed_format(const Input *input, const Format *by_extension) {
    for (const Format *format = FORMATS; format < FORMATS + COUNT_OF(FORMATS); format++)
        if (is_signed_as(input, format, by_extension))
            return format;
    for (int i = 0; i < COUNT_OF(FOREIGN) && by_extension != &FORMATS[RAW]; i++)
        if (starts_with(input, FOREIGN[i].signature))
            input_fail(input, "this is %s", FOREIGN[i].advice);
    return NULL;
}

Source *format_open(Input *input, const Request *request) {
    Request told = *request;
    told.format = request->format ? request->format : extension_of(input->name);
    const Format *format = request->format ? named_format(input->job, told.format) : find_format(told.format);
    const Format *by_content = request->format ? NULL : signed_format(input, format);
    if (by_content)
        format = by_content;
    if (input->head_length == 0)
        input_fail(input, "it is empty");

    Reader *open = format ? format->open : text_open;
    if (open != text_open && (request->separator || request->decimal_mark || request->skipped_lines >= 0))
        input_fail(input, "--separator, --decimal and --skip are for text, and this is %s", format->name);
    if (request->side.modulus && !told.decimal_mark)
        told.decimal_mark = '.'; // so 1,5 is two integers
    Source *source = open(input, &told);
    source->may_pair |= request->side.modulus && open == npy_open; // NumPy has no complex integers
    if (extent_values(&source->extent) == 0)
        input_fail(input, "it holds no values");
    return request->column && open != text_open ? columns_select(source, request->column) : source;
}

static const Format *output_format(Job *job, const char *path, const char *name) {
    if (name)
        return named_format(job, name);
    for (int i = 0; i < COUNT_OF(FOREIGN); i++)
        if (is_among(extension_of(path), FOREIGN[i].extensions))
            job_fail(job, FAILURE_SPEC, "cannot write %.200s, which would be %s", path, FOREIGN[i].advice);
    const Format *format = find_format(extension_of(path));
    return format ? format : &FORMATS[TEXT];
}

bool format_streams(Job *job, const char *path, const char *name) {
    return output_format(job, path, name)->streams;
}

Sink *format_create(Job *job, const char *path, const char *name, const Contents *contents) {
    const Format *format = output_format(job, path, name);
    if (contents->modulus && !format->streams && format->create != npy_create)
        job_fail(job, FAILURE_SPEC, "%s cannot hold residues; write text, csv, npy or raw", format->name);
    Sink blank = {.job = job, .stream = output_open(job, path), .contents = *contents};
    if (format->create != text_create && isatty(fileno(blank.stream)))
        job_fail(job, FAILURE_SPEC, "%s is not for a terminal; name a file with -o", format->name);
    const char *spelling = name ? name : extension_of(path);
    return format->create(&blank, format == &FORMATS[RAW] ? spelling : format->name);
}
