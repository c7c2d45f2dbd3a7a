#include "simulation/results.h"

#include "base/options/options.h"
#include "model/rock/rock.h"

#include <math.h>

/* The copy always has porosity: `porosity`, if the rock has none of its own. */
static mrcm_status copy_rock(const mrcm_rock *rock, double porosity, mrcm_rock **copy, mrcm_error *error)
{
    const mrcm_grid *grid = &rock->grid;
    MRCM_TRY(mrcm_rock_create_on(grid, copy, error));
    if (rock->active)
        MRCM_TRY(mrcm_rock_set_active(*copy, rock->active, error));
    MRCM_TRY(mrcm_rock_set_permeability(*copy, rock->permeability, rock->components, error));
    MRCM_NEW(&(*copy)->arena, (*copy)->porosity, grid->cell_count, error);
    for (int cell = 0; cell < grid->cell_count; cell++)
        (*copy)->porosity[cell] = rock->porosity ? rock->porosity[cell] : porosity;
    return MRCM_OK;
}

mrcm_status mrcm_results_create(const mrcm_rock *rock, const mrcm_options *options, mrcm_results **results,
                                mrcm_error *error)
{
    MRCM_NEW_OBJECT(*results, error);
    MRCM_TRY(mrcm_options_copy(options, &(*results)->options, error));
    return copy_rock(rock, options->porosity, &(*results)->rock, error);
}

void mrcm_results_destroy(mrcm_results *results)
{
    if (!results)
        return;
    mrcm_rock_destroy(results->rock);
    mrcm_options_destroy(results->options);
    mrcm_frames_release(&results->frames);
    mrcm_arena_release(&results->history.arena);
    mrcm_arena_release(&results->arena);
}

const mrcm_rock *mrcm_results_rock(const mrcm_results *results)
{
    return results->rock;
}

const mrcm_options *mrcm_results_options(const mrcm_results *results)
{
    return results->options;
}

const mrcm_fields *mrcm_results_constants(const mrcm_results *results)
{
    return &results->constants;
}

int mrcm_results_frame_count(const mrcm_results *results)
{
    return results->frames.count;
}

double mrcm_results_frame_time(const mrcm_results *results, int index)
{
    return index >= 0 && index < results->frames.count ? results->frames.times[index] : NAN;
}

mrcm_status mrcm_results_frame(mrcm_results *results, int index, const mrcm_fields **frame, mrcm_error *error)
{
    return mrcm_frames_get(&results->frames, index, frame, error);
}

int mrcm_results_row_count(const mrcm_results *results)
{
    return results->history.row_count;
}

const char *mrcm_results_column_name(const mrcm_results *results, int index)
{
    return index >= 0 && index < results->history.column_count ? results->history.names[index] : NULL;
}

const double *mrcm_results_column(const mrcm_results *results, const char *name)
{
    return mrcm_history_column(&results->history, name);
}
