/* The rock that the options describe: generated or read, whole or in parts. */
#include "io/rock/recognition.h"
#include "model/grid/layout.h"
#include "model/rock/generators.h"

static void find_spacing(const mrcm_options *options, double spacing[3])
{
    for (int axis = 0; axis < 3; axis++)
        spacing[axis] = options->domain_size[axis] / options->cells[axis];
}

static mrcm_status keep_if_made(mrcm_status status, mrcm_rock **rock)
{
    if (status != MRCM_OK) {
        mrcm_rock_destroy(*rock);
        *rock = NULL;
    }
    return status;
}

mrcm_status mrcm_rock_from_options(const mrcm_options *options, const mrcm_monitor *monitor, mrcm_rock **rock,
                                   mrcm_error *error)
{
    if (options->rock == MRCM_ROCK_FILE)
        return mrcm_rock_read(options, monitor, rock, error);
    double spacing[3];
    find_spacing(options, spacing);
    MRCM_TRY(mrcm_rock_create(options->cells, spacing, NULL, rock, error));
    return keep_if_made(mrcm_generate_rock(options, *rock, error), rock);
}

static mrcm_status generate_part(mrcm_ranks *ranks, const mrcm_options *options, const mrcm_monitor *monitor,
                                 mrcm_layout **layout, mrcm_rock **rock, mrcm_error *error)
{
    double spacing[3];
    find_spacing(options, spacing);
    MRCM_TRY(mrcm_layout_plan(ranks, mrcm_outline_of(options->cells, spacing, NULL), NULL, 0, options, monitor, layout,
                              error));
    if (!mrcm_layout_get_boxes(*layout, NULL, NULL))
        return MRCM_OK;
    mrcm_status status = mrcm_rock_create_part(*layout, rock, error);
    if (status == MRCM_OK)
        status = mrcm_generate_rock(options, *rock, error);
    return mrcm_ranks_agree((*layout)->grid.ranks, status, error);
}

static mrcm_status read_part(mrcm_ranks *ranks, const mrcm_options *options, const mrcm_monitor *monitor,
                             mrcm_layout **layout, mrcm_rock **rock, mrcm_error *error)
{
    mrcm_rock *whole = NULL;
    const mrcm_status status = mrcm_rank(ranks) == 0 ? mrcm_rock_read(options, monitor, &whole, error) : MRCM_OK;
    MRCM_TRY(mrcm_ranks_agree(ranks, status, error));
    return mrcm_rock_hand_out(ranks, whole, options, monitor, layout, rock, error);
}

mrcm_status mrcm_rock_part_from_options(mrcm_ranks *ranks, const mrcm_options *options, const mrcm_monitor *monitor,
                                        mrcm_layout **layout, mrcm_rock **rock, mrcm_error *error)
{
    *layout = NULL;
    *rock = NULL;
    mrcm_status status =
        (options->rock == MRCM_ROCK_FILE ? read_part : generate_part)(ranks, options, monitor, layout, rock, error);
    status = keep_if_made(mrcm_ranks_agree(ranks, status, error), rock);
    if (status != MRCM_OK) {
        mrcm_layout_destroy(*layout);
        *layout = NULL;
    }
    return status;
}

bool mrcm_rock_recognises(const char *path)
{
    return mrcm_looks_like_rock(path) && !mrcm_results_recognises(path);
}
