// What the files of gen/script/ share: the Lua state, and the ways across to it.
#ifndef GEN_SCRIPT_BINDING_H
#define GEN_SCRIPT_BINDING_H

#include "gen/base/files.h"
#include "gen/block/value.h"
#include "gen/script/heap.h"
#include "gen/script/script.h"

#include <lauxlib.h>
#include <lua.h>

typedef enum { CLASS_FORMULA, CLASS_EXPR, CLASS_LIST, CLASS_VALUE, CLASS_PROBLEM, CLASS_COUNT } Class;

// The block whose function is running.
typedef struct {
    Graph *graph;
    bool conjugates;
    int serial; // tells its values from those that a rule kept from another
} Tracing;

struct Script {
    Job *job;
    ExprPool *pool;
    const char *folder;
    lua_State *lua;
    Heap heap;
    Failure failure; // of the error that is unwinding Lua
    OwnFiles own_files;
    const Rule *consulted; // until it has answered
    struct {
        int64_t steps, nanoseconds, problems;
        int64_t last_tick; // 0 if Lua has been entered since
    } used;

    struct {
        int reference;
        const void *identity;
    } metatables[CLASS_COUNT];
    int modules, problems; // references to tables, by name
    LIST(struct KindRules) kinds;
    LIST(const Ring *) auxiliary_rings;
    Tracing tracing;
    int traces;
};

// ---- state.c ----

// A C function for Lua. It may fail the job; Lua then sees an error at the caller's line.
typedef struct {
    const char *name;
    int (*function)(Script *script, lua_State *lua);
} Native;

// Runs one from a lua_CFunction or a hook, and gives the number of its results.
int script_run_native(lua_State *lua, const Native *native);

// Adds natives, up to one with no name, to the table on top of the stack.
void script_export(Script *script, const Native *natives);

// As lua_call, but an error fails the job.
void script_call(Script *script, int arguments, int results);

// Runs a native, with no arguments, where Lua may raise errors; `request` is its first stack slot.
void script_protect(Script *script, const Native *native, void *request);

void script_define_class(Script *script, Class class, const char *name, const Native *metamethods,
                         const Native *methods);
void *script_push_object(Script *script, Class class, const void *contents, size_t size);
// NULL if the value is of another class.
void *script_object(Script *script, int index, Class class);

// ---- limits.c, for a script with a user's folder ----

void limits_impose(Script *script);
void limits_check_expr(Script *script, const Expr *expr);
void limits_check_formula(Script *script, const Formula *formula);
void limits_count_problem(Script *script);

// ---- modules.c ----

// Pushes what the template with this module name, such as "rules.dft.ct", returns.
void script_require(Script *script, const char *name);
TemplateFile script_find(Script *script, const char *name);
void script_open_require(Script *script);
// The names, without ".lua", of the templates directly in a folder; sorted.
Choices script_list(Script *script, const char *folder);
// Refuses a user's folder that is missing, or has rules where they would not be found.
void script_check_folder(Script *script);

// ---- The module "formula": each of these adds its part to the table on top of the stack ----

void bind_expressions(Script *script);
void bind_values(Script *script);
void bind_formulas(Script *script);
void bind_filters(Script *script);
void bind_problems(Script *script);

// The modules "integers" and "matrices".
void bind_integers(Script *script);
void bind_matrices(Script *script);

// Takes Lua's numbers too.
const Expr *script_check_expr(Script *script, int index);
void script_push_expr(Script *script, const Expr *expr);
// The function at this index, to be traced over `count` elements.
Function *script_check_function(Script *script, int index, int64_t count, bool gives_integers);
const BlockBody *script_check_body(Script *script, int index, const Formula *block);

const Formula *script_check_formula(Script *script, int index);
int script_push_formula(Script *script, const Formula *formula);
// The field of the table at this index: "real", "complex" or nil.
Domain script_domain_field(Script *script, int index, const char *field);
// The same for a size, which may not be negative; `otherwise` if it is nil.
int64_t script_size_field(Script *script, int index, const char *field, int64_t otherwise);

// A length, a list of lengths, or a list of rows.
Matrix script_check_matrix(Script *script, int index);
void script_push_matrix(Script *script, const Matrix *matrix);

#endif
