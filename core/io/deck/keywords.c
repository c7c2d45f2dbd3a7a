#include "io/deck/keywords.h"

#include "io/deck/aquifers.h"
#include "io/deck/fluids.h"
#include "io/deck/runspec.h"
#include "io/deck/schedule/connections.h"
#include "io/deck/schedule/controls.h"
#include "io/deck/schedule/segments.h"
#include "io/deck/schedule/wells.h"
#include "io/grid/sections.h"

static mrcm_status read_for_grid(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    (void)items;
    return mrcm_read_grid_keyword(&file->grid, error);
}

/* clang-format off */
#define USE(shape, from, to, reader, names) {names, MRCM_USED, MRCM_##shape, MRCM_##from, MRCM_##to, .read = (reader)}
#define USE_LIST(items, from, to, reader, names) \
    {names, MRCM_USED, MRCM_RECORD_LIST, MRCM_##from, MRCM_##to, items, .read = (reader)}
#define FOR_WELLS(items, reader, names) \
    {names, MRCM_USED, MRCM_RECORD_LIST, MRCM_SCHEDULE, MRCM_SCHEDULE, items, .read_for_well = (reader)}
#define IGNORE(shape, names) {names, MRCM_IGNORED, .form = MRCM_##shape}
#define NOT_MODELLED(how, subject, names) {names, MRCM_##how, MRCM_ANY_RECORDS, .reason = subject " not modelled"}
#define BLOCK(subject, closing, names) \
    {names, MRCM_REFUSED, MRCM_BLOCK, .reason = subject " not modelled", .end = (closing)}
/* clang-format on */

static const mrcm_keyword_rule RULES[] = {
    USE(OWN_FORM, RUNSPEC, SCHEDULE, NULL,
        "RUNSPEC GRID EDIT PROPS REGIONS SOLUTION SUMMARY SCHEDULE INCLUDE PATHS ENDINC SKIP SKIP100 ENDSKIP END"),
    USE(OWN_FORM, RUNSPEC, RUNSPEC, read_for_grid, "METRIC FIELD LAB"),
    USE(OWN_FORM, RUNSPEC, EDIT, mrcm_read_switch, "OIL WATER NOGRAV"),
    USE(ONE_RECORD, RUNSPEC, SOLUTION, mrcm_read_start, "START"),
    USE(ONE_RECORD, RUNSPEC, EDIT, mrcm_read_tabdims, "TABDIMS"),
    USE(ONE_RECORD, RUNSPEC, EDIT, mrcm_read_eqldims, "EQLDIMS"),
    USE(ONE_RECORD, RUNSPEC, EDIT, mrcm_read_aqudims, "AQUDIMS"),
    USE(ONE_RECORD, RUNSPEC, PROPS, mrcm_read_endscale, "ENDSCALE"),
    USE(ONE_RECORD, RUNSPEC, PROPS, mrcm_read_satopts, "SATOPTS"),
    USE(ONE_RECORD, RUNSPEC, SOLUTION, mrcm_read_eqlopts, "EQLOPTS"),
    USE(ONE_RECORD, RUNSPEC, PROPS, mrcm_read_rockopts, "ROCKOPTS"),
    USE(OWN_FORM, RUNSPEC, EDIT, read_for_grid,
        "DIMENS SPECGRID GRIDOPTS COORD ZCORN DX DY DZ DXV DYV DZV TOPS DEPTHZ GDFILE GRIDUNIT MAPAXES MAPUNITS PERMX "
        "PERMY PERMZ PORO NTG ACTNUM MULTPV MULTREGP MINPV MINPORV MINPVV PORV DEPTH NEWTRAN OLDTRAN OLDTRANR MULTX "
        "MULTY MULTZ MULTX- MULTY- MULTZ- FAULTS MULTFLT MULTREGT TRANX TRANY TRANZ PINCH PINCHOUT NNC EDITNNC "
        "EDITNNCR NONNC"),
    USE(CELL_ARRAY, GRID, SOLUTION, read_for_grid,
        "BOX ENDBOX EQUALS COPY ADD MULTIPLY MINVALUE MAXVALUE COPYBOX OPERATE OPERATER EQUALREG ADDREG MULTIREG "
        "COPYREG IMPORT FLUXNUM MULTNUM OPERNUM WORK* SATNUM PVTNUM EQLNUM ROCKNUM SWL SWCR SWU SOWCR KRW KRO KRWR "
        "KRORW PCW SWATINIT PRESSURE SWAT SOIL"),
    USE(OWN_FORM, GRID, REGIONS, mrcm_read_deck_table, "SWOF SWFN SOF2 SOF3 TOLCRIT"),
    USE(OWN_FORM, GRID, SOLUTION, mrcm_read_deck_table,
        "EQUIL PVTW PVCDO PVDO DENSITY GRAVITY ROCK SCALECRS JFUNC PPCWMAX"),
    USE_LIST(9, GRID, SOLUTION, mrcm_read_aqufetp, "AQUFETP"),
    USE_LIST(13, GRID, SOLUTION, mrcm_read_aquct, "AQUCT"),
    USE(OWN_FORM, GRID, SOLUTION, mrcm_read_aqutab, "AQUTAB"),
    USE_LIST(11, GRID, SOLUTION, mrcm_read_aquancon, "AQUANCON"),
    USE(OWN_FORM, SCHEDULE, SCHEDULE, mrcm_read_times, "TSTEP TIME"),
    USE_LIST(4, SCHEDULE, SCHEDULE, mrcm_read_date, "DATES"),
    USE_LIST(17, SCHEDULE, SCHEDULE, mrcm_read_welspecs, "WELSPECS"),
    USE(ONE_RECORD, SCHEDULE, SCHEDULE, mrcm_read_welsegs, "WELSEGS"),
    USE(ONE_RECORD, SCHEDULE, SCHEDULE, mrcm_read_compsegs, "COMPSEGS"),
    USE(OWN_FORM, SCHEDULE, SCHEDULE, mrcm_read_wlist, "WLIST"),
    USE_LIST(2, SCHEDULE, SCHEDULE, mrcm_read_gruptree, "GRUPTREE"),
    USE_LIST(3, SCHEDULE, SCHEDULE, mrcm_read_gefac, "GEFAC"),
    USE(ONE_RECORD, SCHEDULE, SCHEDULE, mrcm_read_whistctl, "WHISTCTL"),
    USE(ONE_RECORD, SCHEDULE, SCHEDULE, mrcm_read_fbhpdef, "FBHPDEF"),
    FOR_WELLS(14, mrcm_read_compdat, "COMPDAT"),
    FOR_WELLS(2, mrcm_read_compord, "COMPORD"),
    FOR_WELLS(6, mrcm_read_complump, "COMPLUMP"),
    FOR_WELLS(7, mrcm_read_welopen, "WELOPEN"),
    FOR_WELLS(7, mrcm_read_wpimult, "WPIMULT"),
    FOR_WELLS(20, mrcm_read_wconprod, "WCONPROD"),
    FOR_WELLS(12, mrcm_read_wconhist, "WCONHIST"),
    FOR_WELLS(15, mrcm_read_wconinje, "WCONINJE"),
    FOR_WELLS(12, mrcm_read_wconinjh, "WCONINJH"),
    FOR_WELLS(4, mrcm_read_target, "WELTARG WELCNTL WTMULT"),
    FOR_WELLS(3, mrcm_read_wefac, "WEFAC"),
    FOR_WELLS(16, mrcm_read_wecon, "WECON"),
    FOR_WELLS(5, mrcm_read_wtest, "WTEST"),

    /* Sizes, output and the simulator's numerics. */
    IGNORE(
        OWN_FORM,
        "TITLE ECHO NOECHO WARN NOWARN NOWARNEP UNIFIN UNIFOUT UNIFOUTS UNIFSAVE MULTIN MULTOUT MULTOUTS FMTIN FMTOUT "
        "INIT NOGGF INSPEC NOINSPEC RSSPEC NORSSPEC MONITOR NOMONITO FILLEPS DUMPFLUX FORMFEED RPTRUNSP RPTISOL "
        "RPTONLY RPTONLYO RPTSMRY SUMTHIN RUNSUM EXCEL SEPARATE NOSIM SIMULATE SKIPREST SKIP300 BLACKOIL CART IMPLICIT "
        "FULLIMP IMPES DIMPES DIMPLICT AITS AITSOFF NOCASC BIGMODEL NOHYST NOPINCH FIPOWG ENDFIN ENDACTIO "
        "WELLDIMS REGDIMS FAULTDIM SMRYDIMS VFPPDIMS VFPIDIMS WSEGDIMS PIMTDIMS ACTDIMS ACTPARAM UDQDIMS UDQPARAM "
        "UDADIMS UDTDIMS BPIDIMS PINTDIMS PEDIMS DISPDIMS DYNRDIMS GDIMS HMDIMS RIVRDIMS SCDPDIMS SOLVDIMS AJGRADNT "
        "UNCODHMD FMTHMD RPTCPL SAMG DOMAINS FLUXREG NUMRES NRSOUT MEMORY NSTACK NUPCOL MINNPCOL OPTIONS OPTIONS3 "
        "MESSAGES MSGFILE DEBUG "
        "EPSDEBUG EPSDBGS EXTRAPMS COLUMNS GRIDFILE BOUNDARY DATUM DATUMR TUNING TUNINGDP TUNINGH TUNINGL TUNINGS "
        "TIGHTEN TIGHTENP MATCORR ZIPP2OFF WSEGITER WLIMTOL GCONTOL NETBALAN VFPCHK VFPTABL STCOND RTEMP RTEMPA "
        "RTEMPVD TEMPVD FIPSEP"),
    IGNORE(ONE_RECORD, "GUIDERAT RPTGRID RPTGRIDL RPTINIT RPTPROPS RPTREGS RPTSOL RPTRST RPTSCHED GDORIENT FILEUNIT "
                       "MESSAGE MESSOPTS MESSSRVC PARALLEL PETOPTS LGR TRACERS NEXTSTEP NEXT ZIPPY2 WPAVE WPOTCALC "
                       "RPTHMD SOLVDIRS PARAOPTS"),
    IGNORE(RECORD_LIST, "WRFT WRFTPLT WWPAVE WPAVEDEP WELDEBUG WELEVNT DATUMRX"),
    IGNORE(ANY_RECORDS, "OUTSOL SAVE CPR LICENSES COORDSYS"),
    IGNORE(CELL_ARRAY, "FIP*"),
    /* These only serve keywords that are refused. */
    IGNORE(ANY_RECORDS, "VFPPROD VFPINJ UDQ UDT"),
    IGNORE(RECORD_LIST, "WVFPEXP WGRUPCON WVFPDP WHTEMP NEFAC"),
    IGNORE(CELL_ARRAY, "ENDNUM PINCHNUM"),

    /* These do nothing unless RUNSPEC switches their physics on, and that is refused. */
    NOT_MODELLED(WARNED, "gas is",
                 "PVDG PVZG SGOF SLGOF SGFN SGWFN STONE STONE1 STONE2 STONE1EX RSVD RVVD PBVD PDVD DRSDT DRSDTR "
                 "DRSDTCON WDFAC WDFACCOR DRVDT "
                 "DRVDTR VAPPARS SGAS RS RV PBUB PDEW SGL SGLPC SGCR SGU SOGCR KRG KRGR KRORG PCG"),
    NOT_MODELLED(
        WARNED, "hysteresis is",
        "EHYSTR EHYSTRR HYSTCHCK IMBNUM COMPIMB WAGHYSTR IMPTVD IMKRVD IMPCVD ISW* ISG* ISOWCR ISOGCR IKR* IPCW IPCG"),
    NOT_MODELLED(WARNED, "polymer is", "PLY* PLMIXPAR PLMIXNUM SHRATE SPOLY WPOLYMER TLMIXPAR MISCNUM"),
    NOT_MODELLED(WARNED, "heat is",
                 "THCONR THCONSF THCROCK THCOIL THCGAS THCWATER HEATCR HEATCRT SPECHEAT SPECROCK OILVISCT WATVISCT "
                 "OILDENT WATDENT VISCREF TEMPI WTEMP WINJTEMP GASDENT GASVISCT MULTREGH"),
    NOT_MODELLED(WARNED, "a further component is",
                 "SALT SALTVD SALINITY WSALT BDENSITY PVTWSALT SDENSITY PVDS SSFN WSOLVENT SURFST SURFVISC SURFCAPD "
                 "SURFADS SURFROCK SURFNUM WSURFACT FOAMADS FOAMMOB FOAMOPTS FOAMROCK WFOAM DIFFC"),
    /* These leave the flow in the rock as it is, or nearly so. */
    NOT_MODELLED(WARNED, "tracers are", "TRACER TBLK* TVDP* WTRACER"),
    NOT_MODELLED(WARNED, "a device in a well's segments is", "WSEG*"),
    NOT_MODELLED(WARNED, "storage in the bore is", "WBOREVOL"),

    NOT_MODELLED(REFUSED, "gas is", "GAS RSCONST RSCONSTT"),
    NOT_MODELLED(REFUSED, "hysteresis is", "HYST"),
    NOT_MODELLED(REFUSED, "polymer is", "POLYMER POLYMW"),
    NOT_MODELLED(REFUSED, "heat is", "THERMAL TEMP"),
    NOT_MODELLED(REFUSED, "a further component is",
                 "BRINE LOWSALT PRECSALT SURFACT ALKALINE FOAM SOLVENT MISCIBLE API DIFFUSE MICP"),
    NOT_MODELLED(REFUSED, "rock compaction is", "ROCKCOMP ROCKTAB ROCKTABH ROCKTABW ROCK2D ROCK2DTR ROCKWNOD OVERBURD"),
    NOT_MODELLED(REFUSED, "this kind of end-point scaling is", "ENPTVD ENKRVD ENPCVD SCALELIM TZONE SWLPC KRNUM*"),
    NOT_MODELLED(REFUSED, "a threshold pressure is", "THPRES THPRESFT"),
    NOT_MODELLED(REFUSED, "this kind of aquifer is", "AQUNUM AQUCON AQUNNC AQUFET AQUFLUX AQUCHWAT AQANNC AQANCONL"),
    NOT_MODELLED(REFUSED, "a condition on the grid's sides is", "BC BCCON BCPROP SOURCE"),
    NOT_MODELLED(REFUSED, "this change of the grid is",
                 "COARSEN PINCHREG PINCHXY ADDZCORN EQLZCORN DZNET NINEPOIN PERMAVE MINNNCT ISOLNUM VE GRAVCONS"),
    NOT_MODELLED(REFUSED, "group control is",
                 "GCON* GECON GRUPTARG GTMULT GTADD GPMAINT GCUTBACK GSATPROD GSATINJE PRIORITY PRORDER"),
    NOT_MODELLED(REFUSED, "tubing-head control is",
                 "NETWORK GRUPNET BRANPROP NODEPROP GNETINJE LIFTOPT WLIFTOPT GLIFTOPT WLIFT WTHPMAX"),
    NOT_MODELLED(REFUSED, "this control of wells is",
                 "WELPI WELDRAW WCONINJ WCONINJP WECONINJ CECON WCUTBACK WCYCLE WTADD WINJMULT CSKIN COMPRP COMPINJK "
                 "WPITAB PIMULTAB QDRILL WDRILTIM FRICTION WFRICTN"),
    NOT_MODELLED(
        REFUSED, "local grids are",
        "AMALGAM LGRCOPY LGRLOCK LGRFREE LGRON LGROFF WELSPECL COMPDATL COMPDATM WELOPENL WPIMULTL COMPLMPL COMPSEGL"),
    BLOCK("local grids are", "ENDFIN", "CARFIN RADFIN RADFIN4 REFINE"),
    BLOCK("actions are", "ENDACTIO", "ACTION ACTIONX ACTIONW ACTIONG ACTIONR ACTIONS DELAYACT"),
    NOT_MODELLED(REFUSED, "actions are", "PYACTION EXIT"),

    NOT_MODELLED(FATAL, "gas that dissolves or condenses is", "DISGAS VAPOIL VAPWAT LIVEOIL PVTO PVTG PVCO"),
    NOT_MODELLED(FATAL, "a compositional fluid is", "COMPS CO2STORE H2STORE"),
    NOT_MODELLED(FATAL, "dual porosity is", "DUALPORO DUALPERM"),
    NOT_MODELLED(FATAL, "this kind of grid is", "RADIAL SPIDER PEBI PERMXY PERMYZ PERMZX"),
    NOT_MODELLED(FATAL, "this form of input is", "PVT-M RESTART LOAD PYINPUT SWOFLET PRVD"),
};

const mrcm_keyword_rule *mrcm_keyword_rule_at(int index)
{
    return index < (int)(sizeof RULES / sizeof *RULES) ? &RULES[index] : NULL;
}

static bool fits(mrcm_span keyword, mrcm_span name)
{
    for (; name.start < name.end && *name.start != '*'; name.start++, keyword.start++)
        if (mrcm_is_empty(keyword) || mrcm_upper(*keyword.start) != *name.start)
            return false;
    return !mrcm_is_empty(name) || mrcm_is_empty(keyword);
}

const mrcm_keyword_rule *mrcm_find_keyword_rule(mrcm_span keyword)
{
    const mrcm_keyword_rule *rule;
    for (int index = 0; (rule = mrcm_keyword_rule_at(index)); index++)
        for (mrcm_span rest = mrcm_span_of(rule->keywords), name; mrcm_next_field(&rest, ' ', &name);)
            if (fits(keyword, name))
                return rule;
    return NULL;
}
