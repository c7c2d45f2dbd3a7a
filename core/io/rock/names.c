#include "io/rock/names.h"

#include <string.h>

enum { LONGEST_NAME = 48 };

static const char UNITS[] = "md mdarcy millidarcy darcy darcies d m2 m 2 ft frac fraction pct percent per cent in of "
                            "coordinate coord index unit1 scale1"; /* the last two are Petrel's */

/* The name's words run together, without those that are units. Empty if it is too long to be a name. */
static mrcm_span squeeze(mrcm_span name, char letters[LONGEST_NAME])
{
    mrcm_span squeezed = {letters, letters};
    if (name.end - name.start > LONGEST_NAME)
        return squeezed;
    bool is_bracketed = false;
    for (const char *at = name.start; at < name.end;) {
        mrcm_span word = {at, at};
        while (word.end < name.end && (mrcm_is_letter(*word.end) || mrcm_is_digit(*word.end)))
            word.end++;
        /* Brackets hold a unit, unless they hold what the logarithm is taken of. */
        if (!is_bracketed && mrcm_find_word(word, UNITS) < 0) {
            memcpy(letters + (squeezed.end - letters), word.start, word.end - word.start);
            squeezed.end += word.end - word.start;
        }
        if (word.end == name.end)
            break;
        is_bracketed |= strchr("([", *word.end) && mrcm_find_word(squeezed, "log ln log10") < 0;
        at = word.end + 1;
    }
    return squeezed;
}

/* Takes the first of `prefixes` that `name` starts with off it. */
static bool take_prefix(mrcm_span *name, const char *prefixes)
{
    for (mrcm_span rest = mrcm_span_of(prefixes), prefix; mrcm_next_field(&rest, ' ', &prefix);) {
        const long length = prefix.end - prefix.start;
        if (name->end - name->start >= length &&
            mrcm_find_word((mrcm_span){name->start, name->start + length}, prefixes) >= 0) {
            name->start += length;
            return true;
        }
    }
    return false;
}

static mrcm_role role_of_permeability(mrcm_span suffix)
{
    if (mrcm_is_empty(suffix) || mrcm_find_word(suffix, "x xx i h abs") >= 0)
        return MRCM_KX;
    if (mrcm_find_word(suffix, "y yy j") >= 0)
        return MRCM_KY;
    if (mrcm_find_word(suffix, "z zz k v") >= 0)
        return MRCM_KZ;
    return mrcm_find_word(suffix, "xy yx xz zx yz zy") >= 0 ? MRCM_OFF_DIAGONAL : MRCM_NO_ROLE;
}

mrcm_role mrcm_role_of(mrcm_span name)
{
    static const struct {
        const char *spellings;
        mrcm_role role;
    } roles[] = {{"porosity poro por phi phie", MRCM_POROSITY},
                 {"ntg nettogross", MRCM_NET_TO_GROSS},
                 {"actnum active", MRCM_ACTIVE},
                 {"x", MRCM_POSITION_X},
                 {"y", MRCM_POSITION_Y},
                 {"z depth", MRCM_POSITION_Z},
                 {"i", MRCM_INDEX_I},
                 {"j", MRCM_INDEX_J}};
    const int component = mrcm_find_word(name, "Permeability:0 Permeability:1 Permeability:2"); /* ParaView's CSV */
    if (component >= 0)
        return MRCM_KX + component;

    char letters[LONGEST_NAME];
    mrcm_span word = squeeze(name, letters);
    for (size_t index = 0; index < sizeof roles / sizeof *roles; index++)
        if (mrcm_find_word(word, roles[index].spellings) >= 0)
            return roles[index].role;
    take_prefix(&word, "log10 log ln");
    return take_prefix(&word, "permeability perm k") ? role_of_permeability(word) : MRCM_NO_ROLE;
}

bool mrcm_name_says_logarithm(mrcm_span name)
{
    char letters[LONGEST_NAME];
    mrcm_span word = squeeze(name, letters);
    return take_prefix(&word, "log10 log ln") && mrcm_role_of(name) <= MRCM_KZ;
}

static bool contains(const char *text, const char *word)
{
    const size_t length = strlen(word);
    for (const char *end = text + strlen(text); text + length <= end; text++)
        if (mrcm_span_is((mrcm_span){text, text + length}, word))
            return true;
    return false;
}

bool mrcm_speaks_only_of(const char *text, const char *word)
{
    return contains(text, word) && !contains(text, "perm");
}
