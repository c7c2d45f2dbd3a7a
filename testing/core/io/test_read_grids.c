/* Where a file's cells lie: coordinates, tables of active cells, origins, ESRI grids, and the account of it all. */
#include "model/rock/rock.h"
#include "support/reading.h"

#include <stdio.h>

static void assert_grid(const double spacing[3], const double origin[3])
{
    assert_at_most(largest_difference(last_read.spacing, spacing, 3), 1e-9);
    assert_at_most(largest_difference(last_read.origin, origin, 3), 1e-9);
    assert_int_equal(last_read.rock->origin_from_file, origin[0] != 0.0 || origin[1] != 0.0 || origin[2] != 0.0);
}

static void indices_have_many_names(void **state)
{
    (void)state;
    assert_all_coded((file_case[]){{"IX,JY,KZ,PORO,PERMX\n{$i,$j,$k,0.$v,$v\n}", "", NULL},
                                   {"IX,JY,KZ,PORO,PERMX\n{$i,$j,$k,0.$v,$v\n}", CODED_CELLS, NULL},
                                   {"kz,iy,ix,perm\n{$k,$j,$i,$v\n}", "", NULL},
                                   {"ix iy iz K\n{$i $j $k $v\n}", "", NULL},
                                   {"x,y,layer,perm\n{$i0,$j0,$k,$v\n}", "", NULL},
                                   {"X_UTME,Y_UTMN,Z_TVDSS,KLOGH,PHIT\n{$i0,$j0,$k,$v,0.$v\n}", "", NULL},
                                   {"Permeability,Points:0,Points:1,Points:2\n{$v,$i,$j,$k\n}", "", NULL},
                                   {"a,b,c,perm\n<$i,$j,$k,$v\n>", CODED_CELLS, NULL},
                                   {0}});
    assert_ok(read_pattern("a,b,c,perm\n{$i,$j,$k,$v\n}", CODED_CELLS, &error));
    assert_non_null(strstr(last_read.warnings, "looks like a coordinate in another order"));

    /* In one layer, Kz is no index. */
    assert_ok(read_pattern("i,j,kz,kx\n1,1,7,1\n2,1,8,2\n1,2,9,3\n2,2,6,4\n", "", &error));
    assert_memory_equal(last_read.permeability + 3, ((double[]){2, 2, 8}), sizeof(double[3]));
    assert_ok(read_pattern("i,j,k,poro\n1,1,70,.1\n2,1,80,.1\n1,2,90,.1\n2,2,60,.1\n", "", &error));
    assert_true(last_read.permeability[3] == 60.0 && strstr(last_read.warnings, "'k' is read as permeability"));
}

static void origins_are_kept(void **state)
{
    (void)state;
#define TABLE "x,y,depth,perm\n{1$i5,2$j0,100$k,$v\n}"
#define DECK "DIMENS\n2 3 4 /\nPERMX\n<$v >/\nDX\n24*10 /\nDY\n24*10 /\nDZ\n24*2 /\n"
#define CORNERS(y0, y1)                                                                                                \
    "SPECGRID\n1 1 1 /\nPERMX\n1 /\nZCORN\n4*7 4*9 /\nCOORD\n30 " y0 " 0 30 " y0 " 9 40 " y0 " 0 40 " y0 " 9 30 " y1   \
    " 0 30 " y1 " 9 40 " y1 " 0 40 " y1 " 9 /\n"
    const struct {
        file_case file;
        double spacing[3], origin[3];
    } grids[] = {
        {{TABLE, "", ""}, {10, 10, 1}, {110, 205, 1000.5}},
        {{TABLE, "FileWindow = 2 2 3 3 2 4; FileSwapXY = 1", ""}, {10, 10, 1}, {225, 120, 1001.5}},
        {{TABLE, "FileCellSize = 10 3 0", ""}, {10, 3, 1}, {110, 0, 1000.5}},
        {{"x,y,perm\n5,5,1\n15,5,2\n5,15,3\n15,15,4\n", "", ""}, {10, 10, 1}, {0, 0, 0}},
        {{"x,y,z,perm\n5,5,50,1\n15,5,50,2\n", "FileCellSize = 0 10 4", ""}, {10, 10, 4}, {0, 0, 48}},
        {{"i,j,k,perm\n{$i,$j,$k,$v\n}", "FileWindow = 2 2 0 0 0 0", ""}, {1, 1, 1}, {0, 0, 0}},
        {{"i,j,k,x,y,z,perm\n{$i,$j,$k,1$i5,2$j0,-100$k,$v\n}", "", ""}, {10, 10, 1}, {110, 205, 1000.5}},
        {{"i,j,k,x,y,perm\n{$i,$j,$k,1$i5,-2$j0,$v\n}", "", "turned or mirrored"}, {10, 10, 1}, {110, -235, 0}},
        {{"SGSIM\n1 2 3 4 105 210 -7 10 20 2\nvalue\n<$v\n>", "", ""}, {10, 20, 2}, {100, 200, -8}},
        {{DECK "TOPS\n6*1500 /\n", "FileWindow = 0 0 0 0 3 4", ""}, {10, 10, 2}, {0, 0, 1504}},
        {{DECK "DEPTHZ\n12*900 /\n", "", ""}, {10, 10, 2}, {0, 0, 900}},
        {{CORNERS("50", "70"), "", ""}, {10, 20, 2}, {30, 50, 7}},
        {{CORNERS("70", "50"), "", "turned or mirrored"}, {10, 20, 2}, {0, 0, 7}}};
    for (size_t index = 0; index < sizeof grids / sizeof *grids; index++) {
        const file_case *file = &grids[index].file;
        assert_ok(read_pattern(file->pattern, file->settings, &error));
        assert_grid(grids[index].spacing, grids[index].origin);
        assert_true(*file->words ? strstr(last_read.warnings, file->words) != NULL : !*last_read.warnings);
    }
}

/* Any cells but two opposite corners may be missing, in any form of table. */
static void cells_without_a_row_are_inactive(void **state)
{
    (void)state;
    enum { NX = 6, NY = 5, NZ = 4, COUNT = NX * NY * NZ };
    uint64_t seed = 3;
    for (int trial = 0; trial < 24; trial++) {
        const int form = trial % 4;
        bool is_listed[COUNT];
        FILE *file = fopen("rock", "w");
        fputs((const char *[]){"i,j,k,lnK\n", "i,j,k,lnK\n", "x,y,z,lnK\n", "i,j,k,x,y,z,lnK\n"}[form], file);
        for (int row = 0; row < COUNT; row++) {
            const int cell = (7 * row + trial) % COUNT, i = cell % NX, j = cell / NX % NY, k = cell / (NX * NY),
                      base = form != 1;
            is_listed[cell] = cell == 0 || cell == COUNT - 1 || (random_uniform(&seed) < 0.7 && (form == 2 || i != 2));
            if (is_listed[cell] && form != 2)
                fprintf(file, "%d,%d,%d,", i + base, j + base, k + base);
            if (is_listed[cell] && form >= 2)
                fprintf(file, "%.2f,%.2f,%.2f,", 500 + 12.5 * i, 40.0 * j, 0.25 + 0.5 * k);
            if (is_listed[cell])
                fprintf(file, "%g\n", 0.01 * cell);
        }
        fclose(file);
        assert_ok(read_file("rock", "FileTransform = Exp", &error));
        assert_string_equal(last_read.warnings, "");
        assert_memory_equal(last_read.cells, ((int[]){NX, NY, NZ}), sizeof last_read.cells);
        if (form >= 2)
            assert_grid((double[]){12.5, 40, 0.5}, (double[]){493.75, -20, 0});
        for (int cell = 0; cell < COUNT; cell++) {
            assert_int_equal(mrcm_rock_is_active(last_read.rock, cell), is_listed[cell]);
            if (is_listed[cell])
                assert_near(last_read.permeability[cell], exp(0.01 * cell), 1e-14);
        }
    }
}

static void file_cells_settle_a_partial_table(void **state)
{
    (void)state;
    const char *inner = "i,j,perm\n2,2,1\n3,2,2\n2,3,3\n3,3,4\n";
    assert_ok(read_pattern(inner, "", &error));
    assert_true(last_read.cells[0] == 2 && strstr(last_read.warnings, "'i' runs from 2 in steps of 1"));
    assert_ok(read_pattern(inner, "FileCells = 4 3 1", &error));
    assert_memory_equal(last_read.permeability, ((double[]){0, 0, 0, 0, 0, 1, 2, 0, 0, 3, 4, 0}), sizeof(double[12]));
    assert_ok(read_pattern("i,j,perm\n1,1,1\n3,1,2\n1,2,3\n3,2,4\n", "", &error));
    assert_memory_equal(last_read.permeability, ((double[]){1, 0, 2, 3, 0, 4}), sizeof(double[6]));
    assert_ok(read_pattern("x y perm\n1 1 5\n2 1 5\n1 2 5\n", "FileCells = 2 2 1", &error));
    assert_true(!*last_read.warnings && !mrcm_rock_is_active(last_read.rock, 3));
    assert_ok(read_pattern("i j perm\n1 1 5\n2 1 5\n1 2 5\n", "", &error));
    assert_non_null(strstr(last_read.warnings, "If it is not cut short, set FileCells"));
    assert_all_refused(
        (file_case[]){{inner, "FileCells = 2 3 1",
                       "FileCells gives 2 x 3 x 1 cells, but the coordinates of the 4 rows do not lie on them"},
                      {"i,j,perm\n1,1,1\n2,1,2\n1,2,3\n2,1,4\n", "", "line 5: expected one row for each cell"},
                      {"x,y,perm\n1,5,1\n2,7,2\n4,6,3\n3,8,4\n", "", "4 rows scattered over 4 x 4 x 1 positions"},
                      {"i,j,k,perm\n1,1,1,1\n2,2,2,1\n90000,90000,90000,1\n", "", "over the limit of 250000000"},
                      {0}});
}

static void an_esri_grid_has_its_north_first(void **state)
{
    (void)state;
    const char *const grids[] = {
        "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 25\nNODATA_value -1\n1 -1 3\n4 5 6\n",
        "NCOLS\t3\r\nNROWS\t2\r\nXLLCENTER 112,5\r\nYLLCENTER 212,5\r\nCELLSIZE 25\r\n1,0 -9999 3,0 4,0\r\n5,0 6,0\r\n",
        "nrows 2\nncols 3\nxllcorner 100\nyllcorner 200\ndx 25\ndy 25\nnodata_value nan\n1 nan 3\n4 5 6"};
    for (int index = 0; index < 3; index++) {
        assert_ok(read_pattern(grids[index], "", &error));
        assert_string_equal(last_read.warnings, "");
        assert_grid((double[]){25, 25, 1}, (double[]){100, 200, 0});
        assert_memory_equal(last_read.permeability, ((double[]){4, 5, 6, 1, 0, 3}), sizeof(double[6]));
    }
    write_text("second", "ncols 3\nnrows 2\nxllcorner 125\nyllcorner 200\ncellsize 25\n.1 .2 .3\n-9999 .5 .6\n");
    assert_ok(read_file("rock", "PorosityFileName = second", &error));
    assert_memory_equal(last_read.porosity, ((double[]){0, 0.5, 0.6, 0.1, 0.2, 0.3}), sizeof(double[6]));
    assert_non_null(strstr(last_read.warnings, "another cell size or origin along x"));
    assert_all_refused((file_case[]){{"ncols 3\nnrows 2\ncellsize 1\n1 2 3\n4 5\n", "", "line 5: expected 6 values"},
                                     {"ncols 2.5\nnrows 2\n1 2\n", "", "expected a whole number from 1 after ncols"},
                                     {"ncols 1e6\nnrows 1e6\n1 2\n", "", "over the limit"},
                                     {0}});
}

static void the_account_says_what_came_from_where(void **state)
{
    (void)state;
    write_text("second", expand("PORO\n<0.$v >/\nSATNUM\n24*1 /\n"));
    assert_ok(read_pattern("Field A\nx,y,z,KLOGH,Kz (mD),facies,active\n{1$i5,2$j0,$k,$v,1,sand,$n\n}",
                           "PorosityFileName = second; FileCellSize = 0 0 2", &error));
    assert_string_equal(
        mrcm_rock_account(last_read.rock),
        "Rock: rock, as columns\n"
        "Grid: 2 x 3 x 4 cells, from the set of coordinates\n"
        "Cell size: 10 x 10 x 2, from the file, the file and FileCellSize\n"
        "Origin: 110, 205, 0\n"
        "Kx: KLOGH\nKy: as Kx\nKz: Kz (mD)\nPorosity: PORO, in the porosity file\nActive cells: active\n"
        "Coordinates: 'x', 'y', 'z', in 24 rows\n"
        "Inactive cells: 1 of 24\n"
        "Passed over: line 1, 'facies'\n"
        "Porosity file: second, as Eclipse input\n"
        "Passed over: SATNUM\n");

    mrcm_rock *made;
    assert_ok(mrcm_rock_create((int[]){1, 1, 1}, (double[]){1, 1, 1}, NULL, &made, &error));
    assert_string_equal(mrcm_rock_account(made), "");
    mrcm_rock_destroy(made);

    assert_ok(
        read_pattern("DIMENS\n1 1 1 /\nPERMX\n1 /\n<A_LONG_KEYWORD_OF_NUMBER_$n\n1 /\n>MULTZ\n0 /\n", "", &error));
    assert_non_null(strstr(mrcm_rock_account(last_read.rock), ", ...\n"));
    assert_non_null(strstr(last_read.warnings, "MULTZ is ignored"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(indices_have_many_names),          test_in_folder(origins_are_kept),
        test_in_folder(cells_without_a_row_are_inactive), test_in_folder(file_cells_settle_a_partial_table),
        test_in_folder(an_esri_grid_has_its_north_first), test_in_folder(the_account_says_what_came_from_where),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
