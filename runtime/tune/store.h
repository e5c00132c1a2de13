// The store of tuned plans: a text file with a line for each spec, processor and instruction set.
//
//     version <tab> spec <tab> processor <tab> isa <tab> plan text
#ifndef RUNTIME_TUNE_STORE_H
#define RUNTIME_TUNE_STORE_H

#include "gen/program/isa.h"
#include "gen/spec/spec.h"

// What went wrong without stopping the work, for a log or a terminal.
typedef LIST(const char *) Warnings;

typedef struct {
    const char *spec; // as store_key gives it
    const char *processor;
    Isa isa;
    const char *plan;
} StoreEntry;

typedef struct {
    const char *bytes; // as they are in the file, without the line feed
    size_t length;
    StoreEntry entry; // its plan is NULL in a comment, and in a line that was not understood
} StoreLine;

typedef struct {
    const char *path;
    LIST(StoreLine) lines;
} Store;

// ---- store.c ----

// Canonical, and without the effort.
const char *store_key(Job *job, const Spec *spec);

// Any bytes will do. They are not copied.
Store store_parse(Job *job, const char *path, const char *bytes, size_t length, Warnings *warnings);

// The last line for the spec, processor and instruction set; NULL if none. A NULL processor is any.
const StoreLine *store_find(const Store *store, StoreEntry wanted);

// The file's bytes, with this entry in place of any with its key. Every other line is as it was.
const char *store_text_with(Job *job, const Store *store, StoreEntry entry, size_t *length);

// Reports that a line's plan could not be used, for the reason in the job's message.
void store_reject(Job *job, const Store *store, const StoreLine *line, Warnings *warnings);

// ---- store_file.c ----

// A file that does not exist is empty.
Store store_read(Job *job, const char *path, Warnings *warnings);

// Rereads the file under a lock and replaces it whole, so that no process loses an entry or sees half a file.
void store_save(Job *job, const char *path, StoreEntry entry);

#endif
