/* Results and result files of grids that are not a plain box, and of rock with further cell arrays. */
#include "support/saved_runs.h"

#include "io/results/datasets.h"
#include "model/rock/rock.h"
#include "support/geometries.h"

#include <hdf5.h>

/* Its tolerances are so tight that any correct version of the solvers gives the same answer. */
#define RUN                                                                                                            \
    "Cells = 6 5 4; Subdomains = 2 2 1; Contrast = 100; Threads = 1; Gravity = 0 0 0.001; FlowTolerance = 1e-8;"       \
    "NewtonTolerance = 1e-10; StepControl = Fixed; EndTime = 0.2; ReportSteps = 4;"                                    \
    "XMinCondition = NoFlow; XMaxCondition = NoFlow; Wells = I i=1 j=1 rate=1 radius=0.002\nP i=6 j=5 bhp=0 "          \
    "radius=0.002;"
#define SAVED RUN "ResultFileName = run.h5;"
#define RESUMED SAVED "Resume = 1;"

enum { CELLS = 6 * 5 * 4, CONNECTIONS = 1 << MRCM_GEOMETRY_ARRAYS, EVERYTHING = 2 * CONNECTIONS - 1 };

/* `parts` has a bit for each array, and one for the connections. */
static mrcm_rock *rock_with(int parts)
{
    mrcm_options *options = options_with(RUN);
    mrcm_rock *rock;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    mrcm_options_destroy(options);
    fault_and_fold(rock, 5);
    shear_and_throw(rock, (const double[3][3]){{1, 0.2, 0}, {0, 1, 0}, {-0.1, 0, -1}}, 1.5);
    for (int array = 0; array < MRCM_GEOMETRY_ARRAYS; array++)
        if (!(parts >> array & 1))
            rock->geometry[array] = NULL;
    if (!(parts & CONNECTIONS))
        assert_ok(mrcm_rock_set_connections(rock, NULL, 0, &error));
    return rock;
}

static void assert_has_geometry(const mrcm_results *results, int parts)
{
    mrcm_rock *expected = rock_with(parts);
    const mrcm_rock *rock = mrcm_results_rock(results);
    for (int array = 0, components; array < MRCM_GEOMETRY_ARRAYS; array++) {
        const double *values = mrcm_rock_geometry(rock, array, &components);
        assert_int_equal(values != NULL, parts >> array & 1);
        if (values)
            assert_memory_equal(values, expected->geometry[array], sizeof *values * components * CELLS);
    }
    assert_int_equal(rock->connection_count, expected->connection_count);
    assert_memory_equal(rock->connections, expected->connections, rock->connection_count * sizeof *rock->connections);
    mrcm_rock_destroy(expected);
}

static int format_version(void)
{
    int version = 0;
    const hid_t file = H5Fopen("run.h5", H5F_ACC_RDONLY, H5P_DEFAULT);
    const hid_t attribute = H5Aopen(file, "format_version", H5P_DEFAULT);
    assert_true(H5Aread(attribute, H5T_NATIVE_INT, &version) >= 0 && H5Aclose(attribute) >= 0 && H5Fclose(file) >= 0);
    return version;
}

static void each_part_is_kept_and_resumed(void **state)
{
    (void)state;
    const int choices[] = {0, 1, 2, 4, CONNECTIONS, 8 + CONNECTIONS, EVERYTHING};
    for (int index = 0; index < 7; index++) {
        const int parts = choices[index];
        const char *more = parts == 1 ? "Gravity = 0 0 0;" : "OutputFaceFlux = 1; PressureSpace = Physics;";
        mrcm_results *whole, *resumed;
        assert_ok(run_on(rock_with(parts), options_with(RUN "%s", more), NULL, &whole, &error));
        assert_ok(run_on(rock_with(parts), options_with(SAVED "%s EndTime = 0.1; ReportSteps = 2", more), NULL, NULL,
                         &error));
        assert_ok(run_on(rock_with(parts), options_with(RESUMED "%s", more), NULL, &resumed, &error));
        assert_int_equal(format_version(), parts ? 2 : 1);
        mrcm_results *opened = results_in("run.h5");
        assert_has_geometry(whole, parts);
        assert_has_geometry(opened, parts);
        assert_start_of(resumed, whole, 5, 0.0);
        assert_start_of(opened, whole, 5, 0.0);
        mrcm_results_destroy(whole);
    }
}

static void assert_not_resumed(mrcm_rock *rock, const char *words)
{
    assert_refused(run_on(rock, options_with(RESUMED), NULL, NULL, &error), words);
}

static void other_geometry_is_refused_by_name(void **state)
{
    (void)state;
    assert_ok(run_on(rock_with(0), options_with(SAVED), NULL, NULL, &error));
    assert_not_resumed(rock_with(2), "the rock has Depth, but the file has not");
    assert_not_resumed(rock_with(CONNECTIONS), "connection(s), but the file has 0");
    assert_ok(run_on(rock_with(EVERYTHING), options_with(SAVED), NULL, NULL, &error));
    assert_not_resumed(rock_with(EVERYTHING - 8), "the file has HalfTransmissibility, but the rock has not");
    const char *const words[] = {"CellSize in cell (1, 1, 1)", "Depth in cell (3, 1, 1)",
                                 "PoreVolume in cell (3, 1, 1)", "HalfTransmissibility in cell (1, 1, 1)",
                                 "Corners in cell (1, 1, 1)"};
    for (int array = 0; array < MRCM_GEOMETRY_ARRAYS; array++) {
        mrcm_rock *rock = rock_with(EVERYTHING);
        rock->geometry[array][2] += 0.001;
        assert_not_resumed(rock, words[array]);
    }
    mrcm_rock *rock = rock_with(EVERYTHING);
    rock->connections[4].half_transmissibility[1] *= 2;
    assert_not_resumed(rock, "a half transmissibility of the rock's connection 4");
    rock = rock_with(EVERYTHING);
    rock->connections[4].cell[0] = CELLS - 1;
    assert_not_resumed(rock, "connection 4 joins cells 119 and");
}

static void a_file_that_has_lost_a_part_is_refused(void **state)
{
    (void)state;
    const char *const parts[] = {"geometry/Depth",
                                 "geometry/parts",
                                 "geometry/Hexahedra",
                                 "geometry",
                                 "connections",
                                 "connections/Cells",
                                 "connections/HalfTransmissibility"};
    assert_ok(run_on(rock_with(EVERYTHING), options_with(RUN "ResultFileName = whole.h5"), NULL, NULL, &error));
    for (int index = 0; index < 7; index++) {
        copy_file("whole.h5", "run.h5");
        const hid_t file = H5Fopen("run.h5", H5F_ACC_RDWR, H5P_DEFAULT);
        assert_true(H5Ldelete(file, parts[index], H5P_DEFAULT) >= 0 && H5Fclose(file) >= 0);
        mrcm_results *results;
        assert_refused(mrcm_results_open("run.h5", NULL, &results, &error), "is damaged");
    }
}

/* The stored file is the start of a run, cancelled. Machines round differently, hence the tolerance. */
static void assert_opens_and_resumes(const char *path, int version)
{
    copy_file(path, "run.h5");
    assert_int_equal(format_version(), version);
    mrcm_results *stored = results_in("run.h5"), *whole, *resumed;
    const mrcm_rock *rock = mrcm_results_rock(stored);
    assert_true(rock->connection_count > 0 && rock->geometry[MRCM_GEOMETRY_DEPTH]);
    assert_int_equal(rock->arrays[MRCM_ARRAY_SATURATION] != NULL, version == 3);
    mrcm_options *options;
    assert_ok(mrcm_options_copy(mrcm_results_options(stored), &options, &error));
    assert_ok(mrcm_options_set(options, "ResultFileName", "", &error));
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &whole, &error));
    assert_ok(mrcm_options_parse(options, MRCM_GROUP_ALL, "ResultFileName = run.h5\nResume = 1", &error));
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &resumed, &error));
    assert_start_of(resumed, whole, 5, 1e-4);
    assert_start_of(stored, whole, 3, 1e-4);
    mrcm_results_destroy(whole);
    mrcm_options_destroy(options);
}

static void files_of_formats_2_and_3_open_and_resume(void **state)
{
    (void)state;
    assert_opens_and_resumes(STORED_DATA "/result-format-2.h5", 2);
    assert_opens_and_resumes(STORED_DATA "/result-format-3.h5", 3);
}

/* One region, a saturation or pressure that grows from cell to cell, and the tables' own end points. */
static mrcm_rock *rock_with_arrays(int parts, unsigned arrays)
{
    mrcm_rock *rock = rock_with(parts);
    for (mrcm_rock_array which = 0; which < MRCM_ROCK_ARRAYS; which++) {
        double values[CELLS];
        for (int cell = 0; cell < CELLS; cell++)
            values[cell] = which < MRCM_ARRAY_SATURATION ? 1 : which < MRCM_ARRAY_SWL ? 1e-3 * cell : NAN;
        if (arrays >> which & 1)
            assert_ok(mrcm_rock_set_array(rock, which, values, &error));
    }
    return rock;
}

static void a_bad_array_is_refused_by_cell(void **state)
{
    (void)state;
    mrcm_rock *rock;
    assert_ok(mrcm_rock_create((int[]){2, 1, 1}, (double[]){1, 1, 1}, NULL, &rock, &error));
    assert_refused(mrcm_rock_set_array(rock, MRCM_ARRAY_ROCK_TYPE, (double[]){1, 1.5}, &error),
                   "cell (2, 1, 1): RockType is 1.5, but must be a whole number");
    assert_refused(mrcm_rock_set_array(rock, MRCM_ARRAY_PRESSURE, (double[]){NAN, 1}, &error), "InitialPressure is");
    assert_refused(mrcm_rock_set_array(rock, MRCM_ARRAY_SWL, (double[]){NAN, -1}, &error), "(2, 1, 1): SWL is -1");
    assert_refused(mrcm_rock_set_array(rock, MRCM_ROCK_ARRAYS, NULL, &error), "no rock array");
    assert_null(mrcm_rock_get_array(rock, MRCM_ARRAY_SWL));
    assert_ok(mrcm_rock_set_porosity(rock, (double[]){0.2, 0}, &error));
    assert_ok(mrcm_rock_set_array(rock, MRCM_ARRAY_ROCK_TYPE, (double[]){2, 0}, &error));
    assert_memory_equal(mrcm_rock_get_array(rock, MRCM_ARRAY_ROCK_TYPE), ((double[]){2, 1}), 2 * sizeof(double));
    mrcm_rock_destroy(rock);
}

static void each_array_has_a_data_set_of_its_name(void **state)
{
    (void)state;
    mrcm_result_shape shape = {{2, 2, 2}, 9, 9, 9, 9, 9, 3, 1, 3, 6, 99, 9, 9, .has_checksums = true, .has_seal = true};
    memset(shape.has_geometry, true, sizeof shape.has_geometry);
    memset(shape.has_array, true, sizeof shape.has_array);
    for (mrcm_rock_array which = 0; which < MRCM_ROCK_ARRAYS; which++)
        assert_string_equal(mrcm_result_dataset(&shape, MRCM_DATA_FIRST_ARRAY + which).name,
                            mrcm_rock_array_name(which));
    static char head[1 << 16];
    int64_t offsets[MRCM_DATA_COUNT], size;
    assert_ok(mrcm_result_lay_out(&shape, head, offsets, &size, &error));
}

static void arrays_are_kept_and_compared(void **state)
{
    (void)state;
    const unsigned arrays = 1 << MRCM_ARRAY_ROCK_TYPE | 1 << MRCM_ARRAY_SATURATION | 1 << MRCM_ARRAY_SWL;
    mrcm_rock *rock = rock_with_arrays(0, arrays);
    assert_ok(run_on(rock_with_arrays(0, arrays), options_with(SAVED), NULL, NULL, &error));
    assert_int_equal(format_version(), 3);
    mrcm_results *opened = results_in("run.h5");
    for (mrcm_rock_array which = 0; which < MRCM_ROCK_ARRAYS; which++) {
        const double *values = mrcm_rock_get_array(mrcm_results_rock(opened), which);
        assert_int_equal(values != NULL, arrays >> which & 1);
        if (values)
            assert_memory_equal(values, rock->arrays[which], CELLS * sizeof *values);
    }
    mrcm_results_destroy(opened);
    assert_ok(run_on(rock_with_arrays(0, arrays), options_with(RESUMED), NULL, NULL, &error));
    rock->arrays[MRCM_ARRAY_SWL][1] = 0.125;
    assert_not_resumed(rock, "SWL in cell (2, 1, 1) is 0.125, but the file has nan");
    assert_not_resumed(rock_with_arrays(0, arrays - 1), "the file has RockType, but the rock has not");

    const hid_t file = H5Fopen("run.h5", H5F_ACC_RDWR, H5P_DEFAULT);
    assert_true(H5Ldelete(file, "arrays/SWL", H5P_DEFAULT) >= 0 && H5Fclose(file) >= 0);
    assert_refused(mrcm_results_open("run.h5", NULL, &opened, &error), "one of its cell arrays is missing");
}

/* Given a path, writes a file of the newest format there instead of testing. */
int main(int count, char **arguments)
{
    if (count == 2) {
        mrcm_options *options = options_with(RUN);
        assert_ok(mrcm_options_set(options, "ResultFileName", arguments[1], &error));
        mrcm_rock *rock = rock_with_arrays(CONNECTIONS + 2, 1 << MRCM_ARRAY_ROCK_TYPE | 1 << MRCM_ARRAY_SATURATION);
        return run_on(rock, options, &(watcher){.cue = "Saved frame 2"}, NULL, NULL) != MRCM_CANCELLED;
    }
    const struct CMUnitTest tests[] = {
        test_in_folder(each_part_is_kept_and_resumed),
        test_in_folder(other_geometry_is_refused_by_name),
        test_in_folder(a_file_that_has_lost_a_part_is_refused),
        test_in_folder(files_of_formats_2_and_3_open_and_resume),
        cmocka_unit_test(a_bad_array_is_refused_by_cell),
        cmocka_unit_test(each_array_has_a_data_set_of_its_name),
        test_in_folder(arrays_are_kept_and_compared),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
