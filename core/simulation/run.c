/* A run: from rock and options to frames, one at a time. */
#include "mrcm/run.h"

#include "base/text.h"
#include "io/results/stored_rock.h"
#include "io/results/summary.h"
#include "model/aquifers/aquifers.h"
#include "model/wells/coordinates.h"
#include "simulation/case.h"
#include "simulation/resume.h"

#include <math.h>
#include <string.h>

/* Other threads use only the store and the two flags. */
struct mrcm_run {
    mrcm_arena arena;
    mrcm_store *store;
    atomic_bool is_cancelled, has_ended;
    mrcm_error ending;

    const mrcm_options *options; /* the store's */
    mrcm_ranks *ranks;
    pthread_t creator;
    double *saturation; /* at time 0, or NULL */
    int report_count;   /* of frames, with the one at time 0 */
    double *report_times;
    double frame_budget; /* bytes of frames that stay in memory */
    mrcm_model *model;
    mrcm_stepper *stepper;
    mrcm_writer writer;

    mrcm_monitor monitor; /* for the parts of the run: it asks the flag, and then the caller */
    mrcm_monitor callers; /* of the advance under way */
};

static bool relay_progress(void *context, double fraction, const char *text)
{
    const mrcm_run *run = context;
    return mrcm_report_progress(&run->callers, fraction, text, NULL) == MRCM_OK && !run->is_cancelled;
}

static void relay_warning(void *context, const char *text)
{
    const mrcm_run *run = context;
    mrcm_warn(&run->callers, "%s", text);
}

/* The solvers must fit in memory. The frames get `MemoryLimit`, or less if that much is not left. */
static mrcm_status plan_memory(const mrcm_grid *grid, const mrcm_options *options, int frame_count,
                               double *frame_budget, mrcm_error *error)
{
    const double frame = mrcm_frame_bytes(grid->cell_count, options->output_face_flux);
    const double needed = (grid->axis_count == 3 ? 2000.0 : 700.0) * grid->cell_count + frame;
    char what[64];
    mrcm_format(what, sizeof what, "a simulation of %d x %d x %d cells", grid->whole[0], grid->whole[1],
                grid->whole[2]);
    MRCM_TRY(mrcm_check_memory(needed, what, error));

    const double all_frames = frame * frame_count;
    *frame_budget = 1e6 * fmin(options->memory_limit, 1e12);
    while (*frame_budget > frame && mrcm_check_memory(needed + fmin(*frame_budget, all_frames), what, NULL) != MRCM_OK)
        *frame_budget = fmin(*frame_budget, all_frames) / 2;
    return MRCM_OK;
}

static mrcm_status create(const mrcm_rock *rock, const double *saturation, const mrcm_options *options,
                          mrcm_run **result, mrcm_error *error)
{
    MRCM_NEW_OBJECT(*result, error);
    mrcm_run *run = *result;
    MRCM_TRY(mrcm_report_times(options, NULL, &run->report_count, error));
    MRCM_NEW(&run->arena, run->report_times, run->report_count, error);
    MRCM_TRY(mrcm_report_times(options, run->report_times, &run->report_count, error));
    MRCM_TRY(plan_memory(&rock->grid, options, run->report_count, &run->frame_budget, error));
    MRCM_TRY(mrcm_store_create(&run->store, error));
    MRCM_TRY(mrcm_options_copy(options, &run->store->options, error));
    MRCM_TRY(mrcm_copy_rock(rock, &run->store->rock, error));
    if (saturation) {
        MRCM_NEW(&run->arena, run->saturation, rock->grid.cell_count, error);
        memcpy(run->saturation, saturation, rock->grid.cell_count * sizeof *saturation);
    }
    run->options = run->store->options;
    run->ranks = rock->grid.ranks;
    run->creator = pthread_self();
    run->monitor = (mrcm_monitor){run, relay_progress, relay_warning};
    run->writer = (mrcm_writer){.store = run->store,
                                .monitor = &run->monitor,
                                .is_cancelled = &run->is_cancelled,
                                .writes = mrcm_rank(run->ranks) == 0};
    return MRCM_OK;
}

mrcm_status mrcm_run_create(const mrcm_rock *rock, const double *saturation, const mrcm_options *options,
                            mrcm_run **run, mrcm_error *error)
{
    const mrcm_status status = mrcm_ranks_agree(rock->grid.ranks, create(rock, saturation, options, run, error), error);
    if (status != MRCM_OK) {
        mrcm_run_destroy(*run);
        *run = NULL;
    }
    return status;
}

static bool has_file(const mrcm_run *run)
{
    return *run->options->result_file_name;
}

/* Comes first, so that a file that cannot be written is refused before any long work. */
static mrcm_status choose_file(mrcm_run *run, bool *resumes, mrcm_error *error)
{
    const mrcm_options *options = run->options;
    mrcm_result_place *place = &run->writer.place;
    if (!has_file(run))
        return options->resume ? mrcm_fail(error, MRCM_BAD_INPUT, "Resume needs a ResultFileName") : MRCM_OK;
    mrcm_status status = mrcm_place_find(place, options->result_file_name, error);
    *resumes = status == MRCM_OK && options->resume && mrcm_place_is_taken(place);
    if (status == MRCM_OK)
        status = mrcm_ranks_share(run->ranks, run->writer.writes, resumes, sizeof *resumes, error);
    if (status == MRCM_OK && !*resumes && run->writer.writes)
        status = mrcm_place_claim(place, error);
    if (status != MRCM_OK)
        mrcm_add_context(error, "ResultFileName");
    else if (options->resume && !*resumes)
        mrcm_warn(&run->monitor, "Resume: there is no '%s' yet, so the run starts at time 0", place->path);
    return status;
}

/* The rock of results always has porosity. */
static mrcm_status give_porosity(mrcm_rock *rock, double porosity, mrcm_error *error)
{
    if (rock->porosity)
        return MRCM_OK;
    MRCM_NEW(&rock->arena, rock->porosity, rock->grid.cell_count, error);
    for (int cell = 0; cell < rock->grid.cell_count; cell++)
        rock->porosity[cell] = porosity;
    return MRCM_OK;
}

static mrcm_status prepare(mrcm_run *run, mrcm_error *error)
{
    const mrcm_options *options = run->options;
    mrcm_store *store = run->store;
    const mrcm_grid *grid = &store->rock->grid;
    MRCM_TRY(mrcm_report_progress(&run->monitor, 0.0, "Preparing", error));
    MRCM_TRY(mrcm_settle_coordinates(store->rock, store->options, &run->monitor, error));
    MRCM_TRY(mrcm_settle_tables(store->options, &run->monitor, error));
    MRCM_TRY(mrcm_load_model(store->rock, options, &run->monitor, &run->model, error));
    mrcm_warn_of_idle_aquifers(run->model, &run->monitor);
    MRCM_TRY(give_porosity(store->rock, options->porosity, error));
    MRCM_TRY(
        mrcm_frames_init(&store->frames, run->report_count, grid, options->output_face_flux, run->frame_budget, error));
    MRCM_TRY(mrcm_stepper_create(run->model, options, &store->history, &run->stepper, error));
    run->writer.curves = &run->model->fluid.table;
    return mrcm_flow_solver_add_constants(mrcm_stepper_flow(run->stepper), &store->constants, &store->arena, error);
}

/* A rank reads its frames back with its halo, which must therefore hold its neighbours' very values. */
static mrcm_status save_frame(mrcm_run *run, mrcm_fields *frame, double time, mrcm_arena *scratch, mrcm_error *error)
{
    MRCM_TRY(mrcm_grid_exchange(&run->model->grid, mrcm_fields_edit(frame, "Saturation"), error));
    MRCM_TRY(mrcm_grid_exchange(&run->model->grid, mrcm_fields_edit(frame, "Pressure"), error));
    mrcm_checkpoint checkpoint = {.version = MRCM_CHECKPOINT_VERSION,
                                  .count = mrcm_stepper_checkpoint_size(run->stepper)};
    MRCM_NEW(scratch, checkpoint.values, checkpoint.count, error);
    MRCM_NEW(scratch, checkpoint.places, checkpoint.count, error);
    mrcm_stepper_save(run->stepper, checkpoint.values);
    checkpoint.size = mrcm_stepper_checkpoint_places(run->stepper, checkpoint.places);
    const mrcm_status status = mrcm_writer_save(&run->writer, frame, time, &checkpoint, scratch, error);
    if (status != MRCM_OK)
        mrcm_add_context(error, "ResultFileName: frame %d was not saved", mrcm_run_frame_count(run));
    return status;
}

static mrcm_status take_frame(mrcm_run *run, double time, mrcm_arena *scratch, mrcm_error *error)
{
    mrcm_frames *frames = &run->store->frames;
    mrcm_fields frame;
    MRCM_TRY(mrcm_frames_begin(frames, scratch, &frame, error));
    MRCM_TRY(mrcm_stepper_write(run->stepper, &frame, error));
    if (has_file(run))
        MRCM_TRY(save_frame(run, &frame, time, scratch, error));
    return mrcm_frames_finish(frames, run->ranks, &frame, time, error);
}

static mrcm_status blame_resuming(mrcm_status status, mrcm_error *error)
{
    if (status != MRCM_OK)
        mrcm_add_context(error, "cannot resume from ResultFileName");
    return status;
}

static mrcm_status resume(mrcm_run *run, mrcm_error *error)
{
    mrcm_earlier_run earlier = {0};
    mrcm_status status = blame_resuming(mrcm_open_earlier_run(&run->writer, &earlier, error), error);
    if (status == MRCM_OK)
        status = prepare(run, error);
    if (status == MRCM_OK)
        status = blame_resuming(
            mrcm_resume(&run->writer, &earlier, run->model, run->saturation, run->report_times, run->stepper, error),
            error);
    mrcm_store_release(earlier.stored);
    return status;
}

static mrcm_status start(mrcm_run *run, mrcm_arena *scratch, mrcm_error *error)
{
    bool resumes = false;
    MRCM_TRY(choose_file(run, &resumes, error));
    if (resumes)
        return resume(run, error);
    MRCM_TRY(prepare(run, error));
    MRCM_TRY(mrcm_stepper_start(run->stepper, run->saturation, run->report_times[1], &run->monitor, error));
    return take_frame(run, 0.0, scratch, error);
}

static mrcm_status go_on(mrcm_run *run, mrcm_arena *scratch, mrcm_error *error)
{
    const double time = run->report_times[mrcm_run_frame_count(run)];
    MRCM_TRY(mrcm_stepper_advance(run->stepper, time, &run->monitor, error));
    return take_frame(run, time, scratch, error);
}

/* Once the last frame is there, nothing is left to cancel. */
static mrcm_status announce_frame(const mrcm_run *run, mrcm_error *error)
{
    const int index = mrcm_run_frame_count(run) - 1, last = run->report_count - 1;
    char text[64];
    mrcm_format(text, sizeof text, "%s frame %d of %d", has_file(run) && !run->writer.is_draft ? "Saved" : "Finished",
                index, last);
    const mrcm_status status = mrcm_report_progress(&run->monitor, (double)index / last, text, error);
    return index < last ? status : MRCM_OK;
}

/* After a failure, some ranks may have booked a step more than others. */
static void keep_common_rows(const mrcm_run *run)
{
    int rows = run->store->history.row_count;
    mrcm_ranks_reduce_integers(run->ranks, MRCM_LEAST, &rows, 1, NULL);
    mrcm_history_shorten(&run->store->history, rows);
}

static mrcm_status write_summary(const mrcm_run *run, mrcm_error *error)
{
    const char *path = run->options->summary_file_name;
    if (!*path || !run->writer.writes)
        return MRCM_OK;
    if (!mrcm_summary_may_replace(path))
        return mrcm_fail(error, MRCM_FILE_ERROR, "SummaryFileName: '%s' is some other file, and is left as it is",
                         path);
    mrcm_results *results;
    MRCM_TRY(mrcm_run_results(run, &results, error));
    const mrcm_status status = mrcm_results_write_summary(results, path, error);
    mrcm_results_destroy(results);
    if (status != MRCM_OK)
        mrcm_add_context(error, "SummaryFileName");
    return status;
}

static void wind_up(mrcm_run *run)
{
    mrcm_writer_finish(&run->writer);
    mrcm_stepper_destroy(run->stepper);
    if (run->model)
        mrcm_model_destroy(run->model);
    run->stepper = NULL;
    run->model = NULL;
}

/* A thread that may not use MPI cannot even tell the other ranks, so it leaves the rest to mrcm_run_destroy. */
static void check_thread(mrcm_run *run)
{
    if (pthread_equal(run->creator, pthread_self()) || mrcm_ranks_allow_this_thread(run->ranks))
        return;
    mrcm_set_error(&run->ending, MRCM_BAD_INPUT,
                   "on several ranks, a run needs MPI_THREAD_SERIALIZED or more to advance on another thread");
    run->has_ended = true;
}

static void advance(mrcm_run *run)
{
    mrcm_arena scratch = {0};
    mrcm_error *error = &run->ending;
    const bool starts = !run->stepper;
    mrcm_status status = starts ? start(run, &scratch, error) : go_on(run, &scratch, error);
    mrcm_arena_release(&scratch);
    const bool is_complete = mrcm_run_frame_count(run) == run->report_count;
    if (status == MRCM_OK && (starts || is_complete)) /* at the start, so that a bad path is told before the work */
        status = write_summary(run, error);
    if (status == MRCM_OK)
        status = announce_frame(run, error);
    error->status = mrcm_ranks_agree(run->ranks, status, error);
    if (error->status != MRCM_OK) {
        keep_common_rows(run);
        write_summary(run, NULL);
    }
    if (error->status != MRCM_OK || is_complete) {
        wind_up(run);
        run->has_ended = true;
    }
}

mrcm_status mrcm_run_advance(mrcm_run *run, const mrcm_monitor *monitor, mrcm_error *error)
{
    if (!run->has_ended)
        check_thread(run);
    if (!run->has_ended) {
        run->callers = monitor ? *monitor : (mrcm_monitor){0};
        advance(run);
        run->callers = (mrcm_monitor){0};
    }
    if (run->ending.status != MRCM_OK && error)
        *error = run->ending;
    return run->ending.status;
}

bool mrcm_run_has_ended(const mrcm_run *run)
{
    return run->has_ended;
}

int mrcm_run_frame_count(const mrcm_run *run)
{
    return run->store->frames.count;
}

mrcm_status mrcm_run_results(const mrcm_run *run, mrcm_results **results, mrcm_error *error)
{
    *results = NULL;
    if (mrcm_run_frame_count(run) == 0)
        return mrcm_fail(error, MRCM_BAD_INPUT, "the run has not finished a frame");
    return mrcm_store_results(run->store, results, error);
}

void mrcm_run_cancel(mrcm_run *run)
{
    run->is_cancelled = true;
}

void mrcm_run_destroy(mrcm_run *run)
{
    if (!run)
        return;
    wind_up(run);
    mrcm_store_release(run->store);
    mrcm_arena_release(&run->arena);
}
