// The files of templates/, which the build embeds in the library.
#ifndef GEN_BASE_FILES_H
#define GEN_BASE_FILES_H

#include <stddef.h>

typedef struct {
    const char *path; // below templates/, such as "rules/dft/ct.lua"
    const char *text; // ends in a NUL, which the length leaves out
    size_t length;
} TemplateFile;

// Sorted by path, as strcmp orders them.
extern const TemplateFile embedded_templates[];
extern const int embedded_template_count;

#endif
