#include "io/rock/arrays/choice.h"

#include "base/text.h"

#include <string.h>

enum { NONE = -1, SEVERAL = -2 };

typedef struct name_list {
    const mrcm_array_name *names;
    int count;
} name_list;

static mrcm_span group_of(const mrcm_array_name *name)
{
    return (mrcm_span){name->full, name->own.start};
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
        const char *name = list.names[index].full;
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
            const char *name = list.names[index].full;
            if (!name)
                continue;
            mrcm_span bare = list.names[index].own;
            const char *unit = bare.start + strcspn(bare.start, "([");
            bare.end = unit < bare.end ? unit : bare.end;
            if (attempt == 0 ? strcmp(name, wanted) == 0
                             : mrcm_span_is(attempt == 1 ? mrcm_span_of(name) : mrcm_trim(bare), wanted))
                found = found == NONE ? index : SEVERAL;
        }
        if (found != NONE)
            return found;
    }
    int number;
    const bool is_number = mrcm_span_to_count(mrcm_span_of(wanted), &number);
    return is_number && number <= list.count && list.names[number - 1].full ? number - 1 : NONE;
}

/* The group, with its closing slash, that FileArray names; or nothing. */
static mrcm_span find_wanted_group(name_list list, const char *wanted)
{
    wanted += *wanted == '/';
    size_t length = strlen(wanted);
    length -= length > 0 && wanted[length - 1] == '/';
    for (int index = 0; index < list.count; index++) {
        const char *name = list.names[index].full;
        if (name && strncmp(name, wanted, length) == 0 && name[length] == '/')
            return (mrcm_span){name, name + length + 1};
    }
    return mrcm_span_of("");
}

static int find_role(name_list list, mrcm_span group, mrcm_role role)
{
    int found = NONE;
    for (int index = 0; index < list.count; index++) {
        const char *name = list.names[index].full;
        if (name && lies_in(name, group) && mrcm_role_of(list.names[index].own) == role)
            found = found == NONE ? index : SEVERAL;
    }
    return found;
}

/* The one array in `group` that is not already taken as a mask or a ratio. */
static int find_sole_array(name_list list, mrcm_span group, const int chosen[MRCM_PROPERTY_COUNT])
{
    int found = NONE;
    for (int index = 0; index < list.count; index++)
        if (list.names[index].full && lies_in(list.names[index].full, group) && index != chosen[MRCM_ACTIVE] &&
            index != chosen[MRCM_NET_TO_GROSS])
            found = found == NONE ? index : SEVERAL;
    return found;
}

static bool is_named_porosity(const mrcm_array_name *name)
{
    return mrcm_role_of(name->own) == MRCM_POROSITY ||
           mrcm_speaks_only_of((mrcm_span){name->full, name->own.end}, "porosity");
}

static void warn_unless_permeability(const mrcm_rock_file *rock, mrcm_span title)
{
    const char *slash = strrchr(rock->path, '/'), *file_name = slash ? slash + 1 : rock->path;
    if (mrcm_names_other_quantity(title))
        mrcm_warn(rock->monitor,
                  "%s: '%.*s' is read as permeability, since there is no other array. Set FileArray to Permeability "
                  "if that is right, or to Porosity",
                  rock->path, MRCM_EXCERPT(title));
    else if (mrcm_speaks_only_of(mrcm_span_of(file_name), "poro") ||
             mrcm_speaks_only_of(mrcm_span_of(file_name), "phi."))
        mrcm_warn(rock->monitor, "%s is read as permeability; if it holds porosity, set FileArray to Porosity",
                  rock->path);
}

static mrcm_status choose_sole_role(const mrcm_rock_file *rock, const mrcm_array_name *name, const char *asked,
                                    mrcm_role *role, mrcm_error *error)
{
    const mrcm_span title = name->own;
    const mrcm_role named = mrcm_role_of(title), wanted = mrcm_role_of(mrcm_span_of(asked));
    if (named == MRCM_OFF_DIAGONAL)
        return mrcm_fail_at(error, rock->path, 0, "'%.*s': off-diagonal permeability is not supported",
                            MRCM_EXCERPT(title));
    if (rock->for_porosity && named <= MRCM_KZ)
        return mrcm_fail_at(error, rock->path, 0, "expected porosity, found '%.*s': check PorosityFileName",
                            MRCM_EXCERPT(title));
    const bool asks_by_name = mrcm_span_is(title, asked) || strcmp(asked, "1") == 0;
    if (*asked && !asks_by_name && wanted > MRCM_POROSITY)
        return mrcm_fail_at(error, rock->path, 0,
                            "FileArray is '%s', but the file has one array: leave it empty, or set it to Porosity",
                            asked);

    if (rock->for_porosity || wanted == MRCM_POROSITY || (wanted > MRCM_KZ && is_named_porosity(name)))
        *role = MRCM_POROSITY;
    else
        *role = named == MRCM_ACTIVE && !*asked ? MRCM_ACTIVE : MRCM_KX;
    if (*role == MRCM_KX && named > MRCM_KZ && !*asked)
        warn_unless_permeability(rock, title);
    if (rock->for_porosity && mrcm_names_other_quantity(title) && mrcm_role_resembled(title) != MRCM_POROSITY)
        mrcm_warn(rock->monitor, "%s: '%.*s' is read as porosity: check PorosityFileName", rock->path,
                  MRCM_EXCERPT(title));
    return MRCM_OK;
}

mrcm_status mrcm_role_of_sole_array(const mrcm_rock_file *rock, mrcm_span title, mrcm_role *role, mrcm_error *error)
{
    return choose_sole_role(rock, &(mrcm_array_name){title.start, title}, rock->wanted, role, error);
}

void mrcm_warn_of_logarithm_in_title(const mrcm_rock_file *rock, mrcm_span title)
{
    if (rock->options->file_transform == MRCM_TRANSFORM_NONE &&
        mrcm_has_word(title, "log ln log10 logk lnk log10k logperm logarithm") && !mrcm_has_word(title, "normal well"))
        mrcm_warn(rock->monitor,
                  "%s: '%.*s' is read as it is. If it holds logarithms, set FileTransform to Exp or Pow10", rock->path,
                  MRCM_EXCERPT(title));
}

/* FileArray gives the porosity if it is named so, and otherwise an isotropic permeability. */
static void choose_around(name_list list, int wanted, int chosen[MRCM_PROPERTY_COUNT])
{
    const bool is_porosity = is_named_porosity(&list.names[wanted]);
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++) {
        int found = is_porosity || role > MRCM_KZ ? find_role(list, mrcm_span_of(""), role) : NONE;
        if (found == SEVERAL)
            found = find_role(list, group_of(&list.names[wanted]), role);
        chosen[role] = found >= 0 && found != wanted ? found : NONE;
    }
    chosen[is_porosity ? MRCM_POROSITY : MRCM_KX] = wanted;
}

static mrcm_status choose_by_name(const mrcm_rock_file *rock, name_list list, mrcm_span group,
                                  int chosen[MRCM_PROPERTY_COUNT], mrcm_error *error)
{
    for (int index = 0; index < list.count && !rock->for_porosity; index++) {
        const char *name = list.names[index].full;
        if (name && lies_in(name, group) && mrcm_role_of(list.names[index].own) == MRCM_OFF_DIAGONAL)
            return mrcm_fail_at(error, rock->path, 0, "'%s': off-diagonal permeability is not supported", name);
    }
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++) {
        chosen[role] = rock->for_porosity && role <= MRCM_KZ ? NONE : find_role(list, group, role);
        if (chosen[role] == SEVERAL)
            return fail_with_names(rock, list, "several arrays are named for the same property", error);
    }
    return MRCM_OK;
}

static mrcm_status choose(const mrcm_rock_file *rock, name_list list, int chosen[MRCM_PROPERTY_COUNT],
                          mrcm_error *error)
{
    const int wanted = *rock->wanted ? find_wanted(list, rock->wanted) : NONE;
    if (wanted >= 0) {
        choose_around(list, wanted, chosen);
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
    mrcm_role role;
    MRCM_TRY(choose_sole_role(rock, &list.names[sole], asks_for_array ? rock->wanted : "", &role, error));
    chosen[role] = sole;
    return MRCM_OK;
}

/* An array that FileArray chose another in the place of is no surprise. */
static bool may_change_answer(const mrcm_rock_file *rock, name_list list, const int chosen[MRCM_PROPERTY_COUNT],
                              mrcm_span name)
{
    const mrcm_role named = mrcm_role_of(name), role = named == MRCM_NO_ROLE ? mrcm_role_resembled(name) : named;
    if (mrcm_has_word(name, "dx dy dz") && !rock->for_porosity && rock->spacing[0] == 0.0)
        return rock->options->file_cell_size[0] == 0.0;
    if (role >= MRCM_POSITION_X || (rock->for_porosity && (role <= MRCM_KZ || role == MRCM_OFF_DIAGONAL)))
        return false;
    if (role == MRCM_POROSITY && !rock->for_porosity && *rock->options->porosity_file_name)
        return false;
    if (!*rock->wanted)
        return true;
    if (role == MRCM_KY || role == MRCM_KZ || role == MRCM_OFF_DIAGONAL)
        return chosen[MRCM_KX] >= 0 && mrcm_role_of(list.names[chosen[MRCM_KX]].own) == MRCM_KX &&
               (role == MRCM_OFF_DIAGONAL || chosen[role] < 0);
    return chosen[role] < 0;
}

mrcm_status mrcm_choose_arrays(mrcm_rock_file *rock, const mrcm_array_name *names, int count,
                               int chosen[MRCM_PROPERTY_COUNT], mrcm_error *error)
{
    const name_list list = {names, count};
    MRCM_TRY(choose(rock, list, chosen, error));
    mrcm_name_list suspects = {0};
    for (int index = 0; index < count; index++) {
        bool is_chosen = false;
        for (int role = 0; role < MRCM_PROPERTY_COUNT; role++)
            is_chosen |= chosen[role] == index;
        if (!names[index].full || is_chosen)
            continue;
        mrcm_list_name(&rock->account.passed_over, "'%s'", names[index].full);
        if (may_change_answer(rock, list, chosen, names[index].own))
            mrcm_list_name(&suspects, "'%s'", names[index].full);
    }
    if (suspects.count > 0)
        mrcm_warn(
            rock->monitor,
            "%s: %s %s passed over, but may describe the rock. Arrays are read by their names, such as Kx, Kz and "
            "Porosity; FileArray chooses one permeability for all directions, and FileCellSize gives sizes",
            rock->path, suspects.text, suspects.count > 1 ? "are" : "is");
    return MRCM_OK;
}
