#include "io/eclipse/include_paths.h"

#include "base/text.h"

#include <dirent.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

typedef struct mrcm_path_alias {
    const char *name, *folder;
    struct mrcm_path_alias *next;
} mrcm_path_alias;

mrcm_status mrcm_read_path_aliases(mrcm_deck *deck, mrcm_error *error)
{
    for (;;) {
        mrcm_span items[2];
        bool is_last;
        MRCM_TRY(mrcm_deck_read_record(deck, items, 2, &is_last, error));
        if (is_last)
            return MRCM_OK;
        mrcm_path_alias *alias;
        MRCM_NEW(deck->arena, alias, 1, error);
        alias->name = mrcm_copy_text(deck->arena, items[0].start, items[0].end - items[0].start, error);
        alias->folder = mrcm_copy_text(deck->arena, items[1].start, items[1].end - items[1].start, error);
        if (!alias->name || !alias->folder)
            return MRCM_NO_MEMORY;
        alias->next = deck->aliases;
        deck->aliases = alias;
    }
}

/* Takes a leading $ALIAS off `name`, and returns its folder, or "". */
static const char *take_alias(const mrcm_deck *deck, mrcm_span *name)
{
    if (mrcm_is_empty(*name) || *name->start != '$')
        return "";
    mrcm_span word = {name->start + 1, name->start + 1};
    while (word.end < name->end && *word.end != '/' && *word.end != '\\')
        word.end++;
    for (const mrcm_path_alias *alias = deck->aliases; alias; alias = alias->next)
        if (mrcm_span_is(word, alias->name)) {
            name->start = word.end;
            return alias->folder;
        }
    return "";
}

/* Respells the last part of `path`, which starts at `part`, as its folder has it. */
static void match_case(char *path, char *part)
{
    const char first = *part;
    *part = '\0';
    DIR *folder = opendir(part == path ? "." : path);
    *part = first;
    if (!folder)
        return;
    const mrcm_span wanted = mrcm_span_of(part);
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (mrcm_span_is(wanted, entry->d_name))
            memcpy(part, entry->d_name, wanted.end - wanted.start);
    closedir(folder);
}

/* Writes the path of `name` as seen from the folder of the file `beside`, and says whether it exists. */
static bool look_beside(const char *beside, const char *name, char path[PATH_MAX])
{
    const char *slash = *name == '/' ? NULL : strrchr(beside, '/');
    const int folder_length = slash ? (int)(slash + 1 - beside) : 0;
    if (mrcm_format(path, PATH_MAX, "%.*s%s", folder_length, beside, name) >= PATH_MAX)
        return false;
    for (char *part = path + folder_length; *part;) {
        char *end = part + strcspn(part, "/\\");
        const bool is_folder = *end != '\0';
        *end = '\0';
        if (end > part && access(path, F_OK) != 0)
            match_case(path, part);
        if (is_folder)
            *end++ = '/';
        part = end;
    }
    return access(path, F_OK) == 0;
}

mrcm_status mrcm_find_included_file(mrcm_deck *deck, mrcm_span name, const char **path, mrcm_error *error)
{
    char expanded[PATH_MAX], from_main[PATH_MAX], from_here[PATH_MAX];
    const char *folder = take_alias(deck, &name), *found = from_main;
    if (mrcm_format(expanded, sizeof expanded, "%s%.*s", folder, (int)(name.end - name.start), name.start) >= PATH_MAX)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the file name is longer than %d bytes", PATH_MAX - 1);
    if (!look_beside(deck->sources[0].file.path, expanded, from_main) &&
        look_beside(deck->source->file.path, expanded, from_here))
        found = from_here;
    *path = mrcm_copy_text(deck->arena, found, strlen(found), error);
    return *path ? MRCM_OK : MRCM_NO_MEMORY;
}
