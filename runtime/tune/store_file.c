#include "runtime/tune/store.h"

#include "gen/base/text.h"
#include "runtime/load/code.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MAX_STORE_MIB = 16, LOCK_PATIENCE_SECONDS = 10 };

// What must be let go of, however the work ends.
typedef struct {
    const char *path;
    int descriptor, new_descriptor; // or -1
    char *new_path;                 // while that file exists

    Warnings *warnings;
    Store store;
    StoreEntry entry;
} Access;

static _Noreturn void fail_to(Job *job, const char *verb, const Access *access) {
    job_fail(job, FAILURE_SYSTEM, "cannot %s the store %.300s: %s", verb, access->path,
             code_strerror(job, errno));
}

static void close_store(Access *access) {
    if (access->descriptor < 0)
        return;
    flock(access->descriptor, LOCK_UN); // closing would not do: a child of fork may share the lock
    close(access->descriptor);
    access->descriptor = -1;
}

static void run(Job *job, void (*body)(Job *, void *), Access *access) {
    access->descriptor = access->new_descriptor = -1;
    bool is_done = job_try(job, body, access);
    if (access->new_descriptor >= 0)
        close(access->new_descriptor);
    if (access->new_path)
        unlink(access->new_path);
    close_store(access);
    if (!is_done)
        job_fail(job, job->failure, "%s", job->message);
}

static void check_size(Job *job, const Access *access, size_t bytes) {
    if (bytes > (size_t)MAX_STORE_MIB << 20)
        job_fail(job, FAILURE_LIMIT, "the store %.300s is past the limit of %d MiB", access->path,
                 MAX_STORE_MIB);
}

static struct stat read_open_file(Job *job, Access *access) {
    struct stat status;
    if (fstat(access->descriptor, &status) != 0)
        fail_to(job, "read", access);
    if (!S_ISREG(status.st_mode))
        job_fail(job, FAILURE_SPEC, "the store %.300s is not a plain file", access->path);
    size_t size = (size_t)status.st_size, length = 0;
    check_size(job, access, size);
    char *bytes = NEW(job, char, size + 1);
    for (ssize_t got;
         length < size && (got = read(access->descriptor, bytes + length, size - length)) != 0;) {
        if (got < 0 && errno != EINTR)
            fail_to(job, "read", access);
        length += got > 0 ? (size_t)got : 0;
    }
    access->store = store_parse(job, access->path, bytes, length, access->warnings);
    return status;
}

static void read_file(Job *job, void *argument) {
    Access *access = argument;
    access->descriptor = open(access->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (access->descriptor >= 0)
        read_open_file(job, access);
    else if (errno != ENOENT)
        fail_to(job, "read", access);
}

Store store_read(Job *job, const char *path, Warnings *warnings) {
    Access access = {.path = path, .warnings = warnings, .store.path = path};
    run(job, read_file, &access);
    return access.store;
}

// The lock is on the file itself. Whoever held it last may have replaced that file, and then it is no use.
static bool try_lock(Job *job, Access *access) {
    access->descriptor = open(access->path, O_RDWR | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0666);
    if (access->descriptor < 0)
        fail_to(job, "write", access);
    bool is_locked = flock(access->descriptor, LOCK_EX | LOCK_NB) == 0;
    if (!is_locked && errno != EWOULDBLOCK && errno != EINTR)
        fail_to(job, "lock", access);
    struct stat held, named;
    if (is_locked && fstat(access->descriptor, &held) == 0 && stat(access->path, &named) == 0 &&
        held.st_ino == named.st_ino && held.st_dev == named.st_dev)
        return true;
    close_store(access);
    return false;
}

static void lock(Job *job, Access *access) {
    int64_t limit = job_clock() + LOCK_PATIENCE_SECONDS * INT64_C(1000000000);
    while (!try_lock(job, access)) {
        job_check_deadline(job);
        if (job_clock() > limit)
            job_fail(job, FAILURE_SYSTEM, "the store %.300s has been locked for %d seconds", access->path,
                     LOCK_PATIENCE_SECONDS);
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
}

static void write_new_file(Job *job, const Access *access, const char *bytes, size_t length) {
    while (length > 0) {
        ssize_t written = write(access->new_descriptor, bytes, length);
        if (written < 0 && errno != EINTR)
            fail_to(job, "write", access);
        bytes += written > 0 ? written : 0;
        length -= written > 0 ? (size_t)written : 0;
    }
    if (fsync(access->new_descriptor) != 0)
        fail_to(job, "write", access);
}

static void update_file(Job *job, void *argument) {
    Access *access = argument;
    lock(job, access);
    struct stat status = read_open_file(job, access);
    size_t length;
    const char *bytes = store_text_with(job, &access->store, access->entry, &length);
    check_size(job, access, length);

    char *target = NEW(job, char, PATH_MAX); // a symbolic link stays one
    if (!realpath(access->path, target))
        fail_to(job, "write", access);
    char *new_path = (char *)text_format(job, "%s.XXXXXX", target);
    access->new_descriptor = mkostemp(new_path, O_CLOEXEC);
    if (access->new_descriptor < 0)
        fail_to(job, "write", access);
    access->new_path = new_path;
    write_new_file(job, access, bytes, length);
    if (fchmod(access->new_descriptor, status.st_mode & 0777) != 0 || rename(new_path, target) != 0)
        fail_to(job, "write", access);
    access->new_path = NULL;
}

void store_save(Job *job, const char *path, StoreEntry entry) {
    Warnings already_given = {0};
    run(job, update_file, &(Access){.path = path, .warnings = &already_given, .entry = entry});
}
