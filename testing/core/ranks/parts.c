#include "parts.h"

#include "model/rock/rock.h"

#include <mpi.h>
#include <stdlib.h>
#include <unistd.h>

int start_mpi(void **state)
{
    (void)state;
    int provided;
    return MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
}

int end_mpi(void **state)
{
    (void)state;
    return MPI_Finalize();
}

int world_rank(void)
{
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

participant start_part(int count)
{
    participant own = {0};
    MPI_Comm communicator;
    MPI_Comm_split(MPI_COMM_WORLD, world_rank() < count, 0, &communicator);
    if (world_rank() < count)
        assert_ok(mrcm_ranks_create(MPI_Comm_c2f(communicator), &own.ranks, &error));
    MPI_Comm_free(&communicator);
    return own;
}

void end_part(participant *own)
{
    mrcm_results_destroy(own->results);
    mrcm_rock_destroy(own->rock);
    mrcm_layout_destroy(own->layout);
    mrcm_ranks_destroy(own->ranks);
    MPI_Barrier(MPI_COMM_WORLD);
}

/* Free it after use. */
static double *held_values(const participant *own, const double *whole, int components)
{
    const mrcm_grid *grid = &(own->rock ? own->rock : mrcm_results_rock(own->results))->grid;
    const mrcm_box all = {.size = {grid->whole[0], grid->whole[1], grid->whole[2]}}, held = mrcm_grid_held(grid);
    double *values = malloc(sizeof *values * components * grid->cell_count);
    assert_ok(mrcm_ranks_move(NULL, &all, whole, &held, values, components, &error));
    return values;
}

void share_rock(participant *own, const mrcm_rock *whole, const mrcm_options *options)
{
    if (!own->ranks)
        return;
    assert_ok(mrcm_layout_create(own->ranks, whole->grid.cells, whole->grid.spacing, whole->grid.origin, options, NULL,
                                 &own->layout, &error));
    if (!mrcm_layout_get_boxes(own->layout, NULL, NULL))
        return;
    assert_ok(mrcm_rock_create_part(own->layout, &own->rock, &error));
    double *values = held_values(own, whole->permeability, whole->components);
    assert_ok(mrcm_rock_set_permeability(own->rock, values, whole->components, &error));
    free(values);
    if (whole->porosity) {
        values = held_values(own, whole->porosity, 1);
        assert_ok(mrcm_rock_set_porosity(own->rock, values, &error));
        free(values);
    }
}

mrcm_status simulate_part(participant *own, const double *saturation, const mrcm_options *options, watcher *state,
                          mrcm_error *error)
{
    mrcm_status status = MRCM_OK;
    if (own->rock) {
        double *held = saturation ? held_values(own, saturation, 1) : NULL;
        const mrcm_monitor monitor = state ? watch(state) : (mrcm_monitor){0};
        status = mrcm_simulate(own->rock, held, options, &monitor, &own->results, error);
        free(held);
    }
    return mrcm_ranks_agree(own->ranks, status, error);
}

double part_difference(const participant *own, const double *values, const double *whole, int components)
{
    mrcm_box held;
    mrcm_layout_get_boxes(own->layout, NULL, &held);
    double *expected = held_values(own, whole, components);
    const double difference = largest_difference(values, expected, (size_t)components * mrcm_volume(held.size));
    free(expected);
    return difference;
}

static double largest_size(const double *values, size_t count)
{
    double largest = 0.0;
    for (size_t index = 0; index < count; index++)
        largest = fmax(largest, fabs(values[index]));
    return largest;
}

static void assert_close(const char *name, double difference, double allowed)
{
    if (!(difference <= allowed))
        stop_test("%s differs by %.3g on rank %d, above %.3g", name, difference, world_rank(), allowed);
}

static void assert_fields(const participant *own, const mrcm_fields *fields, const mrcm_fields *whole, int cell_count,
                          double tolerance)
{
    assert_int_equal(mrcm_fields_count(fields), mrcm_fields_count(whole));
    for (int index = 0; index < mrcm_fields_count(whole); index++) {
        const char *name = mrcm_fields_name(whole, index);
        int components;
        const double *expected = mrcm_fields_values(whole, name, &components);
        const double size =
            strcmp(name, "Saturation") == 0 ? 1.0 : 100.0 * largest_size(expected, (size_t)components * cell_count);
        assert_close(name, part_difference(own, mrcm_fields_values(fields, name, NULL), expected, components),
                     tolerance * size);
    }
}

static void assert_history(const mrcm_results *results, const mrcm_results *whole, double tolerance)
{
    const int rows = mrcm_results_row_count(results);
    assert_in_range(rows, 1, mrcm_results_row_count(whole));
    const char *name;
    for (int column = 0; (name = mrcm_results_column_name(whole, column)); column++) {
        const double *values = mrcm_results_column(results, name), *expected = mrcm_results_column(whole, name);
        const double difference = largest_difference(values, expected, rows), size = largest_size(expected, rows);
        if (strcmp(name, "FlowErrorBound") == 0) /* it is smoothed in single precision */
            assert_close(name, difference, 1e-3 * size + 1e-6);
        else if (strcmp(name, "MassError") == 0)
            assert_close(name, largest_size(values, rows), 1e-9);
        else if (!strstr(name, "Seconds") && strcmp(name, "NewtonIterations") != 0)
            assert_close(name, difference, 100.0 * tolerance * fmax(size, 1.0));
    }
}

double assert_part_of(const participant *own, mrcm_results *whole, int frame_count, double tolerance)
{
    if (!own->layout || !mrcm_layout_get_boxes(own->layout, NULL, NULL))
        return 0.0;
    const int cell_count = mrcm_results_rock(whole)->grid.cell_count;
    assert_int_equal(mrcm_results_frame_count(own->results), frame_count);
    assert_fields(own, mrcm_results_constants(own->results), mrcm_results_constants(whole), cell_count, 0.0);
    double worst = 0.0;
    for (int index = 0; index < frame_count; index++) {
        const mrcm_fields *frame, *expected;
        assert_ok(mrcm_results_frame(own->results, index, &frame, &error));
        assert_ok(mrcm_results_frame(whole, index, &expected, &error));
        assert_fields(own, frame, expected, cell_count, tolerance);
        worst = fmax(worst, part_difference(own, mrcm_fields_values(frame, "Saturation", NULL),
                                            mrcm_fields_values(expected, "Saturation", NULL), 1));
    }
    assert_history(own->results, whole, tolerance);
    return worst;
}

int enter_common_folder(void **state)
{
    char folder[4096] = "";
    if (world_rank() == 0 && (enter_empty_folder(state) != 0 || !getcwd(folder, sizeof folder)))
        folder[0] = '\0';
    MPI_Bcast(folder, sizeof folder, MPI_CHAR, 0, MPI_COMM_WORLD);
    return chdir(folder);
}

int leave_common_folder(void **state)
{
    MPI_Barrier(MPI_COMM_WORLD);
    return world_rank() == 0 ? leave_folder(state) : chdir("/");
}

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* Open MPI leaks from plugins that it has unloaded by the end, so no suppression can name them. */
int MPI_Init_thread(int *count, char ***arguments, int required, int *provided)
{
    __lsan_disable();
    const int status = PMPI_Init_thread(count, arguments, required, provided);
    __lsan_enable();
    return status;
}

int MPI_Finalize(void)
{
    __lsan_do_leak_check();
    return PMPI_Finalize();
}
#endif
