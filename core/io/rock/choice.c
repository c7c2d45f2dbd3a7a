/* Which of a file's columns or data sets gives which property. */
#include "io/rock/file.h"

#include "base/text.h"

#include <string.h>

enum { NONE = -1, SEVERAL = -2 };

typedef struct name_list {
    const char *const *names;
    int count;
} name_list;

/* A data set's own name, without its groups. A column's name has slashes only in its unit. */
static mrcm_span last_part(const char *name)
{
    const char *slash = memrchr(name, '/', strcspn(name, "(["));
    return mrcm_span_of(slash ? slash + 1 : name);
}

static mrcm_span group_of(const char *name)
{
    return (mrcm_span){name, last_part(name).start};
}

static bool lies_in(const char *name, mrcm_span group)
{
    return strncmp(name, group.start, group.end - group.start) == 0;
}

static mrcm_status fail_with_names(const mrcm_rock_file *rock, name_list list, const char *problem, mrcm_error *error)
{
    char text[400] = "";
    size_t length = 0;
    for (int index = 0; index < list.count; index++) {
        const char *name = list.names[index];
        if (!name)
            continue;
        if (length + strlen(name) + 16 > sizeof text) {
            mrcm_format(text + length, sizeof text - length, " ...");
            break;
        }
        length += mrcm_format(text + length, sizeof text - length, "%s'%s'", length > 0 ? ", " : "", name);
    }
    return mrcm_fail_at(error, rock->path, 0, "%s; the file has %s: %s", problem, length > 0 ? text : "no arrays",
                        rock->for_porosity ? "name one of them Porosity" : "set FileArray to one of these");
}

/* By its exact name, then in any case, then without its groups or unit, then by its number. */
static int find_wanted(name_list list, const char *wanted)
{
    wanted += *wanted == '/';
    for (int attempt = 0; attempt < 3; attempt++) {
        int found = NONE;
        for (int index = 0; index < list.count; index++) {
            const char *name = list.names[index];
            if (!name)
                continue;
            mrcm_span bare = last_part(name);
            bare.end = bare.start + strcspn(bare.start, "([");
            if (attempt == 0 ? strcmp(name, wanted) == 0
                             : mrcm_span_is(attempt == 1 ? mrcm_span_of(name) : mrcm_trim(bare), wanted))
                found = found == NONE ? index : SEVERAL;
        }
        if (found != NONE)
            return found;
    }
    int number;
    const bool is_number = mrcm_span_to_count(mrcm_span_of(wanted), &number);
    return is_number && number <= list.count && list.names[number - 1] ? number - 1 : NONE;
}

/* The group, with its closing slash, that FileArray names; or nothing. */
static mrcm_span find_wanted_group(name_list list, const char *wanted)
{
    wanted += *wanted == '/';
    size_t length = strlen(wanted);
    length -= length > 0 && wanted[length - 1] == '/';
    for (int index = 0; index < list.count; index++) {
        const char *name = list.names[index];
        if (name && strncmp(name, wanted, length) == 0 && name[length] == '/')
            return (mrcm_span){name, name + length + 1};
    }
    return mrcm_span_of("");
}

static int find_role(name_list list, mrcm_span group, mrcm_role role)
{
    int found = NONE;
    for (int index = 0; index < list.count; index++) {
        const char *name = list.names[index];
        if (name && lies_in(name, group) && mrcm_role_of(last_part(name)) == role)
            found = found == NONE ? index : SEVERAL;
    }
    return found;
}

/* The one array in `group` that is not already taken as a mask or a ratio. */
static int find_sole_array(name_list list, mrcm_span group, const int chosen[MRCM_PROPERTY_COUNT])
{
    int found = NONE;
    for (int index = 0; index < list.count; index++)
        if (list.names[index] && lies_in(list.names[index], group) && index != chosen[MRCM_ACTIVE] &&
            index != chosen[MRCM_NET_TO_GROSS])
            found = found == NONE ? index : SEVERAL;
    return found;
}

static bool is_named_porosity(const char *name)
{
    return mrcm_role_of(last_part(name)) == MRCM_POROSITY || mrcm_speaks_only_of(name, "porosity");
}

mrcm_status mrcm_role_of_sole_array(const mrcm_rock_file *rock, const char *title, mrcm_role *role, mrcm_error *error)
{
    const mrcm_role named = mrcm_role_of(last_part(title)), wanted = mrcm_role_of(mrcm_span_of(rock->wanted));
    if (named == MRCM_OFF_DIAGONAL)
        return mrcm_fail_at(error, rock->path, 0, "'%s': off-diagonal permeability is not supported", title);
    if (rock->for_porosity && named <= MRCM_KZ)
        return mrcm_fail_at(error, rock->path, 0, "expected porosity, found '%s': check PorosityFileName", title);
    const bool asks_by_name = mrcm_span_is(mrcm_span_of(title), rock->wanted) || strcmp(rock->wanted, "1") == 0;
    if (*rock->wanted && !asks_by_name && wanted > MRCM_POROSITY)
        return mrcm_fail_at(error, rock->path, 0,
                            "FileArray is '%s', but the file has one array: leave it empty, or set it to Porosity",
                            rock->wanted);

    if (rock->for_porosity || wanted == MRCM_POROSITY || (wanted > MRCM_KZ && is_named_porosity(title)))
        *role = MRCM_POROSITY;
    else
        *role = named == MRCM_ACTIVE && !*rock->wanted ? MRCM_ACTIVE : MRCM_KX;

    const char *file_name = last_part(rock->path).start;
    if (*role == MRCM_KX && named > MRCM_KZ && !*rock->wanted &&
        (mrcm_speaks_only_of(file_name, "poro") || mrcm_speaks_only_of(file_name, "phi.")))
        mrcm_warn(rock->monitor, "%s is read as permeability; if it holds porosity, set FileArray to Porosity",
                  rock->path);
    return MRCM_OK;
}

/* FileArray gives the porosity if it is named so, and otherwise an isotropic permeability. */
static void choose_around(const mrcm_rock_file *rock, name_list list, int wanted, int chosen[MRCM_PROPERTY_COUNT])
{
    const bool is_porosity = is_named_porosity(list.names[wanted]);
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++) {
        int found = is_porosity || role > MRCM_KZ ? find_role(list, mrcm_span_of(""), role) : NONE;
        if (found == SEVERAL)
            found = find_role(list, group_of(list.names[wanted]), role);
        if (found == SEVERAL && role == MRCM_POROSITY && !is_porosity)
            mrcm_warn(rock->monitor, "%s has several arrays of porosity, so none is read", rock->path);
        chosen[role] = found >= 0 && found != wanted ? found : NONE;
    }
    chosen[is_porosity ? MRCM_POROSITY : MRCM_KX] = wanted;
}

static mrcm_status choose_by_name(const mrcm_rock_file *rock, name_list list, mrcm_span group,
                                  int chosen[MRCM_PROPERTY_COUNT], mrcm_error *error)
{
    for (int index = 0; index < list.count && !rock->for_porosity; index++) {
        const char *name = list.names[index];
        if (name && lies_in(name, group) && mrcm_role_of(last_part(name)) == MRCM_OFF_DIAGONAL)
            return mrcm_fail_at(error, rock->path, 0, "'%s': off-diagonal permeability is not supported", name);
    }
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++) {
        chosen[role] = rock->for_porosity && role <= MRCM_KZ ? NONE : find_role(list, group, role);
        if (chosen[role] == SEVERAL)
            return fail_with_names(rock, list, "several arrays are named for the same property", error);
    }
    return MRCM_OK;
}

mrcm_status mrcm_choose_arrays(const mrcm_rock_file *rock, const char *const *names, int count,
                               int chosen[MRCM_PROPERTY_COUNT], mrcm_error *error)
{
    const name_list list = {names, count};
    const int wanted = *rock->wanted ? find_wanted(list, rock->wanted) : NONE;
    if (wanted >= 0) {
        choose_around(rock, list, wanted, chosen);
        return MRCM_OK;
    }
    const mrcm_span group = find_wanted_group(list, rock->wanted);
    const bool asks_for_array = *rock->wanted && mrcm_is_empty(group);
    MRCM_TRY(choose_by_name(rock, list, group, chosen, error));
    bool has_rock = false;
    for (int role = 0; role <= MRCM_POROSITY; role++)
        has_rock |= chosen[role] >= 0;
    const mrcm_role wanted_role = mrcm_role_of(mrcm_span_of(rock->wanted));
    if (has_rock && (!asks_for_array || (wanted_role <= MRCM_POROSITY && chosen[wanted_role] >= 0)))
        return MRCM_OK;

    const int sole = find_sole_array(list, group, chosen);
    if (sole < 0 || has_rock || (asks_for_array && wanted_role > MRCM_POROSITY)) {
        char problem[128];
        mrcm_format(problem, sizeof problem, "expected one array named '%.*s'",
                    MRCM_EXCERPT(mrcm_span_of(asks_for_array       ? rock->wanted
                                              : rock->for_porosity ? "Porosity"
                                                                   : "Permeability")));
        return fail_with_names(rock, list, problem, error);
    }
    mrcm_rock_file asked = *rock;
    asked.wanted = asks_for_array ? rock->wanted : "";
    mrcm_role role;
    MRCM_TRY(mrcm_role_of_sole_array(&asked, names[sole], &role, error));
    chosen[role] = sole;
    return MRCM_OK;
}
