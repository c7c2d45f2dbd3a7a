#include "io/rock/arrays/names.h"

#include <string.h>

enum { LONGEST_NAME = 48 };

/* By mrcm_stated_unit. The last of the first are Petrel's. */
static const char *const UNITS[] = {
    "frac fraction fractional dec decimal dimensionless unit units none in of per coordinate coord unit1 scale1",
    "md mdarcy millidarcy millidarcies millidarcys",
    "d darcy darcies darcys",
    "m2 m\u00b2 si",
    "% pct percent cent pu",
    "m metre metres meter meters",
    "ft foot feet",
    "cm km cm2 cm\u00b2 um2 \u00b5m2 \u00b5m\u00b2 ft2 nd ud \u00b5d"};

/* A name's words, run together without those that are a unit, a logarithm or a direction spelt out. */
typedef struct name_parts {
    char letters[LONGEST_NAME + 1];
    int length;
    char direction; /* 'h', 'v' or zero */
    mrcm_meaning meaning;
} name_parts;

static bool is_in_word(char character)
{
    return mrcm_is_letter(character) || mrcm_is_digit(character) || character & 0x80;
}

/* A per cent sign is a word. */
static bool next_word(mrcm_span *rest, mrcm_span *word)
{
    while (!mrcm_is_empty(*rest) && !is_in_word(*rest->start) && *rest->start != '%')
        rest->start++;
    if (mrcm_is_empty(*rest))
        return false;
    *word = (mrcm_span){rest->start, rest->start + 1};
    while (*word->start != '%' && word->end < rest->end && is_in_word(*word->end))
        word->end++;
    rest->start = word->end;
    return true;
}

bool mrcm_has_word(mrcm_span text, const char *words)
{
    for (mrcm_span word; next_word(&text, &word);)
        if (mrcm_find_word(word, words) >= 0)
            return true;
    return false;
}

static bool take_unit(mrcm_span word, mrcm_meaning *meaning)
{
    if (meaning->unit == MRCM_METRE && mrcm_span_is(word, "2")) {
        meaning->unit = MRCM_SQUARE_METRE;
        return true;
    }
    if (meaning->unit != MRCM_UNSTATED && mrcm_find_word(word, "s day 2") >= 0) {
        meaning->unit = MRCM_OTHER_UNIT;
        return true;
    }
    for (mrcm_stated_unit unit = MRCM_UNSTATED; unit <= MRCM_OTHER_UNIT; unit++)
        if (mrcm_find_word(word, UNITS[unit]) >= 0) {
            if (unit != MRCM_UNSTATED)
                meaning->unit = meaning->unit == MRCM_UNSTATED ? unit : MRCM_OTHER_UNIT;
            return true;
        }
    return false;
}

static bool take_logarithm(mrcm_span word, mrcm_meaning *meaning)
{
    const bool has_no_base = meaning->logarithm == MRCM_ANY_LOGARITHM;
    if (mrcm_find_word(word, "log10 lg") >= 0 || (has_no_base && mrcm_span_is(word, "10")))
        meaning->logarithm = MRCM_DECIMAL_LOGARITHM;
    else if (mrcm_find_word(word, "ln loge natural") >= 0)
        meaning->logarithm = MRCM_NATURAL_LOGARITHM;
    else if (mrcm_find_word(word, "log logarithm") < 0)
        return false;
    else if (meaning->logarithm == MRCM_NOT_LOGARITHM)
        meaning->logarithm = MRCM_ANY_LOGARITHM;
    return true;
}

/* Brackets hold a unit or a direction, unless they hold what the logarithm is taken of. */
static name_parts split_name(mrcm_span name)
{
    name_parts parts = {0};
    bool is_bracketed = false;
    const char *gap = name.start;
    for (mrcm_span word; next_word(&name, &word); gap = word.end) {
        is_bracketed |= parts.length > 0 && (memchr(gap, '(', word.start - gap) || memchr(gap, '[', word.start - gap));
        const int direction = mrcm_find_word(word, "horizontal horiz vertical vert");
        if (direction >= 0) {
            parts.direction = direction < 2 ? 'h' : 'v';
        } else if (take_logarithm(word, &parts.meaning)) {
            parts.meaning.leads_with_logarithm |= parts.length == 0;
        } else if (take_unit(word, &parts.meaning) ||
                   (is_bracketed && mrcm_find_word(word, "v m3 total effective") >= 0)) {
            continue;
        } else if (is_bracketed && mrcm_find_word(word, "x y z xx yy zz") < 0) {
            parts.meaning.has_remark = true;
        } else {
            memcpy(parts.letters + parts.length, word.start, word.end - word.start);
            parts.length += (int)(word.end - word.start);
        }
    }
    return parts;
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

/* KLOGH and KLOGV come from well logs, and are no logarithms. */
static mrcm_role role_of_permeability(mrcm_span suffix)
{
    if (mrcm_is_empty(suffix) || mrcm_find_word(suffix, "x xx i h abs logh") >= 0)
        return MRCM_KX;
    if (mrcm_find_word(suffix, "y yy j") >= 0)
        return MRCM_KY;
    if (mrcm_find_word(suffix, "z zz k v logv") >= 0)
        return MRCM_KZ;
    return mrcm_find_word(suffix, "xy yx xz zx yz zy") >= 0 ? MRCM_OFF_DIAGONAL : MRCM_NO_ROLE;
}

mrcm_meaning mrcm_meaning_of(mrcm_span name)
{
    static const char *const spellings[MRCM_NO_ROLE] = {
        [MRCM_POROSITY] = "porosity poro por phi phie phit",
        [MRCM_NET_TO_GROSS] = "ntg nettogross netgross ng",
        [MRCM_ACTIVE] = "actnum active",
        [MRCM_POSITION_X] = "x xutme easting xcoord xc xcenter xcentre points0",
        [MRCM_POSITION_Y] = "y yutmn northing ycoord yc ycenter ycentre points1",
        [MRCM_POSITION_Z] = "z depth ztvdss tvdss tvd zcoord zc zcenter zcentre points2",
        [MRCM_INDEX_I] = "i ix iindex xindex icell",
        [MRCM_INDEX_J] = "j jy iy jindex yindex jcell",
        [MRCM_INDEX_K] = "iz kindex zindex kcell"};
    const int component = mrcm_find_word(name, "Permeability:0 Permeability:1 Permeability:2"); /* ParaView's CSV */
    if (component >= 0 || name.end - name.start > LONGEST_NAME)
        return (mrcm_meaning){.role = component >= 0 ? MRCM_KX + component : MRCM_NO_ROLE};

    name_parts parts = split_name(name);
    mrcm_meaning meaning = parts.meaning;
    mrcm_span word = {parts.letters, parts.letters + parts.length};
    for (meaning.role = MRCM_POROSITY; meaning.role < MRCM_NO_ROLE; meaning.role++)
        if (spellings[meaning.role] && meaning.logarithm == MRCM_NOT_LOGARITHM &&
            mrcm_find_word(word, spellings[meaning.role]) >= 0)
            return meaning;
    if (take_prefix(&word, "log10 log ln"))
        meaning.leads_with_logarithm = take_logarithm((mrcm_span){parts.letters, word.start}, &meaning);
    if (take_prefix(&word, "permeability perm k"))
        meaning.role = role_of_permeability(
            mrcm_is_empty(word) && parts.direction ? (mrcm_span){&parts.direction, &parts.direction + 1} : word);
    return meaning;
}

mrcm_meaning mrcm_meaning_with_unit(mrcm_span name, mrcm_span unit)
{
    mrcm_meaning meaning = mrcm_meaning_of(name);
    const mrcm_meaning stated = mrcm_meaning_of(unit);
    if (meaning.unit == MRCM_UNSTATED)
        meaning.unit = stated.unit;
    if (meaning.logarithm == MRCM_NOT_LOGARITHM)
        meaning.logarithm = stated.logarithm;
    return meaning;
}

mrcm_role mrcm_role_of(mrcm_span name)
{
    return mrcm_meaning_of(name).role;
}

static bool contains(mrcm_span text, const char *word)
{
    for (const long length = (long)strlen(word); text.end - text.start >= length; text.start++)
        if (mrcm_span_is((mrcm_span){text.start, text.start + length}, word))
            return true;
    return false;
}

mrcm_role mrcm_role_resembled(mrcm_span name)
{
    if (mrcm_has_word(name, "std sd stdev stddev var variance err error rel relative"))
        return MRCM_NO_ROLE;
    if (mrcm_has_word(name, "kv kz kvkh kzkx anisotropy multx multy multz tranx trany tranz"))
        return MRCM_KZ;
    if (contains(name, "perm") || mrcm_has_word(name, "k kx ky kh klog keff logk lnk"))
        return MRCM_KX;
    if (contains(name, "poro") || mrcm_has_word(name, "por phi phie phit phif porv multpv"))
        return MRCM_POROSITY;
    if (mrcm_has_word(name, "ntg net"))
        return MRCM_NET_TO_GROSS;
    return mrcm_has_word(name, "actnum active inactive mask") ? MRCM_ACTIVE : MRCM_NO_ROLE;
}

bool mrcm_names_other_quantity(mrcm_span name)
{
    const mrcm_role resembled = mrcm_role_resembled(name);
    if (resembled != MRCM_NO_ROLE)
        return resembled != MRCM_KX;
    return mrcm_has_word(name, "pressure saturation sw swat soil facies satnum fipnum depth tops elevation "
                               "thickness temperature head conductivity transmissivity tortuosity vsh");
}

bool mrcm_speaks_only_of(mrcm_span text, const char *word)
{
    return contains(text, word) && !contains(text, "perm");
}
