/* EGRID and INIT files, which are written here from the format's description. */
#include "support/grid_files.h"

#include <stdio.h>
#include <unistd.h>

static FILE *file;
static bool is_formatted;

static void put_big_endian(uint64_t bits, int bytes)
{
    while (bytes-- > 0)
        fputc((int)(bits >> 8 * bytes & 0xff), file);
}

static void put_heading(const char *name, int count, const char *type)
{
    if (is_formatted) {
        fprintf(file, " '%-8s' %11d '%s'\n", name, count, type);
        return;
    }
    put_big_endian(16, 4);
    fprintf(file, "%-8s", name);
    put_big_endian(count, 4);
    fputs(type, file);
    put_big_endian(16, 4);
}

/* Five to a record, where Eclipse has a thousand. */
static void put_numbers(const char *name, const char *type, const double *values, int count)
{
    const int width = *type == 'D' ? 8 : 4;
    put_heading(name, count, type);
    for (int index = 0; is_formatted && index < count; index++)
        fprintf(file, *type == 'I' ? " %.0f\n" : *type == 'R' ? " %.8E\n" : " %.8fD+00\n", values[index]);
    for (int first = 0; !is_formatted && first < count; first += 5) {
        const int part = count - first < 5 ? count - first : 5;
        put_big_endian((uint64_t)width * part, 4);
        for (int index = first; index < first + part; index++) {
            const union {
                float real;
                uint32_t bits;
            } narrow = {(float)values[index]};
            const union {
                double real;
                uint64_t bits;
            } wide = {values[index]};
            put_big_endian(*type == 'I' ? (uint32_t)(int)values[index] : *type == 'R' ? narrow.bits : wide.bits, width);
        }
        put_big_endian((uint64_t)width * part, 4);
    }
}

#define PUT(name, type, ...)                                                                                           \
    put_numbers(name, type, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double))

/* Two columns of three cubes of side 10 ft, without the second cube of the first; and a local grid if asked. */
static void write_egrid(const char *path, bool has_local_grid)
{
    double depths[48];
    for (int corner = 0; corner < 48; corner++) {
        const int level = (corner / 8 + 1) / 2;
        depths[corner] = 10 * level;
    }
    file = fopen(path, "wb");
    PUT("FILEHEAD", "INTE", 3, 2007, 0, 0, 0, 0);
    PUT("MAPAXES", "REAL", 100, 201, 100, 200, 101, 200);
    put_heading("GRIDUNIT", 2, "CHAR");
    if (is_formatted)
        fputs(" 'FEET    ' '        '\n", file);
    else
        fwrite("\0\0\0\20FEET            \0\0\0\20", 1, 24, file);
    PUT("GRIDHEAD", "INTE", 1, 2, 1, 3);
    PUT("COORD", "REAL", 0, 0, 0, 0, 0, 1, 10, 0, 0, 10, 0, 1, 20, 0, 0, 20, 0, 1, 0, 10, 0, 0, 10, 1, 10, 10, 0, 10,
        10, 1, 20, 10, 0, 20, 10, 1);
    put_numbers("ZCORN", "REAL", depths, 48);
    PUT("ACTNUM", "INTE", 1, 1, 0, 1, 1, 1);
    put_heading("ENDGRID", 0, "INTE");
    if (has_local_grid) {
        put_heading("LGR", 0, "CHAR");
        PUT("GRIDHEAD", "INTE", 1, 9, 9, 9);
    }
    PUT("NNCHEAD", "INTE", 1, 0);
    PUT("NNC1", "INTE", 6);
    PUT("NNC2", "INTE", 1);
    fclose(file);
}

static void write_init(const char *path, int units, int layers)
{
    file = fopen(path, "wb");
    PUT("INTEHEAD", "INTE", 0, 0, units, 0, 0, 0, 0, 0, 2, 1, layers, 5);
    PUT("PORV", "DOUB", 11, 12, 0, 14, 15, 16);
    PUT("DEPTH", "REAL", 5, 5, 15, 25, 26);
    PUT("PERMX", "REAL", 1, 2, 4, 5, 6);
    PUT("PORO", "REAL", 0.25, 0.25, 0.25, 0.25, 0.25);
    PUT("MULTX", "REAL", 0.5, 1, 1, 1, 1);
    PUT("TRANX", "REAL", 3, 0, 0, 0, 0);
    PUT("TRANY", "REAL", 0, 0, 0, 0, 0);
    PUT("TRANZ", "REAL", 7, 8, 9, 0, 0);
    PUT("TAB", "DOUB", 1, 2, 3, 4, 5);
    PUT("SATNUM", "INTE", 1, 2, 4, 5, 6);
    PUT("TRANNNC", "REAL", 2.5);
    fclose(file);
}

static void the_files_numbers_come_back(void **state)
{
    (void)state;
    static const char *const names[] = {"A.EGRID", "A.INIT", "b.fegrid", "b.finit"};
    for (int opened = 0; opened < 4; opened++) {
        is_formatted = opened >= 2;
        write_egrid(names[opened & 2], false);
        write_init(names[opened | 1], 2, 3);
        assert_true(mrcm_grid_recognises(names[opened]));
        assert_ok(read_grid_file(names[opened], &error));
        assert_grid_warning(NULL);
        assert_close(transmissibility_between(0, 1), 3);
        assert_close(transmissibility_between(4, 5), 0);
        assert_close(transmissibility_between(3, 5), 9);
        assert_close(transmissibility_between(0, 4), 7);
        assert_close(transmissibility_between(0, 5), 2.5);
        assert_close(geometry_value(MRCM_GEOMETRY_PORE_VOLUME, 3), 14);
        assert_close(geometry_value(MRCM_GEOMETRY_DEPTH, 5), 26);
        assert_close(geometry_value(MRCM_GEOMETRY_CORNERS, 3), 110);
        assert_close(other_array("SATNUM")[3], 4);
        assert_true(!mrcm_rock_is_active(last_grid, 2) && isnan(other_array("SATNUM")[2]) && !other_array("TAB"));
    }
}

static void an_egrid_alone_gives_the_shape(void **state)
{
    (void)state;
    is_formatted = false;
    write_egrid("A.EGRID", true);
    assert_ok(read_grid_file("A.EGRID", &error));
    assert_grid_warning("LGR is ignored");
    assert_close(geometry_value(MRCM_GEOMETRY_DEPTH, 5), 25);
    assert_ok(read_deck("RUNSPEC;DIMENS;2 1 3 /;FIELD;GRID;GDFILE;A /;PERMX;6*2 /", &error));
    assert_close(transmissibility_between(0, 1), 20 * FIELD_DARCY);
    assert_close(transmissibility_between(2, 3), 0);
}

static void damaged_and_mismatched_files_are_refused(void **state)
{
    (void)state;
    is_formatted = false;
    write_init("A.INIT", 2, 3);
    assert_refused(read_grid_file("A.INIT", &error), "expected an EGRID file");
    write_egrid("A.EGRID", false);
    write_init("A.INIT", 4, 3);
    assert_refused(read_grid_file("A.EGRID", &error), "A.INIT: INTEHEAD: PVT-M units");
    write_init("A.INIT", 2, 4);
    assert_refused(read_grid_file("A.EGRID", &error), "the INIT file gives 2 x 1 x 4 cells");
    assert_int_equal(truncate("A.EGRID", 600), 0);
    assert_refused(read_grid_file("A.EGRID", &error), "ZCORN: expected 48 values: the file is damaged or cut short");
}

int main(void)
{
    const struct CMUnitTest tests[] = {test_in_folder(the_files_numbers_come_back),
                                       test_in_folder(an_egrid_alone_gives_the_shape),
                                       test_in_folder(damaged_and_mismatched_files_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
