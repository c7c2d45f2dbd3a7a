#include "io/results/store.h"

#include <math.h>

struct mrcm_results {
    mrcm_arena arena;
    mrcm_store *store;
    int frame_count;
    mrcm_history history; /* a view of the store's */
    mrcm_fields buffer;   /* for the frames on disk */
};

mrcm_status mrcm_store_create(mrcm_store **store, mrcm_error *error)
{
    MRCM_NEW_OBJECT(*store, error);
    (*store)->owners = 1;
    return MRCM_OK;
}

void mrcm_store_release(mrcm_store *store)
{
    if (!store || --store->owners > 0)
        return;
    mrcm_rock_destroy(store->rock);
    mrcm_options_destroy(store->options);
    mrcm_frames_release(&store->frames);
    mrcm_arena_release(&store->history.arena);
    mrcm_arena_release(&store->arena);
}

/* The frames are counted first, so that the history reaches the last of them. */
mrcm_status mrcm_store_results(mrcm_store *store, mrcm_results **results, mrcm_error *error)
{
    MRCM_NEW_OBJECT(*results, error);
    store->owners++;
    (*results)->store = store;
    (*results)->frame_count = store->frames.count;
    const mrcm_status status = mrcm_history_view(&store->history, &(*results)->history, error);
    if (status != MRCM_OK) {
        mrcm_results_destroy(*results);
        *results = NULL;
    }
    return status;
}

void mrcm_results_destroy(mrcm_results *results)
{
    if (!results)
        return;
    mrcm_store_release(results->store);
    mrcm_arena_release(&results->history.arena);
    mrcm_arena_release(&results->arena);
}

const mrcm_rock *mrcm_results_rock(const mrcm_results *results)
{
    return results->store->rock;
}

const mrcm_options *mrcm_results_options(const mrcm_results *results)
{
    return results->store->options;
}

const mrcm_fields *mrcm_results_constants(const mrcm_results *results)
{
    return &results->store->constants;
}

int mrcm_results_frame_count(const mrcm_results *results)
{
    return results->frame_count;
}

double mrcm_results_frame_time(const mrcm_results *results, int index)
{
    return index >= 0 && index < results->frame_count ? results->store->frames.entries[index].time : NAN;
}

mrcm_status mrcm_results_frame(mrcm_results *results, int index, const mrcm_fields **frame, mrcm_error *error)
{
    *frame = NULL;
    if (index < 0 || index >= results->frame_count)
        return mrcm_fail(error, MRCM_BAD_INPUT, "there is no frame %d: the frames are 0 to %d", index,
                         results->frame_count - 1);
    return mrcm_frames_get(&results->store->frames, index, &results->arena, &results->buffer, frame, error);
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
