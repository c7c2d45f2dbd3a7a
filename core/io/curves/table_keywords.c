#include "io/curves/table_keywords.h"

#define COLUMN(text, values, direction)                                                                                \
    {                                                                                                                  \
        .name = (text), .range = MRCM_##values, .trend = MRCM_##direction                                              \
    }
#define NEEDED(text, values)                                                                                           \
    {                                                                                                                  \
        .name = (text), .range = MRCM_##values                                                                         \
    }
#define OR_ELSE(text, values, value, in)                                                                               \
    {                                                                                                                  \
        .name = (text), .range = MRCM_##values, .has_default = true, .by_default = (value), .unit = MRCM_##in          \
    }
#define WORD(text, choices)                                                                                            \
    {                                                                                                                  \
        .name = (text), .has_default = true, .words = (choices)                                                        \
    }
#define UNUSED                                                                                                         \
    {                                                                                                                  \
        .has_default = true                                                                                            \
    }

#define SW COLUMN("Sw", FRACTION, RISES)
#define KRW COLUMN("krw", NOT_NEGATIVE, NEVER_FALLS)
#define PC COLUMN("Pc", ANY_NUMBER, NEVER_RISES)
#define SO_AND_KRO COLUMN("So", FRACTION, RISES), COLUMN("kro", NOT_NEGATIVE, NEVER_FALLS)

static const mrcm_table_keyword KEYWORDS[] = {
    {"SWOF", MRCM_TABLE_SWOF, true, 4, {SW, KRW, COLUMN("kro", NOT_NEGATIVE, NEVER_RISES), PC}},
    {"SWFN", MRCM_TABLE_SWFN, true, 3, {SW, KRW, PC}},
    {"SOF2", MRCM_TABLE_SOF2, true, 2, {SO_AND_KRO}},
    {"SOF3", MRCM_TABLE_SOF2, true, 3, {SO_AND_KRO, UNUSED}},
    {"PVDO",
     MRCM_TABLE_PVDO,
     true,
     3,
     {COLUMN("the pressure", ANY_NUMBER, RISES), COLUMN("Bo", POSITIVE, NEVER_RISES),
      COLUMN("the viscosity", POSITIVE, ANY_TREND)}},
    {"PVTW",
     MRCM_TABLE_PVTW,
     false,
     5,
     {NEEDED("the reference pressure", ANY_NUMBER), OR_ELSE("Bw", POSITIVE, 1.0, NO_UNIT),
      OR_ELSE("the compressibility", NOT_NEGATIVE, 4e-5, PER_BAR), OR_ELSE("the viscosity", POSITIVE, 0.5, NO_UNIT),
      OR_ELSE("the viscosibility", ANY_NUMBER, 0.0, NO_UNIT)}},
    {"PVCDO",
     MRCM_TABLE_PVCDO,
     false,
     5,
     {NEEDED("the reference pressure", ANY_NUMBER), OR_ELSE("Bo", POSITIVE, 1.0, NO_UNIT),
      NEEDED("the compressibility", NOT_NEGATIVE), NEEDED("the viscosity", POSITIVE),
      OR_ELSE("the viscosibility", ANY_NUMBER, 0.0, NO_UNIT)}},
    {"DENSITY",
     MRCM_TABLE_DENSITY,
     false,
     3,
     {OR_ELSE("oil's density", NOT_NEGATIVE, 600.0, IN_KG_PER_M3),
      OR_ELSE("water's density", NOT_NEGATIVE, 999.014, IN_KG_PER_M3), UNUSED}},
    {"GRAVITY",
     MRCM_TABLE_DENSITY,
     false,
     3,
     {OR_ELSE("oil's API gravity", NOT_NEGATIVE, 45.5, NO_UNIT),
      OR_ELSE("water's specific gravity", NOT_NEGATIVE, 1.0, NO_UNIT), UNUSED}},
    {"ROCK",
     MRCM_TABLE_ROCK,
     false,
     6,
     {OR_ELSE("the reference pressure", ANY_NUMBER, 1.0132, IN_BAR),
      OR_ELSE("the compressibility", NOT_NEGATIVE, 0.0, NO_UNIT), UNUSED, UNUSED, UNUSED, UNUSED}},
    {"EQUIL",
     MRCM_TABLE_EQUIL,
     false,
     12,
     {OR_ELSE("the datum's depth", ANY_NUMBER, 0.0, NO_UNIT), NEEDED("the datum's pressure", ANY_NUMBER),
      OR_ELSE("the contact's depth", ANY_NUMBER, 0.0, NO_UNIT), OR_ELSE("the contact's Pc", ANY_NUMBER, 0.0, NO_UNIT),
      UNUSED, UNUSED, UNUSED, UNUSED, OR_ELSE("the accuracy", SMALL_INTEGER, -5.0, NO_UNIT), UNUSED, UNUSED, UNUSED}},
    {"SCALECRS", MRCM_TABLE_SCALECRS, false, 1, {WORD("the choice", "NO YES")}},
    {"TOLCRIT", MRCM_TABLE_TOLCRIT, false, 1, {OR_ELSE("the tolerance", FRACTION, 1e-6, NO_UNIT)}},
    {"JFUNC",
     MRCM_TABLE_JFUNC,
     false,
     6,
     {WORD("the phase", "BOTH WATER GAS"), OR_ELSE("the oil-water tension", NOT_NEGATIVE, 0.0, NO_UNIT), UNUSED,
      OR_ELSE("the power of porosity", NOT_NEGATIVE, 0.5, NO_UNIT),
      OR_ELSE("the power of permeability", NOT_NEGATIVE, 0.5, NO_UNIT), WORD("the direction", "XY X Y Z")}},
    {"PPCWMAX",
     MRCM_TABLE_PPCWMAX,
     false,
     2,
     {OR_ELSE("the greatest Pc", POSITIVE, 1e20, NO_UNIT), WORD("the choice", "NO YES")}},
};

const mrcm_table_keyword *mrcm_find_table_keyword(mrcm_span name)
{
    for (size_t index = 0; index < sizeof KEYWORDS / sizeof *KEYWORDS; index++)
        if (mrcm_span_is(name, KEYWORDS[index].name))
            return &KEYWORDS[index];
    return NULL;
}

const mrcm_table_keyword *mrcm_table_keyword_of(mrcm_table_kind kind)
{
    const mrcm_table_keyword *keyword = KEYWORDS;
    while (keyword->kind != kind)
        keyword++;
    return keyword;
}
