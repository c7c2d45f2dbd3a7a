#include "support/fluid_cases.h"

#include "simulation/case.h"

#include <stdlib.h>

fluid_case start_case(mrcm_options *options)
{
    fluid_case made = {.options = options};
    assert_ok(mrcm_rock_from_options(options, NULL, &made.rock, &error));
    made.cell_count = made.rock->grid.cell_count;
    return made;
}

void end_case(fluid_case *made)
{
    mrcm_model_destroy(made->model);
    mrcm_results_destroy(made->results);
    mrcm_rock_destroy(made->rock);
    mrcm_options_destroy(made->options);
}

void set_runs(fluid_case *made, mrcm_rock_array which, int count, const double *values)
{
    double *cells = calloc(made->cell_count, sizeof *cells);
    for (int cell = 0; cell < made->cell_count; cell++)
        cells[cell] = values[cell * count / made->cell_count];
    assert_ok(mrcm_rock_set_array(made->rock, which, cells, &error));
    free(cells);
}

mrcm_status load_case(fluid_case *made, mrcm_error *error)
{
    const mrcm_monitor monitor = listen_for(&made->heard);
    mrcm_model_destroy(made->model);
    return mrcm_load_model(made->rock, made->options, &monitor, &made->model, error);
}

void run_fluid_case(fluid_case *made)
{
    const mrcm_monitor monitor = listen_for(&made->heard);
    mrcm_results_destroy(made->results);
    assert_ok(mrcm_simulate(made->rock, NULL, made->options, &monitor, &made->results, &error));
}

const double *last_array(const fluid_case *made, const char *name)
{
    const mrcm_fields *frame;
    assert_ok(mrcm_results_frame(made->results, mrcm_results_frame_count(made->results) - 1, &frame, &error));
    return mrcm_fields_values(frame, name, NULL);
}

mrcm_status try_settings(const char *settings, mrcm_error *error)
{
    fluid_case made = start_case(options_with(CLOSED_BOX "Cells = 2 1 1; %s", settings));
    const mrcm_status status = load_case(&made, error);
    end_case(&made);
    return status;
}
