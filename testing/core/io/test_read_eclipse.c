/* Rock in Eclipse input. */
#include "support/reading.h"

#include <sys/stat.h>

#define DIMENS "DIMENS\n 2 3 4 /\n"
#define PERMX "PERMX\n<$v >/\n"

static void every_spelling_keeps_the_axes(void **state)
{
    (void)state;
    assert_all_coded((file_case[]){
        {PERMX, CODED_CELLS, NULL},
        {DIMENS PERMX "PORO\n<.$v\n>/\n", "", NULL},
        {"SPECGRID\r\n2 3 4 1 F/\r\nPERMX -- a/b\r\n<\t$v -- cell $n / 24\r\n>/ the end\r\n", "", NULL},
        {"\xef\xbb\xbf"
         "dimens 2 3 4 /\npermx <0.$vD3,> /",
         "", NULL},
        {DIMENS "PERMEABILITY\n<1*$v >/\nPOROSITY\n<0.$v >/\n", "", NULL},
        {DIMENS PERMX "PERMX\n24* /\n", "", NULL},
        {DIMENS "PERMX\n24*5 /\n" PERMX, "", NULL},
        {DIMENS "KLOG\n<$v >/\nPERMX\n24*5 /\n", "FileArray = klog", NULL},
        {"RUNSPEC\nTITLE\nPERMX / of a title\n" DIMENS "OIL\nSTART\n1 JAN 2000 /\nGRID\nNOECHO\nMAPUNITS\n'METRES ' /\n"
         "RPTGRID\n PORO\n PERMX /\nFAULTS\n 'F' 1 1 1 3 1 4 X /\n/\nSATNUM\n24*1 /\n" PERMX "PROPS\nPERMX\n24*5 /\n",
         "", NULL},
        {DIMENS PERMX "SKIP\nPERMX\n24*5 /\nENDSKIP\nEND\nPERMX\n24*5 /\n", "", NULL},
        {0}});
}

/* Each layer, row and column gets its part of the code from another keyword. */
static void operations_apply_in_their_boxes(void **state)
{
    (void)state;
    assert_all_coded((file_case[]){
        {DIMENS "EQUALS\n PERMZ 100 /\n 'PERMZ' 200 4* 2 2 /\n SATNUM 2 /\n/\n"
                "BOX\n1 2 1 3 3 4 /\nPERMZ\n6*150 6*200 /\nMULTIPLY\n PERMZ 2 /\n/\nENDBOX\n"
                "ADD\n PERMZ 11 /\n PERMZ 4 1 2 2 3 1 4 /\n PERMZ 6 /\n PERMZ 10 1 2 3 3 1 4 /\n PERMZ 1 2 2 /\n/\n"
                "COPY\n PERMZ PERMX /\n PERMZ PORO /\n/\nMULTIPLY\n PORO 1E-3 /\n/\n"
                "MINVALUE\n PERMZ 200 /\n/\nMAXVALUE\n PERMZ 300 /\n/\n",
         "", NULL},
        {0}});
    for (int cell = 0; cell < CODED_COUNT; cell++) {
        assert_true(last_read.permeability[3 * cell + 1] == cell_code(cell));
        assert_true(last_read.permeability[3 * cell + 2] == fmin(fmax(cell_code(cell), 200), 300));
    }
}

static void net_to_gross_thins_the_layers(void **state)
{
    (void)state;
    assert_ok(read_pattern(DIMENS PERMX "PORO\n<.$v >/\nNTG\n24*0.5 /\n", "", &error));
    assert_true(is_coded(last_read.permeability, 3, 0.5) && is_coded(last_read.permeability + 1, 3, 0.5));
    assert_true(is_coded(last_read.permeability + 2, 3, 1.0) && is_coded(last_read.porosity, 1, 0.5e-3));
}

static void inactive_cells_may_hold_anything(void **state)
{
    (void)state;
    assert_ok(read_pattern("DIMENS\n6 1 1 /\nACTNUM\n2*0 4*1 /\nPERMX\n-999 1* 5 0 0 5 /\nPERMY\n6*0 /\n"
                           "PERMZ\n3*1 0 2*1 /\nPORO\n-999 1* 0 3*0.2 /\n",
                           "", &error));
    for (int cell = 0; cell < 6; cell++)
        assert_int_equal(mrcm_rock_is_active(last_read.rock, cell), cell >= 4);
}

static void cell_sizes_come_from_any_geometry(void **state)
{
    (void)state;
#define PILLARS "COORD\n0 0 0 0 0 9  10 0 0 10 0 9  20 0 0 20 0 9  0 20 0 0 20 9  10 20 0 10 20 9  20 20 0 20 20 9 /\n"
#define TWO_CELLS "SPECGRID\n2 1 1 1 F /\nPERMX\n2*1 /\n"
    const file_case grids[] = {
        {DIMENS PERMX "DX\n24*10 /\nDY\n6*20 /\nDZ\n24*3 /\nTOPS\n6*1000 /\n", "", ""},
        {DIMENS PERMX "EQUALS\nDX 10 /\nDY 20 /\nDZ 3 /\n/\n", "", ""},
        {DIMENS PERMX "DXV\n2*10 /\nDYV\n3*20 /\nDZV\n1 2 3 6 /\n", "",
         "rock: the unevenly spaced grid is loaded on its logical box at mean cell size, 10 x 20 x 3\n"},
        {DIMENS PERMX "DXV\n2*10 /\nDYV\n3*20 /\nDZV\n1 3 3 6 /\n", "FileWindow = 0 0 0 0 2 3", ""},
        {DIMENS PERMX "DXV\n2*20 /\nDYV\n3*10 /\n", "FileSwapXY = 1; FileCellSize = 0 0 3", ""},
        {TWO_CELLS PILLARS "ZCORN\n8*1 8*4 /\n", "", ""},
        {TWO_CELLS PILLARS "ZCORN\n1 1 2 2 1 1 2 2 4 4 5 5 4 4 5 5 /\n", "",
         "rock: the corner-point grid is loaded on its logical box at mean cell size, 10 x 20 x 3\n"}};
    for (size_t index = 0; index < sizeof grids / sizeof *grids; index++) {
        assert_ok(read_pattern(grids[index].pattern, grids[index].settings, &error));
        assert_at_most(largest_difference(last_read.spacing, (double[]){10, 20, 3}, 3), 1e-14);
        assert_string_equal(last_read.warnings, grids[index].words);
    }
}

static void what_would_change_the_flow_is_reported(void **state)
{
    (void)state;
    assert_all_coded((file_case[]){
        {DIMENS PERMX "MULTZ\n24*0 /\n", "", "rock, line 5: MULTZ is ignored, although it would change the flow"},
        {DIMENS PERMX "EDIT\nMULTIPLY\n TRANX 2 /\n/\n", "", "line 7: TRANX is ignored"},
        {DIMENS PERMX "CARFIN\n'L' 1 1 1 1 1 1 2 2 2 /\nPERMX\n8*1 /\nENDFIN\n", "", "CARFIN is ignored"},
        {"LAB\n" DIMENS PERMX, "", "lengths in cm, which are not converted: set FileCellSize"},
        {0}});
}

static void a_run_in_other_units_is_warned(void **state)
{
    (void)state;
    const file_case decks[] = {
        {"RUNSPEC\n", "Consistent", "the rock file's units are not converted: set Units to Metric"},
        {"RUNSPEC\nFIELD\n", "Metric", "the rock file's units are not converted: set Units to Field"},
        {"GRIDUNIT\nFEET /\n", "Field", ""},
        {"", "Field", ""}};
    for (size_t index = 0; index < sizeof decks / sizeof *decks; index++) {
        write_text("units", decks[index].pattern);
        write_text("rock", "INCLUDE\nunits /\n" DIMENS "PERMX\n24*1 /\n");
        mrcm_options *options = options_with("Rock = File; FileName = rock; ReportSteps = 1; Threads = 1; Units = %s",
                                             decks[index].settings);
        watcher user = {0};
        assert_ok(run_options(options, &user, NULL, &error));
        assert_string_equal(user.warning, decks[index].words);
    }
}

static void included_files_are_found(void **state)
{
    (void)state;
    assert_int_equal(mkdir("Grid files", 0700), 0);
    write_text("Grid files/perm\xc3\xa9.inc", expand(PERMX));
    write_text("Grid files/outer.inc", "INCLUDE\n'perm\xc3\xa9.inc' /\n");
    write_text("Grid files/bad.inc", "PERMX\n23*1\n-5 /\n");
    write_text("plain.inc", "INCLUDE\n'Grid files/outer.inc' /");
    assert_all_coded((file_case[]){{DIMENS "INCLUDE\n./plain.inc\n/\nPORO\n<.$v >/\n", "", NULL},
                                   {DIMENS "INCLUDE\n'GRID FILES\\OUTER.INC' /\n", "", NULL},
                                   {"PATHS\n'G' 'Grid files' /\n/\n" DIMENS "INCLUDE\n'$G/outer.inc' /\n", "", NULL},
                                   {0}});
    assert_all_refused((file_case[]){
        {DIMENS "INCLUDE\n'Grid files/bad.inc' /\n", "", "Grid files/bad.inc, line 3: PERMX, cell (2, 3, 4)"},
        {DIMENS "INCLUDE\n'absent.inc' /\n", "", "rock, line 4: INCLUDE: cannot read absent.inc"},
        {DIMENS "INCLUDE\nrock /\n", "", "nested more than 16 deep"},
        {0}});

    write_text("nothing.inc", "");
    write_text("many.inc", expand("<INCLUDE\nnothing.inc /\nINCLUDE\nnothing.inc /\n>"));
    assert_refused(read_pattern("<INCLUDE\nmany.inc /\n>", "", &error), "at most 1000 files");
}

static void faults_are_named_with_their_line(void **state)
{
    (void)state;
    assert_all_refused((file_case[]){
        {"-- no grid\n" PERMX, "",
         "line 2: PERMX has 24 values, but the file does not give the grid's dimensions: set FileCells"},
        {"EQUALS\nPERMX 1 /\n/\n", "", "expected DIMENS or SPECGRID before it, found neither: set FileCells"},
        {DIMENS PERMX, "FileCells = 2 3 5", "line 2: DIMENS gives 2 x 3 x 4 cells, but FileCells gives 2 x 3 x 5"},
        {"DIMENS\n2 -3 4 /\n", "", "line 2: DIMENS: expected three numbers of cells"},
        {"DIMENS\n100000 100000 100000 /\nPERMX\n1 /\n", "", "over the limit of 250000000"},
        {DIMENS "PERMX\n23*1 /\n", "",
         "line 4: PERMX: expected 24 values, since DIMENS gives 2 x 3 x 4 cells; found 23"},
        {DIMENS "PERMX\n2000000000*1 2000000000*1 /\n", "", "found 4000000000"},
        {DIMENS "PERMX\n99999999999999999999*1 /\n", "", "expected a repeat count from 1 to 2147483647"},
        {DIMENS "PERMX\n0*1 24*1 /\n", "", "expected a repeat count"},
        {"PERMX\n24*1\n", CODED_CELLS, "line 2: PERMX: expected a closing '/', found the end of the file"},
        {DIMENS "PERMX\n24*1\nPORO\n24*0.2 /\n", "", "line 5: PERMX: expected a number or '/', found 'PORO'"},
        {DIMENS "PERMX\n23*1 1* /\n", "",
         "line 4: PERMX, cell (2, 3, 4): expected permeability of 0 or more, found no value"},
        {DIMENS PERMX "PORO\n24*25 /\n", "", "line 6: PORO, cell (1, 1, 1): expected porosity from 0 to 1, found 25"},
        {DIMENS "BOX\n1 3 1 3 1 4 /\n", "", "line 4: BOX: expected i within 1 to 2, as DIMENS gives; found 1 to 3"},
        {DIMENS "BOX\n1 1 1 1 1 2 /\nPERMX\n3*1 /\n", "", "expected 2 values, since BOX gives 1 x 1 x 2 cells"},
        {DIMENS "COPY\nPERMX PERMY /\n/\n", "", "COPY: expected an array that has been read, found 'PERMX'"},
        {DIMENS PERMX "PERMXY\n24*0.1 /\n", "", "line 5: PERMXY: off-diagonal permeability is not supported"},
        {DIMENS "SATNUM\n24*1 /\n", "", "expected PERMX, PERMY, PERMZ, PORO, NTG or ACTNUM, found none"},
        {DIMENS PERMX "DX\n24*-1 /\n", "", "expected a positive cell size along x, found -1: set FileCellSize"},
        {0}});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(every_spelling_keeps_the_axes),     test_in_folder(operations_apply_in_their_boxes),
        test_in_folder(net_to_gross_thins_the_layers),     test_in_folder(inactive_cells_may_hold_anything),
        test_in_folder(cell_sizes_come_from_any_geometry), test_in_folder(what_would_change_the_flow_is_reported),
        test_in_folder(a_run_in_other_units_is_warned),    test_in_folder(included_files_are_found),
        test_in_folder(faults_are_named_with_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
