/* Exported results, read back with HDF5 alone. The Python package's tests open them in VTK. */
#include "support/saved_runs.h"

#include "support/geometries.h"

#include <hdf5.h>

enum { CELLS = 9 * 7, FRAMES = 7, INACTIVE = 10 };

static mrcm_results *flood(bool has_corners)
{
    mrcm_options *options = options_with(PLAIN_CASE "ResultFileName = run.h5;");
    mrcm_rock *rock;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    unsigned char active[CELLS];
    for (int cell = 0; cell < CELLS; cell++)
        active[cell] = cell != INACTIVE;
    assert_ok(mrcm_rock_set_active(rock, active, &error));
    if (has_corners)
        shear_and_throw(rock, (const double[3][3]){{1, 0.2, 0}, {0, 1, 0}, {-0.1, 0, -1}}, 0);
    mrcm_results *results;
    assert_ok(run_on(rock, options, NULL, &results, &error));
    return results;
}

/* Valid until the next call. */
static const double *stored(const char *name, int count)
{
    static double values[8 * CELLS];
    const hid_t file = H5Fopen("run.vtkhdf", H5F_ACC_RDONLY, H5P_DEFAULT),
                group = H5Gopen2(file, "VTKHDF", H5P_DEFAULT);
    const hid_t set = H5Dopen2(group, name, H5P_DEFAULT), space = H5Dget_space(set);
    assert_int_equal(H5Sget_simple_extent_npoints(space), count);
    assert_true(H5Dread(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
    assert_true(H5Sclose(space) >= 0 && H5Dclose(set) >= 0 && H5Gclose(group) >= 0 && H5Fclose(file) >= 0);
    return values;
}

static const double *saturation(mrcm_results *results, int index)
{
    const mrcm_fields *frame;
    assert_ok(mrcm_results_frame(results, index, &frame, &error));
    return mrcm_fields_values(frame, "Saturation", NULL);
}

static void an_image_has_every_frame_and_its_rock_once(void **state)
{
    (void)state;
    mrcm_results *results = flood(false);
    assert_ok(mrcm_results_export(results, "run.vtkhdf", NULL, &error));
    for (int frame = 0; frame < FRAMES; frame++) {
        assert_near(stored("Steps/Values", FRAMES)[frame], 0.05 * frame, 1e-15);
        assert_memory_equal(stored("CellData/Saturation", FRAMES * CELLS) + frame * CELLS, saturation(results, frame),
                            CELLS * sizeof(double));
    }
    assert_memory_equal(stored("CellData/Permeability", CELLS),
                        mrcm_rock_permeability(mrcm_results_rock(results), NULL), CELLS * sizeof(double));
    const double *hidden = stored("CellData/vtkGhostType", CELLS);
    for (int cell = 0; cell < CELLS; cell++)
        assert_int_equal(hidden[cell] != 0, cell == INACTIVE);
    mrcm_results_destroy(results);
}

static void a_mesh_has_the_active_cells_and_shares_their_points(void **state)
{
    (void)state;
    mrcm_results *results = flood(true);
    assert_ok(mrcm_results_export(results, "run.vtkhdf", NULL, &error));
    assert_int_equal(*stored("NumberOfPoints", 1), 10 * 8 * 2);
    const double *last = stored("CellData/Saturation", FRAMES * (CELLS - 1)) + (FRAMES - 1) * (CELLS - 1);
    for (int cell = 0; cell < CELLS - 1; cell++)
        assert_true(last[cell] == saturation(results, FRAMES - 1)[cell + (cell >= INACTIVE)]);
    assert_int_equal(stored("CellData/CellIndex", CELLS - 1)[INACTIVE], INACTIVE + 1);
    mrcm_results_destroy(results);
}

static void a_failure_leaves_what_was_there(void **state)
{
    (void)state;
    mrcm_results *results = flood(false);
    assert_refused(mrcm_results_export(results, "run.vti", NULL, &error), "neither NAME.vtkhdf nor NAME.pvd");
    assert_refused(mrcm_results_export(results, "missing/run.pvd", NULL, &error), "missing/run.pvd");
    copy_file("run.h5", "result.vtkhdf");
    assert_refused(mrcm_results_export(results, "result.vtkhdf", NULL, &error), "the result file of a run");

    write_text("run.vtkhdf", "earlier");
    const uint64_t earlier = fingerprint("run.vtkhdf");
    watcher canceller = {.cue = "Saving"};
    const mrcm_monitor monitor = watch(&canceller);
    assert_int_equal(mrcm_results_export(results, "run.vtkhdf", &monitor, NULL), MRCM_CANCELLED);
    assert_true(fingerprint("run.vtkhdf") == earlier);
    assert_string_equal(folder_listing(), "result.vtkhdf run.h5 run.vtkhdf run.xdmf ");
    mrcm_results_destroy(results);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(an_image_has_every_frame_and_its_rock_once),
        test_in_folder(a_mesh_has_the_active_cells_and_shares_their_points),
        test_in_folder(a_failure_leaves_what_was_there),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
