// The file formats, and how a file's is told.
#ifndef CLI_DATA_FORMAT_H
#define CLI_DATA_FORMAT_H

#include "cli/data/data.h"

// Each reader has checked the file's size against its header by the time that it returns.
typedef Source *Reader(Input *input, const Request *request);
// `variant` is the format's name. A writer refuses contents that its format cannot hold.
typedef Sink *Writer(const Sink *blank, const char *variant);

Reader text_open, npy_open, raw_open, sound_open, png_open, pgm_open;
Writer text_create, npy_create, raw_create, sound_create, png_create, pgm_create;

// By the request's format, else by the file's first bytes, else by its extension; else it is text.
Source *format_open(Input *input, const Request *request);

// `name` is a format's, or NULL to go by the extension of the path.
Sink *format_create(Job *job, const char *path, const char *name, const Contents *contents);
// Whether that would take contents of UNKNOWN_LENGTH.
bool format_streams(Job *job, const char *path, const char *name);

// Keeps one or two places along the last axis, as --column names them.
Source *columns_select(Source *source, const char *column);
// Makes a complex value of each two real ones.
Source *columns_pair(Source *source);

#endif
