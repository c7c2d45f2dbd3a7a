/* Published files, as their authors left them, against the figures in samples/expected.json. */
#include "base/text.h"
#include "io/curves/curve_table.h"
#include "io/text/input_file.h"
#include "support/reading.h"

#include <stdlib.h>

/* What follows the next "key": in JSON text, or NULL if the object ends first. */
static const char *member(const char *text, const char *key)
{
    char quoted[128];
    mrcm_format(quoted, sizeof quoted, "\"%s\":", key);
    for (int depth = 0; *text; text++) {
        if (strncmp(text, quoted, strlen(quoted)) == 0)
            return text + strlen(quoted);
        depth += (*text == '{') - (*text == '}');
        if (*text == '}' && depth == 0)
            break;
    }
    return NULL;
}

static const char *expected_for(const char *name)
{
    static mrcm_arena arena;
    static mrcm_input_file expected;
    if (!expected.bytes)
        assert_ok(mrcm_load_text(data_file("samples/expected.json"), &arena, &expected, &error));
    const char *entry = member(expected.bytes, name);
    assert_non_null(entry);
    return entry;
}

static const char *sample_file(const char *name)
{
    char path[128];
    mrcm_format(path, sizeof path, "samples/%s", name);
    return data_file(path);
}

static void assert_figures(const char *expected, const double *values, int count, int step)
{
    if (!expected || !values)
        stop_test("an array is missing");
    double least = INFINITY, greatest = -INFINITY, sum = 0.0, zeros = 0.0;
    for (int index = 0; index < count * step; index += step) {
        least = fmin(least, values[index]);
        greatest = fmax(greatest, values[index]);
        sum += values[index];
        zeros += values[index] == 0.0;
    }
    const char *const names[] = {"count", "min", "max", "mean", "first", "last", "zeros"};
    const double figures[] = {count, least, greatest, sum / count, values[0], values[(count - 1) * step], zeros};
    for (int index = 0; index < 7; index++) {
        const double figure = strtod(member(expected, names[index]), NULL);
        assert_near(figures[index], figure, 1e-12 * fabs(figure));
    }
}

/* Returns the number of cells. */
static int read_sample(const char *name, const char *settings)
{
    const char *dimensions = member(expected_for(name), "dims");
    assert_ok(read_file(sample_file(name), settings, &error));
    for (int axis = 0; axis < 3; axis++)
        assert_int_equal(last_read.cells[axis],
                         strtol(dimensions + strspn(dimensions, " \n[,"), (char **)&dimensions, 10));
    return last_read.cells[0] * last_read.cells[1] * last_read.cells[2];
}

static void eclipse_samples(void **state)
{
    (void)state;
    const char *const samples[][2] = {{"spe10model1_PERM.INC", "FileCells = 100 1 20"},
                                      {"spe9_PERMVALUES.DATA", "FileCells = 24 25 15"},
                                      {"egg/Egg_Model_ECL.DATA", ""},
                                      {"egg/mDARCY.INC", "FileCells = 60 60 7"},
                                      {"egg/ACTIVE.INC", "FileCells = 60 60 7"},
                                      {"27cellsAniso.grdecl", ""},
                                      {"dome.grdecl", ""}};
    for (size_t index = 0; index < sizeof samples / sizeof *samples; index++) {
        const char *name = samples[index][0], *expected = expected_for(name);
        const int count = read_sample(name, samples[index][1]);
        for (int axis = 0; axis < 3 && member(expected, "PERMX"); axis++)
            assert_figures(member(expected, (const char *[]){"PERMX", "PERMY", "PERMZ"}[axis]),
                           last_read.permeability + axis, count, 3);
        if (member(expected, "PORO"))
            assert_figures(member(expected, "PORO"), last_read.porosity, count, 1);
        static double active[60 * 60 * 7];
        for (int cell = 0; cell < count; cell++)
            active[cell] = mrcm_rock_is_active(last_read.rock, cell);
        if (member(expected, "ACTNUM"))
            assert_figures(member(expected, "ACTNUM"), active, count, 1);
        assert_true(mrcm_rock_recognises(sample_file(name)));
        assert_true(strcmp(name, "dome.grdecl") == 0 ? strstr(last_read.warnings, "corner-point") != NULL
                                                     : !*last_read.warnings);
    }
}

static void porosity_in_per_cent(void **state)
{
    (void)state;
    static double per_cent[100 * 100];
    assert_refused(read_file(sample_file("porosity_map.csv"), "FileArray = Porosity", &error), "per cent");
    const int count = read_sample("porosity_map.csv", "FileArray = Porosity; FileScale = 0.01");
    for (int cell = 0; cell < count; cell++)
        per_cent[cell] = 100 * last_read.porosity[cell];
    assert_figures(member(expected_for("porosity_map.csv"), "values"), per_cent, count, 1);
}

static void a_logarithmic_field(void **state)
{
    (void)state;
    static double logarithms[64 * 64];
    assert_refused(read_file(sample_file("ressim_perm.npy"), "", &error), "set FileTransform");
    const int count = read_sample("ressim_perm.npy", "FileTransform = Exp");
    for (int cell = 0; cell < count; cell++)
        logarithms[cell] = log(last_read.permeability[cell]);
    assert_figures(member(expected_for("ressim_perm.npy"), "values"), logarithms, count, 1);
}

static void pflotran_input(void **state)
{
    (void)state;
    const char *name = "pflotran_parameters-543.h5";
    assert_refused(read_file(sample_file(name), "", &error), "set FileCells");
    const int count = read_sample(name, "FileCells = 5 4 3");
    assert_figures(member(expected_for(name), "Permeability"), last_read.permeability, count, 1);
    assert_figures(member(expected_for(name), "Porosity"), last_read.porosity, count, 1);
}

static void tables(void **state)
{
    (void)state;
    for (int index = 0; index < 2; index++) {
        const char *name = index ? "spe10_scal.inc" : "egg/Egg_Model_ECL.DATA", *expected = expected_for(name);
        mrcm_arena arena = {0};
        mrcm_curve_table table;
        assert_ok(mrcm_read_curve_table(sample_file(name), NULL, &arena, &table, NULL, &error));
        assert_figures(member(expected, "SWOF[1].Sw"), table.saturation, table.rows, 1);
        assert_figures(member(expected, "SWOF[1].krw"), table.water, table.rows, 1);
        assert_figures(member(expected, "SWOF[1].krow"), table.oil, table.rows, 1);
        mrcm_arena_release(&arena);
    }
}

static void spe10_is_known_by_its_count(void **state)
{
    (void)state;
    assert_ok(read_file(data_file("spe10/spe_perm.dat"), "", &error));
    assert_memory_equal(last_read.cells, ((int[]){60, 220, 85}), sizeof last_read.cells);
    assert_int_equal(last_read.components, 3);
    double sum = 0.0;
    for (int cell = 0; cell < 60 * 220 * 85; cell++)
        sum += last_read.permeability[3 * cell];
    assert_near(sum / (60 * 220 * 85), 355.5915, 1e-4);
    assert_string_equal(last_read.warnings, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(eclipse_samples),
        cmocka_unit_test(porosity_in_per_cent),
        cmocka_unit_test(a_logarithmic_field),
        cmocka_unit_test(pflotran_input),
        cmocka_unit_test(tables),
        cmocka_unit_test(spe10_is_known_by_its_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
