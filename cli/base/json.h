// Writes JSON.
#ifndef CLI_BASE_JSON_H
#define CLI_BASE_JSON_H

#include "gen/base/text.h"

// The string with its quotes. A byte that is not part of valid UTF-8 becomes U+FFFD.
const char *json_string(Job *job, const char *string);

#endif
