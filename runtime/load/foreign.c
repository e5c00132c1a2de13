// The C library's variables, as the private copies of Lua and libtcc see them (make/library.mk).
#include <stdio.h>

FILE *foreign_stdin, *foreign_stdout, *foreign_stderr;
char **foreign_environ; // only for tcc_run, which is never called

__attribute__((constructor)) static void bind_streams(void) {
    foreign_stdin = stdin;
    foreign_stdout = stdout;
    foreign_stderr = stderr;
}
