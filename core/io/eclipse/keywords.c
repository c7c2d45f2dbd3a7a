#include "io/eclipse/keywords.h"

#include <string.h>

static const char READ[] = "DIMENS SPECGRID DX DY DZ DXV DYV DZV TOPS DEPTHZ COORD ZCORN PERMX PERMY PERMZ PORO NTG "
                           "ACTNUM BOX ENDBOX EQUALS COPY ADD MULTIPLY MINVALUE MAXVALUE INCLUDE PATHS GRIDUNIT METRIC "
                           "FIELD LAB SWOF SWFN SOF2 SOF3 RUNSPEC GRID EDIT PROPS";

static const char CHANGING_FLOW[] =
    "MULTX MULTY MULTZ MULTX- MULTY- MULTZ- MULTR MULTR- MULTTHT MULTTHT- MULTPV MULTFLT MULTREGT MULTREGP TRANX TRANY "
    "TRANZ TRANR TRANTHT PORV DEPTH NNC NNCGEN EDITNNC EDITNNCR MINPV MINPVV MINPORV DZNET OPERATE OPERATER EQUALREG "
    "ADDREG MULTIREG COPYREG COPYBOX ADDZCORN EQLZCORN CARFIN RADFIN RADFIN4 REFINE COARSEN AQUNUM AQUCON AQUANCON "
    "DUALPORO DUALPERM RADIAL SPIDER PERMR PERMTHT PERMAVE NINEPOIN GDFILE PETGRID IMPORT THPRESFT";

/* FAULTS and the regions only name cells for other keywords. PINCH bridges cells of no thickness, and a grid with such
 * cells is reported as uneven. */
static const char HARMLESS[] =
    "RUNSPEC GRID EDIT ENDBOX ECHO NOECHO INIT GRIDFILE NOGGF NEWTRAN OLDTRAN OLDTRANR MAPAXES MAPUNITS GDORIENT "
    "COORDSYS RPTGRID RPTGRIDL RPTINIT MESSAGES NOWARN WARN DEBUG EXTRAPMS COLUMNS FILEUNIT FORMFEED SKIP300 ENDSKIP "
    "FAULTS PINCH PINCHREG PINCHNUM PINCHOUT PINCHXY NOPINCH FLUXNUM MULTNUM OPERNUM FIPNUM SATNUM PVTNUM EQLNUM "
    "ROCKNUM ISOLNUM DUMPFLUX BOUNDARY THCONR THCROCK THCOIL THCGAS THCWATER HEATCR HEATCRT METRIC FIELD LAB PVT-M";

static const char CHANGING_CURVES[] = "ENDSCALE SCALECRS ENPTVD ENKRVD ENPCVD SWATINIT SATOPTS EHYSTR EHYSTRR HYSTCHCK "
                                      "JFUNC JFUNCR VE SWOFLET GAS SGOF SLGOF SGFN SGWFN POLYMER SURFACT LOWSALT";

/* Each may have an I before it, for imbibition, and a direction after it. */
static const char END_POINTS[] = "SWL SWLPC SWCR SWU SOWCR KRW KRWR KRO KRORW PCW KRNUM IMBNUM";

static const char MULTIPLIERS_AND_REGIONS[] = "MULTX MULTY MULTZ MULTX- MULTY- MULTZ- MULTPV FLUXNUM MULTNUM OPERNUM "
                                              "FIPNUM SATNUM PVTNUM EQLNUM ROCKNUM ENDNUM IMBNUM MISCNUM";

static const char CELL_ARRAYS[] =
    "TRANX TRANY TRANZ PORV DEPTH MINPVV SWATINIT SWAT SOIL SGAS PRESSURE RS RV PBUB PDEW "
    "TEMPI SALT SPOLY SGL SGCR SGU SOGCR KRG KRGR KRORG PCG";

static bool is_among(mrcm_span word, const char *keywords)
{
    return mrcm_find_word(mrcm_keyword_letters(word), keywords) >= 0;
}

bool mrcm_keyword_is_read(mrcm_span word)
{
    return is_among(word, READ);
}

static bool differ_by_a_slip(mrcm_span typed, mrcm_span meant)
{
    while (!mrcm_is_empty(typed) && !mrcm_is_empty(meant) && mrcm_upper(*typed.start) == *meant.start)
        typed.start++, meant.start++;
    while (!mrcm_is_empty(typed) && !mrcm_is_empty(meant) && mrcm_upper(typed.end[-1]) == meant.end[-1])
        typed.end--, meant.end--;
    const long extra = typed.end - typed.start, missing = meant.end - meant.start;
    if (extra == 2 && missing == 2)
        return mrcm_upper(typed.start[0]) == meant.start[1] && mrcm_upper(typed.start[1]) == meant.start[0];
    return extra <= 1 && missing <= 1;
}

bool mrcm_keyword_is_misspelt(mrcm_span word)
{
    if (mrcm_keyword_is_read(word) || mrcm_keyword_is_harmless(word))
        return false;
    for (mrcm_span rest = mrcm_span_of(READ), known; mrcm_next_field(&rest, ' ', &known);)
        if (known.end - known.start > 3 && *known.start != 'S' && differ_by_a_slip(word, known)) /* SGOF is no slip */
            return true;
    return false;
}

bool mrcm_keyword_changes_flow(mrcm_span word)
{
    return is_among(word, CHANGING_FLOW);
}

bool mrcm_keyword_is_harmless(mrcm_span word)
{
    return is_among(word, HARMLESS);
}

static bool is_end_point(mrcm_span word)
{
    if (word.end - word.start < 3)
        return false;
    word.end -= word.end[-1] == '-';
    word.end -= mrcm_upper(word.end[-1]) >= 'X';
    return is_among(word, END_POINTS) ||
           (mrcm_upper(*word.start) == 'I' && is_among((mrcm_span){word.start + 1, word.end}, END_POINTS));
}

bool mrcm_keyword_changes_curves(mrcm_span word)
{
    return is_among(word, CHANGING_CURVES) || is_end_point(word);
}

static bool starts_with(mrcm_span word, const char *stem)
{
    return word.end - word.start > (long)strlen(stem) &&
           mrcm_span_is((mrcm_span){word.start, word.start + strlen(stem)}, stem);
}

bool mrcm_keyword_defaults_to_one(mrcm_span word)
{
    return is_among(word, MULTIPLIERS_AND_REGIONS);
}

bool mrcm_keyword_is_cell_array(mrcm_span word)
{
    return is_among(word, CELL_ARRAYS) || is_among(word, MULTIPLIERS_AND_REGIONS) || is_end_point(word) ||
           starts_with(word, "WORK") || starts_with(word, "TBLK") ||
           (starts_with(word, "FIP") && !is_among(word, "FIPSEP FIPOWG"));
}

bool mrcm_keyword_has_worded_record(mrcm_span word)
{
    return is_among(word, "RPTGRID RPTGRIDL RPTINIT RPTPROPS RPTREGS RPTSOL RPTRST GDORIENT MAPUNITS FILEUNIT");
}

bool mrcm_keyword_has_list_of_records(mrcm_span word)
{
    return is_among(word, "ADD ADDREG COPY COPYBOX COPYREG EQUALREG EQUALS FAULTS MAXVALUE MINVALUE MULTFLT MULTIPLY "
                          "MULTIREG OPERATE OPERATER");
}
