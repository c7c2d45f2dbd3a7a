#include "io/eclipse/include_paths.h"

#include "base/text.h"

#include <dirent.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

struct mrcm_path_alias {
    const char *name, *folder;
    const mrcm_path_alias *next;
};

mrcm_status mrcm_add_path_alias(const mrcm_path_alias **aliases, mrcm_span name, mrcm_span folder, mrcm_arena *arena,
                                mrcm_error *error)
{
    mrcm_path_alias *alias;
    MRCM_NEW(arena, alias, 1, error);
    *alias = (mrcm_path_alias){mrcm_copy_text(arena, name.start, name.end - name.start, error),
                               mrcm_copy_text(arena, folder.start, folder.end - folder.start, error), *aliases};
    if (!alias->name || !alias->folder)
        return MRCM_NO_MEMORY;
    *aliases = alias;
    return MRCM_OK;
}

/* Takes a leading $ALIAS off `name`, and returns its folder, or "". */
static const char *take_alias(const mrcm_path_alias *aliases, mrcm_span *name)
{
    if (mrcm_is_empty(*name) || *name->start != '$')
        return "";
    mrcm_span word = {name->start + 1, name->start + 1};
    while (word.end < name->end && *word.end != '/' && *word.end != '\\')
        word.end++;
    for (const mrcm_path_alias *alias = aliases; alias; alias = alias->next)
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

mrcm_status mrcm_find_included_file(mrcm_span name, const mrcm_path_alias *aliases, const char *main_file,
                                    const char *including_file, mrcm_arena *arena, const char **path, mrcm_error *error)
{
    char expanded[PATH_MAX], from_main[PATH_MAX], from_here[PATH_MAX];
    const char *folder = take_alias(aliases, &name), *found = from_main;
    if (mrcm_format(expanded, sizeof expanded, "%s%.*s", folder, (int)(name.end - name.start), name.start) >= PATH_MAX)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the file name is longer than %d bytes", PATH_MAX - 1);
    if (!look_beside(main_file, expanded, from_main) && look_beside(including_file, expanded, from_here))
        found = from_here;
    *path = mrcm_copy_text(arena, found, strlen(found), error);
    return *path ? MRCM_OK : MRCM_NO_MEMORY;
}
