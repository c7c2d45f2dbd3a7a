/* A whole run: from rock and options to frames. */
#include "base/text.h"
#include "simulation/case.h"
#include "simulation/resume.h"

#include <math.h>
#include <string.h>

typedef struct simulation {
    const mrcm_options *options;
    const mrcm_monitor *monitor;
    mrcm_model *model;
    mrcm_stepper *stepper;
    mrcm_results *results;
    mrcm_recorder recorder;
    mrcm_ranks *ranks;
    bool records, resumes;
} simulation;

/* The solvers must fit in memory. The frames get `MemoryLimit`, or less if that much is not left. */
static mrcm_status plan_memory(const mrcm_grid *grid, const mrcm_options *options, double *frame_budget,
                               mrcm_error *error)
{
    const double frame = mrcm_frame_bytes(grid->cell_count, options->output_face_flux);
    const double needed = (grid->axis_count == 3 ? 2000.0 : 700.0) * grid->cell_count + frame;
    char what[64];
    mrcm_format(what, sizeof what, "a simulation of %d x %d x %d cells", grid->whole[0], grid->whole[1],
                grid->whole[2]);
    MRCM_TRY(mrcm_check_memory(needed, what, error));

    const double all_frames = frame * (options->report_steps + 1);
    *frame_budget = 1e6 * fmin(options->memory_limit, 1e12);
    while (*frame_budget > frame && mrcm_check_memory(needed + fmin(*frame_budget, all_frames), what, NULL) != MRCM_OK)
        *frame_budget = fmin(*frame_budget, all_frames) / 2;
    return MRCM_OK;
}

/* Comes first, so that a file that cannot be written is refused before any long work. */
static mrcm_status choose_file(simulation *run, mrcm_error *error)
{
    const mrcm_options *options = run->options;
    mrcm_result_place *place = &run->recorder.place;
    run->records = *options->result_file_name;
    if (!run->records)
        return options->resume ? mrcm_fail(error, MRCM_BAD_INPUT, "Resume needs a ResultFileName") : MRCM_OK;
    mrcm_status status = mrcm_place_find(place, options->result_file_name, error);
    run->resumes = status == MRCM_OK && options->resume && mrcm_place_is_taken(place);
    if (status == MRCM_OK)
        status = mrcm_ranks_share(run->ranks, run->recorder.writes, &run->resumes, sizeof run->resumes, error);
    if (status == MRCM_OK && !run->resumes && run->recorder.writes)
        status = mrcm_place_claim(place, error);
    if (status != MRCM_OK)
        mrcm_add_context(error, "ResultFileName");
    else if (options->resume && !run->resumes)
        mrcm_warn(run->monitor, "Resume: there is no '%s' yet, so the run starts at time 0", place->path);
    return status;
}

static mrcm_status prepare(simulation *run, const mrcm_rock *rock, mrcm_error *error)
{
    const mrcm_options *options = run->options;
    double frame_budget;
    MRCM_TRY(plan_memory(&rock->grid, options, &frame_budget, error));
    MRCM_TRY(mrcm_report_progress(run->monitor, 0.0, "Preparing", error));
    MRCM_TRY(mrcm_load_model(rock, options, run->monitor, &run->model, error));
    MRCM_TRY(mrcm_results_create(rock, options, &run->results, error));

    mrcm_results *results = run->results;
    MRCM_TRY(mrcm_frames_init(&results->frames, options->report_steps + 1, &rock->grid, options->output_face_flux,
                              frame_budget, error));
    MRCM_TRY(mrcm_stepper_create(run->model, options, &results->history, &run->stepper, error));
    run->recorder.results = results;
    run->recorder.model = run->model;
    run->recorder.stepper = run->stepper;
    return mrcm_flow_solver_add_constants(mrcm_stepper_flow(run->stepper), &results->constants, &results->arena, error);
}

/* Once the last frame is there, nothing is left to cancel. */
static mrcm_status announce_frame(const simulation *run, mrcm_error *error)
{
    const int index = run->results->frames.count - 1, last = run->options->report_steps;
    char text[64];
    mrcm_format(text, sizeof text, "%s frame %d of %d", run->records && !run->recorder.is_draft ? "Saved" : "Finished",
                index, last);
    const mrcm_status status =
        mrcm_report_progress(run->monitor, (double)index / last, text, index < last ? error : NULL);
    return index < last ? status : MRCM_OK;
}

static mrcm_status take_frame(simulation *run, double time, mrcm_error *error)
{
    mrcm_frames *frames = &run->results->frames;
    mrcm_fields *frame;
    MRCM_TRY(mrcm_frames_begin(frames, &frame, error));
    memcpy(mrcm_fields_edit(frame, "Saturation"), mrcm_stepper_saturation(run->stepper),
           sizeof(double) * frames->cell_count);
    MRCM_TRY(mrcm_flow_solver_write(mrcm_stepper_flow(run->stepper), frame, error));
    const mrcm_status status = run->records ? mrcm_recorder_save(&run->recorder, frame, time, error) : MRCM_OK;
    if (status != MRCM_OK) {
        mrcm_add_context(error, "ResultFileName: frame %d was not saved", frames->count);
        return status;
    }
    MRCM_TRY(mrcm_frames_finish(frames, time, error));
    return announce_frame(run, error);
}

static mrcm_status start(simulation *run, const double *saturation, mrcm_error *error)
{
    MRCM_TRY(mrcm_stepper_start(run->stepper, saturation, error));
    return take_frame(run, 0.0, error);
}

static mrcm_status resume(simulation *run, const double *saturation, mrcm_error *error)
{
    const mrcm_status status = mrcm_resume(&run->recorder, run->stepper, saturation, error);
    if (status != MRCM_OK) {
        mrcm_add_context(error, "cannot resume from ResultFileName");
        return status;
    }
    return announce_frame(run, error);
}

static mrcm_status flood(simulation *run, const mrcm_rock *rock, const double *saturation, mrcm_error *error)
{
    MRCM_TRY(choose_file(run, error));
    MRCM_TRY(prepare(run, rock, error));
    MRCM_TRY(run->resumes ? resume(run, saturation, error) : start(run, saturation, error));
    for (int index = run->results->frames.count; index <= run->options->report_steps; index++) {
        const double time = mrcm_report_time(run->options, index);
        MRCM_TRY(mrcm_stepper_advance(run->stepper, time, run->monitor, error));
        MRCM_TRY(take_frame(run, time, error));
    }
    return MRCM_OK;
}

/* After a failure, some ranks may have got further than others. */
static void keep_common_part(const simulation *run)
{
    mrcm_results *results = run->results;
    int counts[2] = {results ? results->frames.count : 0, results ? results->history.row_count : 0};
    mrcm_ranks_reduce_integers(run->ranks, MRCM_LEAST, counts, 2, NULL);
    if (results) {
        results->frames.count = counts[0];
        results->history.row_count = counts[1];
    }
}

mrcm_status mrcm_simulate(const mrcm_rock *rock, const double *saturation, const mrcm_options *options,
                          const mrcm_monitor *monitor, mrcm_results **results, mrcm_error *error)
{
    mrcm_ranks *ranks = rock->grid.ranks;
    simulation run = {.options = options,
                      .monitor = monitor,
                      .ranks = ranks,
                      .recorder = {.monitor = monitor, .writes = mrcm_rank(ranks) == 0}};
    const mrcm_status status = mrcm_ranks_agree(ranks, flood(&run, rock, saturation, error), error);
    keep_common_part(&run);
    mrcm_recorder_finish(&run.recorder);
    mrcm_stepper_destroy(run.stepper);
    if (run.model)
        mrcm_model_destroy(run.model);
    if (run.results && run.results->frames.count == 0) {
        mrcm_results_destroy(run.results);
        run.results = NULL;
    }
    *results = run.results;
    return status;
}
