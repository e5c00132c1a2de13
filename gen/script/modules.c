// Finds templates, in the user's folder first and then among the built-in ones, and loads them as text.
#include "gen/base/text.h"
#include "gen/script/binding.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_TEMPLATE_BYTES = 16 << 20 };
static const char NAME_LETTERS[] = "abcdefghijklmnopqrstuvwxyz0123456789_";

static _Noreturn void fail_to_read(Job *job, const char *path, int error) {
    char reason[128];
    job_fail(job, FAILURE_SYSTEM, "cannot read %s: %s", path, strerror_r(error, reason, sizeof reason));
}

static bool read_user_file(Script *script, const char *relative, TemplateFile *file) {
    Job *job = script->job;
    const char *path = text_format(job, "%s/%s", script->folder, relative);
    struct stat status;
    if (stat(path, &status) != 0) {
        if (errno == ENOENT)
            return false;
        fail_to_read(job, path, errno);
    }
    if (!S_ISREG(status.st_mode) || status.st_size > MAX_TEMPLATE_BYTES)
        job_fail(job, FAILURE_RULE, "%s is not a plain file within the limit of 16 MiB", path);
    char *text = NEW(job, char, status.st_size + 1);
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        fail_to_read(job, path, errno);
    ssize_t length = read(descriptor, text, (size_t)status.st_size);
    int error = length < 0 ? errno : EIO;
    close(descriptor);
    if (length != status.st_size)
        fail_to_read(job, path, error);
    size_t mark = strncmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    *file = (TemplateFile){path, text + mark, (size_t)length - mark};
    return true;
}

static const char *path_of(Job *job, const char *name) {
    char *path = (char *)text_format(job, "%s.lua", name);
    for (size_t i = 0; name[i]; i++) {
        if (name[i] == '.' && i > 0 && name[i - 1] != '.')
            path[i] = '/';
        else if (!strchr(NAME_LETTERS, name[i]))
            job_fail(job, FAILURE_RULE, "'%s' is not a module name, such as problems.dft", name);
    }
    return path;
}

static const TemplateFile *find_built_in(const char *path) {
    for (int i = 0; i < embedded_template_count; i++)
        if (strcmp(embedded_templates[i].path, path) == 0)
            return &embedded_templates[i];
    return NULL;
}

TemplateFile script_find(Script *script, const char *name) {
    const char *path = path_of(script->job, name);
    TemplateFile file;
    if (script->folder && read_user_file(script, path, &file))
        return file;
    const TemplateFile *built_in = find_built_in(path);
    if (!built_in)
        job_fail(script->job, FAILURE_RULE, "there is no template %s", path);
    return *built_in;
}

static bool is_own(const Script *script, TemplateFile file) {
    for (int i = 0; script->folder && i < embedded_template_count; i++)
        if (embedded_templates[i].path == file.path)
            return false;
    return script->folder != NULL;
}

OwnFiles script_own_files(const Script *script) {
    return script->own_files;
}

const OwnFile *script_failed_file(const Script *script) {
    for (int i = 0; script->consulted && i < script->own_files.count; i++)
        if (strcmp(script->own_files.items[i].module, script->consulted->module) == 0)
            return &script->own_files.items[i];
    return NULL;
}

// Loads a module once under each name: the given file, or else the one that script_find gives.
static void push_module(Script *script, const char *name, const TemplateFile *given) {
    lua_State *lua = script->lua;
    lua_rawgeti(lua, LUA_REGISTRYINDEX, script->modules);
    if (lua_getfield(lua, -1, name) == LUA_TNIL) {
        TemplateFile file = given ? *given : script_find(script, name);
        if (is_own(script, file))
            PUSH(script->job, script->own_files, (OwnFile){text_format(script->job, "%s", name), file.path});
        lua_pushboolean(lua, false);
        lua_setfield(lua, -3, name);
        int status =
            luaL_loadbufferx(lua, file.text, file.length, lua_pushfstring(lua, "@%s", file.path), "t");
        if (status == LUA_ERRMEM)
            job_fail(script->job, script->heap.failure, "%s", script->job->message);
        if (status != LUA_OK)
            lua_error(lua);
        script_call(script, 0, 1);
        if (!lua_toboolean(lua, -1))
            job_fail(script->job, FAILURE_RULE, "%s returns nothing", file.path);
        lua_replace(lua, -3);
        lua_pop(lua, 1);
        lua_pushvalue(lua, -1);
        lua_setfield(lua, -3, name);
    }
    if (!lua_toboolean(lua, -1))
        job_fail(script->job, FAILURE_RULE, "the module %s requires itself", name);
    lua_remove(lua, -2);
}

void script_require(Script *script, const char *name) {
    push_module(script, name, NULL);
}

// Built-in rules borrow from one another, and must not notice that a user has replaced the lender.
static int require(Script *script, lua_State *lua) {
    const char *name = luaL_checkstring(lua, 1);
    bool may_be_replaced = script->folder && strncmp(name, "rules.", strlen("rules.")) == 0;
    const TemplateFile *lender = may_be_replaced ? find_built_in(path_of(script->job, name)) : NULL;
    push_module(script, lender ? lender->path : name, lender);
    return 1;
}

void script_open_require(Script *script) {
    static const Native natives[] = {{"require", require}, {0}};
    lua_pushglobaltable(script->lua);
    script_export(script, natives);
    lua_pop(script->lua, 1);
}

static bool is_lua(const char *file_name) {
    size_t length = strlen(file_name);
    return length > 4 && strcmp(file_name + length - 4, ".lua") == 0;
}

// Keeps the list sorted and free of repeats.
static void add_name(Job *job, Choices *names, const char *file_name) {
    size_t length = strlen(file_name);
    if (!is_lua(file_name))
        return;
    if (strspn(file_name, NAME_LETTERS) != length - 4 || file_name[0] <= '9')
        job_fail(job, FAILURE_RULE, "%s: a rule's name is a lower-case letter, then letters, digits or _",
                 file_name);
    const char *name = text_format(job, "%.*s", (int)length - 4, file_name);
    for (int i = 0; i < names->count; i++)
        if (strcmp(names->items[i], name) == 0)
            return;
    int at = PUSH(job, *names, name);
    for (; at > 0 && strcmp(names->items[at - 1], name) > 0; at--)
        names->items[at] = names->items[at - 1];
    names->items[at] = name;
}

typedef struct {
    DIR *directory;
    Choices names;
} Listing;

static void list_directory(Job *job, void *argument) {
    Listing *listing = argument;
    for (const struct dirent *entry; (entry = readdir(listing->directory)) != NULL;)
        if (entry->d_name[0] != '.')
            PUSH(job, listing->names, text_format(job, "%s", entry->d_name));
}

// What is in a part of the user's folder, which may be missing.
static Choices user_entries(Script *script, const char *part) {
    Job *job = script->job;
    const char *path = text_format(job, "%s/%s", script->folder, part);
    Listing listing = {.directory = opendir(path)};
    if (!listing.directory) {
        if (errno != ENOENT && errno != ENOTDIR)
            fail_to_read(job, path, errno);
        return listing.names;
    }
    bool is_listed = job_try(job, list_directory, &listing);
    closedir(listing.directory);
    if (!is_listed)
        job_fail(job, job->failure, "%s", job->message);
    return listing.names;
}

Choices script_list(Script *script, const char *folder) {
    Choices names = {0};
    size_t length = strlen(folder);
    for (int i = 0; i < embedded_template_count; i++) {
        const char *path = embedded_templates[i].path;
        if (strncmp(path, folder, length) == 0 && path[length] == '/')
            add_name(script->job, &names, path + length + 1);
    }
    Choices own = script->folder ? user_entries(script, folder) : (Choices){0};
    for (int i = 0; i < own.count; i++)
        add_name(script->job, &names, own.items[i]);
    return names;
}

// ---- A rule in the wrong place would be passed over in silence ----

static bool is_among(Choices names, const char *name) {
    for (int i = 0; i < names.count; i++)
        if (strcmp(names.items[i], name) == 0)
            return true;
    return false;
}

static bool holds_lua(Script *script, const char *part) {
    Choices names = user_entries(script, part);
    for (int i = 0; i < names.count; i++)
        if (is_lua(names.items[i]))
            return true;
    return is_lua(part);
}

static _Noreturn void fail_misplaced(Script *script, const char *part, Choices kinds) {
    job_fail(script->job, FAILURE_RULE,
             "%.120s/%.80s would not be read: a rule is rules/KIND/NAME.lua in the folder, where KIND is %s",
             script->folder, part, spec_list_words(script->job, kinds.items, kinds.count));
}

void script_check_folder(Script *script) {
    struct stat status;
    if (stat(script->folder, &status) != 0 || !S_ISDIR(status.st_mode))
        job_fail(script->job, FAILURE_RULE, "there is no folder of templates at %.300s", script->folder);
    Choices kinds = script_list(script, "problems"), rules = user_entries(script, "rules");
    for (int i = 0; i < rules.count; i++) {
        const char *part = text_format(script->job, "rules/%s", rules.items[i]);
        if (!is_among(kinds, rules.items[i]) && holds_lua(script, part))
            fail_misplaced(script, part, kinds);
    }
    Choices top = rules.count ? (Choices){0} : user_entries(script, ".");
    for (int i = 0; i < top.count; i++)
        if (is_lua(top.items[i]) || (is_among(kinds, top.items[i]) && holds_lua(script, top.items[i])))
            fail_misplaced(script, top.items[i], kinds);
}
