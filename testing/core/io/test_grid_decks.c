/* Decks in their true shape, against values worked out by hand. */
#include "support/grid_files.h"

#include <stdio.h>

/* Two columns of two cubes of side 10. The second column lies 4 deeper, so at permeability 1 the faces across the fault
 * have 60 / 10, the connection from cell 2 to cell 1 has 40 / 10, and the faces between layers have 100 / 10. */
#define PILLARS "COORD;0 0 0 0 0 1 10 0 0 10 0 1 20 0 0 20 0 1 0 10 0 0 10 1 10 10 0 10 10 1 20 10 0 20 10 1 /;"
#define DEPTHS "ZCORN;0 0 4 4 0 0 4 4 10 10 14 14 10 10 14 14 10 10 14 14 10 10 14 14 20 20 24 24 20 20 24 24 /;"
#define ROCK "EQUALS;PERMX 1 /;PERMY 1 /;PERMZ 1 /;PORO 0.1 /;/;"
#define FAULTED "DIMENS;2 1 2 /;GRID;" PILLARS DEPTHS ROCK
#define FAULT "FAULTS;'NORTH' 1 1 1 1 1 2 X /;/;"
#define REGIONS "FLUXNUM;1 2 1 3 /;MULTNUM;1 1 2 2 /;"

/* One column of three cells, 10 wide, between the depths that follow. */
#define COLUMN "DIMENS;1 1 3 /;GRID;COORD;0 0 0 0 0 1 10 0 0 10 0 1 0 10 0 0 10 1 10 10 0 10 10 1 /;" ROCK "ZCORN;"
#define THIN COLUMN "4*0 8*10 8*11 4*21 /;"
#define SMALL THIN "MINPV;20 /;MULTZ;0.5 0.1 1 /;"

#define BLOCKS "DIMENS;2 1 1 /;DXV;10 30 /;DYV;5 /;" ROCK

typedef struct pair_case {
    const char *deck;
    int first, second;
    double expected; /* permeability times length */
    const char *warning;
} pair_case;

static void assert_pairs(const pair_case *cases)
{
    for (; cases->deck; cases++) {
        assert_ok(read_deck(cases->deck, &error));
        const double found = transmissibility_between(cases->first, cases->second) / METRIC_DARCY;
        if (!(fabs(found - cases->expected) <= 5e-6 * cases->expected))
            stop_test("%s gives %g, not %g", cases->deck, found, cases->expected);
        assert_grid_warning(cases->warning);
    }
}

static void multipliers_scale_faces_and_faults(void **state)
{
    (void)state;
    assert_pairs((pair_case[]){
        {FAULTED, 0, 1, 6, NULL},
        {FAULTED, 1, 2, 4, NULL},
        {FAULTED "NTG;0.5 1 1 1 /", 0, 1, 4, NULL},
        {FAULTED "NTG;0.5 1 1 1 /", 0, 2, 10, NULL},
        {FAULTED "MULTX;2 3 5 7 /;MULTX-;1 11 13 17 /", 1, 2, 4 * 5 * 11, NULL},
        {FAULTED "MULTZ;4*9 /;MULTZ;4*2 /;MULTZ-;1 1 3 1 /;EDIT;MULTZ;4*5 /;MULTZ;4*7 /", 0, 2, 10 * 2 * 3 * 35, NULL},
        {FAULTED FAULT "MULTFLT;NORTH 0.1 /;'NO*' 0.5 /;/;MULTX;4*3 /", 1, 2, 6, NULL},
        {FAULTED "FAULTS;F 2 2 1 1 1 1 I- /;/;EDIT;MULTFLT;F 0.5 /;/", 1, 2, 2, NULL},
        {FAULTED FAULT "MULTFLT;SOUTH 0 /;/", 0, 1, 6, "line 18: MULTFLT is ignored for 'SOUTH'"},
        {FAULTED FAULT "MULTFLT;NORTH 1e-5 /;/", 1, 2, 0, NULL},
        {FAULTED REGIONS "MULTREGT;2 1 0.5 /;/", 1, 2, 2, NULL},
        {FAULTED REGIONS "MULTREGT;1 2 0.5 X NONNC /;/", 1, 2, 4, NULL},
        {FAULTED REGIONS "MULTREGT;1 2 0.5 X NNC /;/", 0, 1, 6, NULL},
        {FAULTED REGIONS "MULTREGT;2* 0.5 /;3 -1 0.1 XY /;/", 1, 3, 10, NULL},
        {FAULTED REGIONS "MULTREGT;1 1 0.5 /;/", 0, 2, 5, NULL},
        {"GRIDOPTS;YES 2 /;" FAULTED REGIONS "MULTREGT;1 2 0.5 /;/", 0, 2, 5, NULL},
        {"NONNC;" FAULTED, 1, 2, 0, NULL},
        {FAULTED "NNC;2 1 2 1 1 1 0.00852702 /;1 1 1 2 1 2 0.00852702 /;/;EDIT;EDITNNC;1 1 1 2 1 2 3 /;/", 0, 3, 6,
         NULL},
        {FAULTED "NNC;1 1 1 2 1 1 0.00852702 /;/", 0, 1, 7, NULL},
        {FAULTED "EDIT;EDITNNC;2 1 1 1 1 2 0.5 /;/", 1, 2, 2, NULL},
        {FAULTED "EDIT;EDITNNCR;2 1 1 1 1 2 0.00852702 /;/", 1, 2, 1, NULL},
        {FAULTED "EDIT;EDITNNC;1 1 1 2 1 1 0.5 /;/", 0, 1, 6, "EDITNNC is ignored, since cell (1, 1, 1)"},
        {FAULTED "MULTX;4*2 /;EDIT;ADD;TRANX 0.00852702 /;/;MULTX;4*3 /", 0, 1, 39, NULL},
        {FAULTED "EDIT;MULTIPLY;TRANX 2 /;/", 1, 2, 4, NULL},
        {FAULTED "MULTZ;4*0 /;EDIT;BOX;2 2 1 1 1 1 /;TRANZ;0.00852702 /", 1, 3, 1, NULL},
        {FAULTED "PROPS;MULTIPLY;PERMX 2 /;/", 0, 1, 6, "PERMX is ignored, since it belongs in GRID or EDIT"},
        {FAULTED "AQUNUM;1 1 1 1 /;/", 0, 1, 6, "deck, line 14: AQUNUM is ignored"},
        {FAULTED "CARFIN;'L' 6*1 /;PERMX;9 /;ENDFIN", 0, 1, 6, "CARFIN is ignored"},
        {FAULTED "PERMXX2;4*3 /;MULTXX;4*2 /", 0, 1, 6, "MULTXX is ignored"},
        {0}});

    /* An edit keeps the ratio of the halves. */
    assert_ok(read_deck(FAULTED "PERMX;1 3 1 1 /;EDIT;EQUALS;TRANX 7 /;/", &error));
    assert_close(geometry_value(MRCM_GEOMETRY_HALF_TRANSMISSIBILITY, 6),
                 3 * geometry_value(MRCM_GEOMETRY_HALF_TRANSMISSIBILITY, 1));
}

static void pinch_joins_across_thin_cells(void **state)
{
    (void)state;
    assert_pairs(
        (pair_case[]){{COLUMN "4*0 16*10 4*20 /", 0, 2, 0, NULL},
                      {COLUMN "4*0 16*10 4*20 /;PINCH;/", 0, 2, 10, NULL},
                      {THIN "PINCH;2 /", 0, 2, 0, NULL},
                      {THIN "ACTNUM;1 0 1 /;PINCH;2 /", 0, 2, 10, NULL},
                      {THIN "ACTNUM;1 0 1 /;PINCH;0.5 /", 0, 2, 0, NULL},
                      {SMALL, 0, 2, 5, NULL},
                      {SMALL "PINCH;0.5 NOGAP /", 0, 2, 0, NULL},
                      {SMALL "PINCH;4* ALL /", 0, 2, 1, NULL},
                      {SMALL "PINCH;3* ALL /", 0, 2, 1 / (0.055 / 0.5 + 0.055 / 0.1), NULL},
                      {SMALL "EDIT;MULTIPLY;PORV 3 /;/", 0, 2, 0, NULL},
                      {THIN "MINPVV;0 20 0 /;PINCHOUT", 0, 2, 10, NULL},
                      {COLUMN "4*0 4*10 4*12 8*22 4*32 /", 0, 1, 0, "a gap of 2 under cell (1, 1, 1)"},
                      {COLUMN "4*0 4*10 4*12 8*22 4*32 /;PINCH;/", 0, 1, 10, NULL},
                      {COLUMN "4*0 4*10 4*12 8*22 4*32 /;PINCH;2* 1 /", 0, 1, 0, NULL},
                      {COLUMN "4*30 8*20 8*10 4*0 /", 0, 1, 10, NULL},
                      {COLUMN "4*0 4*10 4*8 8*20 4*30 /", 0, 1, 10, "ZCORN, cell (1, 1, 2): a corner lies 2 inside"},
                      {COLUMN "4*0 8*10 4*7 4*10 4*20 /;PINCH;/", 0, 2, 10, "cell (1, 1, 2): its corners cross"},
                      {COLUMN "4*0 4*10 8*NaN 4*10 4*20 /;ACTNUM;1 0 1 /;PINCH;/", 0, 2, 10, NULL},
                      {0}});
}

/* The centres are 20 apart. In the last cases the areas are 10 and 20, and the centres lie level. */
static void blocks_meet_their_neighbours(void **state)
{
    (void)state;
    assert_pairs((pair_case[]){{BLOCKS "DZV;2 /", 0, 1, 0.5, NULL},
                               {BLOCKS "DZV;2 /;TOPS;0 10 /", 0, 1, 0.5 * 400 / 500, NULL},
                               {BLOCKS "DZV;2 /;TOPS;0 1 /;NEWTRAN", 0, 1, 0.25, NULL},
                               {BLOCKS "DZV;2 /;DEPTHZ;0 10 40 0 10 40 /", 0, 1, 0.25, NULL},
                               {BLOCKS "DZ;2 4 /;TOPS;1 0 /", 0, 1, 1 / (5.0 / 10 + 15.0 / 20), NULL},
                               {BLOCKS "DZ;2 4 /;TOPS;1 0 /;OLDTRAN", 0, 1, 12.5 / 20, NULL},
                               {0}});
    assert_close(geometry_value(MRCM_GEOMETRY_DEPTH, 1), 2);
    assert_close(geometry_value(MRCM_GEOMETRY_CORNERS, 45), 40);
    assert_close(geometry_value(MRCM_GEOMETRY_CORNERS, 47), -4);
}

/* Each changes the pore volume of the second cell, which is 100. */
static void operations_change_pore_volumes(void **state)
{
    (void)state;
    static const struct {
        const char *keywords;
        double expected;
    } cases[] = {{"NTG;4*0.5 /;MULTPV;4*3 /", 150},
                 {"MULTREGP;1 5 /;1 2 /;2 3 F /;/", 600},
                 {"EQUALREG;PORO 0.3 2 /;/", 300},
                 {"ADDREG;PORO 0.3 1 M /;PORO 0.1 1 /;/", 400},
                 {"MULTIREG;PORO 2 2 F /;/", 200},
                 {"COPYREG;PERMX PORO 2 /;/", 1000},
                 {"PORO;0.4 3*0.1 /;COPYBOX;PORO 1 1 1 1 1 2 2 2 1 1 1 2 /;/", 400},
                 {"MULTPV;4*2 /;EDIT;ADD;PORV 1 /;/", 201},
                 {"EDIT;PORV;1 7 2* /;MULTPV;4*2 /", 14},
                 {"EDIT;OPERATE;PORV 6* MULTA PORO 20 3 /;/", 5},
                 {"EDIT;OPERATE;PORV 6* POLY PORO 200 2 /;/", 102},
                 {"EDIT;OPERATE;PORV 6* SLOG PORO 1 10 /;/", 100},
                 {"EDIT;OPERATE;PORV 6* LOG10 PORV /;/", 2},
                 {"EDIT;OPERATE;PORV 6* LOGE PORV /;/", 4.60517},
                 {"EDIT;OPERATE;PORV 6* INV PORO /;/", 10},
                 {"EDIT;OPERATE;PORV 6* MULTX DEPTH 2 /;/", 18},
                 {"EDIT;OPERATE;PORV 6* MAXLIM PORV 30 /;/", 30},
                 {"EDIT;OPERATE;PORV 6* MINLIM PORO 30 /;/", 30},
                 {"EDIT;OPERATE;PORV 6* MULTP PORV 3 0.5 /;/", 30},
                 {"EDIT;OPERATE;WORK1 6* ADDX PORV -130 /;PORV 6* ABS WORK1 /;/", 30},
                 {"EDIT;OPERATE;PORV 1 1 1 1 1 2 COPY PORO /;PORV 6* COPY PORO /;/;ADD;PORV 1 /;/", 101},
                 {"OPERNUM;1 2 1 1 /;EDIT;OPERATER;PORV 2 MULTIPLY PORO /;PORV 2 COPY PORO 2* MULTNUM /;/", 10},
                 {0}};
    for (int index = 0; cases[index].keywords; index++) {
        char deck[1024];
        snprintf(deck, sizeof deck, "%s%s", FAULTED REGIONS, cases[index].keywords);
        assert_ok(read_deck(deck, &error));
        assert_close(geometry_value(MRCM_GEOMETRY_PORE_VOLUME, 1), cases[index].expected);
        assert_grid_warning(NULL);
    }
}

static void units_and_maps_are_applied(void **state)
{
    (void)state;
    assert_ok(read_deck("FIELD;" FAULTED "EDIT;EQUALS;DEPTH 7 /;/", &error));
    assert_close(transmissibility_between(0, 1), 6 * FIELD_DARCY);
    assert_close(geometry_value(MRCM_GEOMETRY_PORE_VOLUME, 0), 100 / 5.614583);
    assert_close(geometry_value(MRCM_GEOMETRY_DEPTH, 0), 7);
    assert_ok(read_deck(FAULTED "GRIDUNIT;FEET /", &error));
    assert_close(transmissibility_between(0, 1), 6 * FIELD_DARCY);
    assert_ok(read_deck("RUNSPEC;" FAULTED "GRIDUNIT;FEET /", &error));
    assert_close(transmissibility_between(0, 1), 6 * 0.3048 * METRIC_DARCY);

    /* x runs north and y runs east, which mirrors the grid. The last corner is at x = 20, y = 10. */
    assert_ok(read_deck(FAULTED "MAPUNITS;CM /;MAPAXES;900 200 100 200 100 500 /", &error));
    assert_close(geometry_value(MRCM_GEOMETRY_CORNERS, 93), 11);
    assert_close(geometry_value(MRCM_GEOMETRY_CORNERS, 94), 22);
    assert_close(transmissibility_between(1, 2), 4 * METRIC_DARCY);
    assert_ok(read_deck(FAULTED "GRIDUNIT;METRES MAP /;MAPAXES;900 200 100 200 100 500 /", &error));
    assert_close(geometry_value(MRCM_GEOMETRY_CORNERS, 93), 20);
}

static void other_arrays_come_along(void **state)
{
    (void)state;
    assert_ok(read_deck(FAULTED
                        "Facies;1 2 3 4 /;PROPS;SWOF;0 0 1 0 /;MULTIPLY;SWCR 2 /;/;REGIONS;EQUALS;SATNUM 2 2 2 /;/;"
                        "SOLUTION;RPTSOL;SWAT /;BOX;1 1 1 1 1 2 /;SWAT;0.2 0.3 /;SCHEDULE;MULTX;4*0 /",
                        &error));
    assert_grid_warning(NULL);
    assert_true(mrcm_grid_recognises("deck"));
    assert_close(other_array("FACIES")[2], 3);
    assert_close(other_array("SATNUM")[0] + other_array("SATNUM")[1], 3);
    assert_true(other_array("SWAT")[2] == 0.3 && isnan(other_array("SWAT")[1]));
    assert_true(!other_array("SWOF") && !other_array("SWCR") && !other_array("MULTX"));

    assert_ok(read_deck(FAULTED "REGIONS;SATNUM;1 2 /", &error));
    assert_grid_warning("The grid is whole");
    assert_null(other_array("SATNUM"));

    assert_ok(read_deck("SPECGRID;2 1 2 1 F /;" PILLARS DEPTHS, &error));
    assert_null(mrcm_rock_permeability(last_grid, NULL));
    assert_close(geometry_value(MRCM_GEOMETRY_DEPTH, 3), 19);
    write_text("deck", "DIMENS\n1 1 1 /\nPERMX\n1 /\n");
    assert_false(mrcm_grid_recognises("deck"));
}

/* As in Eclipse, its fluid counts. It stays there while the rest is flooded. */
static void an_impermeable_cell_is_active(void **state)
{
    (void)state;
    assert_ok(read_deck(FAULTED "EQUALS;PERMX 0 1 1 1 1 1 1 /;PERMY 0 /;PERMZ 0 /;/", &error));
    assert_true(mrcm_rock_is_active(last_grid, 0));
    mrcm_options *options =
        options_with("Units = Metric; InitialSaturation = 0; XMaxCondition = Pressure; EndTime = 1; ReportSteps = 2");
    mrcm_results *results;
    const mrcm_fields *frame;
    assert_ok(mrcm_simulate(last_grid, NULL, options, NULL, &results, &error));
    assert_ok(mrcm_results_frame(results, 2, &frame, &error));
    const double *saturation = mrcm_fields_values(frame, "Saturation", NULL);
    assert_true(saturation[0] == 0.0 && saturation[2] > 0.1);
    mrcm_results_destroy(results);
    mrcm_options_destroy(options);
}

static void faults_in_a_file_are_named(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {COLUMN "20*0 /", "ZCORN: expected 24 values"},
        {COLUMN "4*0 8*10 NaN 7*11 4*21 /", "ZCORN, cell (1, 1, 2): expected a corner's depth"},
        {THIN "COORD;18*1 NaN 5*1 /", "COORD, pillar (2, 2) of cell (1, 1, 1)"},
        {"DIMENS;2 1 2 /;" PILLARS, "found only COORD"},
        {BLOCKS, "found no DZ or DZV"},
        {BLOCKS "DZ;1 -1 /", "line 14: DZ, cell (2, 1, 1): expected a thickness of 0 or more, found -1"},
        {BLOCKS "DZV;1 /;TOPS;1 1* /", "TOPS, cell (2, 1, 1)"},
        {FAULTED "MULTZ;1 -1 2*1 /", "MULTZ, cell (2, 1, 1)"},
        {FAULTED "EDIT;ADD;TRANZ -1 /;/", "TRANZ, cell (1, 1, 1)"},
        {FAULTED "EDIT;OPERATE;PORV 6* SQRT PORV /;/", "found 'SQRT'"},
        {FAULTED "NNC;1 1 1 3 1 1 1 /;/", "NNC: expected i within 1 to 2"},
        {FAULTED "FAULTS;F 1 1 1 1 1 2 W /;/", "FAULTS: expected one of X"},
        {FAULTED "MULTREGT;1 2 0 /;/", "line 15: MULTREGT: expected FLUXNUM"},
        {FAULTED "GRIDUNIT;YARDS /", "found 'YARDS'"},
        {FAULTED "GDFILE;absent /", "GDFILE"},
        {"PVT-M;" FAULTED, "line 1: PVT-M: these units are not supported"},
        {"DUALPORO;" FAULTED, "DUALPORO: dual porosity"},
        {"SPECGRID;1 1 1 1 T /", "radial grids"},
        {"DIMENS;1000 1000 249 /", "GB of memory"},
        {"DIMENS;1000 1000 1000 /", "over the limit"},
        {"", "expected DIMENS or SPECGRID"},
        {0}};
    for (int index = 0; cases[index][0]; index++)
        assert_refused(read_deck(cases[index][0], &error), cases[index][1]);
}

/* The counts are OPM Flow's. */
static void public_decks_read_in_silence(void **state)
{
    (void)state;
    static const struct {
        const char *path;
        int active, connections;
    } decks[] = {{"decks/reek_ow/deck/REEK_OW.DATA", 35817, 3288},
                 {"decks/saigup/deck/SAIGUP.DATA", 96000, 21671},
                 {"decks/simple_fault_ow/deck/SIMPLE_FAULT_OW.DATA", 4000, 180},
                 {"decks/edfm_nnc/deck/ECLIPSE.DATA", 456, 15},
                 {"decks/model6/deck/0_BASE_MODEL6.DATA", 2506, 0},
                 {0}};
    for (int index = 0; decks[index].path; index++) {
        int cells[3], active = 0, connections;
        assert_ok(read_grid_file(data_file(decks[index].path), &error));
        assert_grid_warning(NULL);
        mrcm_rock_get_grid(last_grid, cells, NULL, NULL);
        for (int cell = 0; cell < cells[0] * cells[1] * cells[2]; cell++)
            active += mrcm_rock_is_active(last_grid, cell);
        mrcm_rock_connections(last_grid, &connections);
        assert_int_equal(active, decks[index].active);
        assert_int_equal(connections, decks[index].connections);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(multipliers_scale_faces_and_faults), test_in_folder(pinch_joins_across_thin_cells),
        test_in_folder(blocks_meet_their_neighbours),       test_in_folder(operations_change_pore_volumes),
        test_in_folder(units_and_maps_are_applied),         test_in_folder(other_arrays_come_along),
        test_in_folder(an_impermeable_cell_is_active),      test_in_folder(faults_in_a_file_are_named),
        cmocka_unit_test(public_decks_read_in_silence)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
