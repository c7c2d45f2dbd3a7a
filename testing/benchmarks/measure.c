/* The benchmarks' stopwatch. It prints a line of JSON for each measurement; main.py runs it and does the statistics.
 *
 *     measure run [Name=value ...] [SATURATION_FILE]     one whole simulation, through the public API
 *     measure run_on_grid ...                            the same, on FileName in its true shape
 *     measure run_deck ...                               the same, of the whole deck FileName
 *     measure update ROUNDS [Name=value ...] BASELINE... flow updates, in turn with fine solves
 *     measure fine ROUNDS [Name=value ...] BASELINE...   fine solves alone, at the initial saturation
 *
 * baselines.h lists the baselines. */
#include "baselines.h"

#include "base/threads.h"
#include "flow/solver.h"
#include "mrcm/mrcm.h"
#include "simulation/case.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 16 };

typedef struct job {
    mrcm_options *options;
    mrcm_rock *rock;
    int cell_count, word_count;
    const char *words[MOST_WORDS]; /* the arguments that are no settings */
} job;

static double sum_column(const mrcm_results *results, const char *name)
{
    double sum = 0.0;
    for (int row = 0; row < mrcm_results_row_count(results); row++)
        sum += mrcm_results_column(results, name)[row];
    return sum;
}

static mrcm_status saturation_in(mrcm_results *results, int index, const double **saturation, mrcm_error *error)
{
    const mrcm_fields *frame;
    MRCM_TRY(mrcm_results_frame(results, index, &frame, error));
    *saturation = mrcm_fields_values(frame, "Saturation", NULL);
    return MRCM_OK;
}

static mrcm_status save_saturation(const job *task, mrcm_results *results, const char *path, mrcm_error *error)
{
    const double *saturation;
    MRCM_TRY(saturation_in(results, mrcm_results_frame_count(results) - 1, &saturation, error));
    FILE *file = fopen(path, "wb");
    const bool written =
        file && fwrite(saturation, sizeof *saturation, task->cell_count, file) == (size_t)task->cell_count;
    return file && fclose(file) == 0 && written ? MRCM_OK : mrcm_fail(error, MRCM_BAD_INPUT, "cannot write %s", path);
}

static mrcm_status measure_run(const job *task, double started, mrcm_error *error)
{
    mrcm_results *results;
    MRCM_TRY(mrcm_simulate(task->rock, NULL, task->options, NULL, &results, error));
    const double seconds = omp_get_wtime() - started;
    const int steps = mrcm_results_row_count(results) - 1;

    printf("{\"seconds\": %g, \"flow\": %g, \"transport\": %g, \"fine_solves\": %g, \"steps\": %d, \"cells\": %d}\n",
           seconds, sum_column(results, "FlowSeconds"), sum_column(results, "TransportSeconds"),
           mrcm_results_column(results, "FineSolves")[steps], steps, task->cell_count);
    const mrcm_status status = task->word_count > 1 ? save_saturation(task, results, task->words[1], error) : MRCM_OK;
    mrcm_results_destroy(results);
    return status;
}

static mrcm_status time_update(mrcm_flow_solver *solver, const double *saturation, mrcm_error *error)
{
    static const char *const phases[MRCM_TIMED_PHASES] = {"assemble",  "condense", "interfaces", "recover",
                                                          "downscale", "balance",  "bound",      "fine"};
    const mrcm_flow_state *state;
    const double started = omp_get_wtime();
    MRCM_TRY(mrcm_flow_solver_update(solver, saturation, 0.0, MRCM_SPACES_ADAPT, &state, error));
    printf("{\"solver\": \"MRCM\", \"seconds\": %g, \"error_bound\": %g", omp_get_wtime() - started,
           state->error_bound);
    for (int phase = 0; phase < MRCM_TIMED_PHASES; phase++)
        printf(", \"%s\": %g", phases[phase], state->watch.seconds[phase]);
    puts("}");
    return MRCM_OK;
}

/* A solver whose spaces are full, with two fine solutions, and which will not solve the fine problem again. */
static mrcm_status informed_solver(const job *task, const mrcm_model *model, mrcm_results *flood, mrcm_arena *arena,
                                   mrcm_flow_solver **solver, mrcm_error *error)
{
    double *memory;
    MRCM_TRY(mrcm_options_set(task->options, "FlowTolerance", "0", error));
    MRCM_TRY(mrcm_flow_solver_create(model, task->options, solver, error));
    MRCM_NEW(arena, memory, mrcm_flow_solver_memory_size(*solver), error);
    for (int frame = 0; frame < 2; frame++) {
        const double *saturation;
        const mrcm_flow_state *state;
        MRCM_TRY(saturation_in(flood, frame, &saturation, error));
        MRCM_TRY(mrcm_flow_solver_update(*solver, saturation, 0.0, MRCM_SPACES_ADAPT, &state, error));
    }
    mrcm_flow_solver_save(*solver, memory);
    mrcm_flow_solver_destroy(*solver);
    MRCM_TRY(mrcm_options_set(task->options, "FlowTolerance", "1e300", error));
    MRCM_TRY(mrcm_flow_solver_create(model, task->options, solver, error));
    mrcm_flow_solver_restore(*solver, memory);
    return MRCM_OK;
}

/* Nothing but the analysis is kept from one solve to the next, by us or by a baseline; the first round does that
 * analysis. A baseline is not charged for mobilities or for balancing. `solver` may be NULL. */
static mrcm_status take_turns(const job *task, const mrcm_model *model, mrcm_flow_solver *solver,
                              const double *saturation, mrcm_arena *arena, mrcm_error *error)
{
    mrcm_darcy darcy;
    mrcm_solution solution;
    baseline baselines[MOST_WORDS];
    MRCM_TRY(mrcm_darcy_init(&darcy, model, 1, arena, error));
    MRCM_TRY(mrcm_solution_init(&solution, model, arena, error));
    MRCM_TRY(mrcm_darcy_update(&darcy, saturation, 0.0, error));
    for (int word = 2; word < task->word_count; word++)
        MRCM_TRY(init_baseline(&baselines[word], task->words[word], &darcy, error));
    mrcm_begin_serial_blas();
    for (long round = strtol(task->words[1], NULL, 10); round > 0; round--) {
        if (solver)
            MRCM_TRY(time_update(solver, saturation, error));
        for (int word = 2; word < task->word_count; word++)
            MRCM_TRY(time_baseline(&baselines[word], &solution, error));
    }
    return MRCM_OK;
}

/* Solves for the last saturation of the flood. */
static mrcm_status measure_updates(const job *task, mrcm_arena *arena, mrcm_error *error)
{
    mrcm_results *flood;
    mrcm_model *model;
    mrcm_flow_solver *solver;
    const double *saturation;
    MRCM_TRY(mrcm_simulate(task->rock, NULL, task->options, NULL, &flood, error));
    MRCM_TRY(mrcm_load_model(task->rock, task->options, NULL, &model, error));
    MRCM_TRY(informed_solver(task, model, flood, arena, &solver, error));
    MRCM_TRY(saturation_in(flood, mrcm_results_frame_count(flood) - 1, &saturation, error));
    return take_turns(task, model, solver, saturation, arena, error);
}

static mrcm_status measure_fine_solves(const job *task, mrcm_arena *arena, mrcm_error *error)
{
    mrcm_model *model;
    double *saturation;
    MRCM_TRY(mrcm_load_model(task->rock, task->options, NULL, &model, error));
    MRCM_NEW(arena, saturation, task->cell_count, error);
    MRCM_TRY(mrcm_model_take_saturation(model, NULL, saturation, error));
    return take_turns(task, model, NULL, saturation, arena, error);
}

/* The process ends right after, and that releases everything. */
static mrcm_status measure(int count, char **arguments, mrcm_error *error)
{
    job task = {0};
    MRCM_TRY(mrcm_options_create(&task.options, error));
    for (int index = 1; index < count; index++) {
        char *value = arguments[index];
        const char *name = strsep(&value, "=");
        if (value)
            MRCM_TRY(mrcm_options_set(task.options, name, value, error));
        else if (task.word_count < MOST_WORDS)
            task.words[task.word_count++] = name;
    }
    const bool on_grid = task.word_count > 0 && strcmp(task.words[0], "run_on_grid") == 0;
    const bool on_deck = task.word_count > 0 && strcmp(task.words[0], "run_deck") == 0;
    const bool runs = on_grid || on_deck || (task.word_count > 0 && strcmp(task.words[0], "run") == 0);
    const bool updates = task.word_count > 1 && strcmp(task.words[0], "update") == 0;
    if (!runs && !updates && (task.word_count < 2 || strcmp(task.words[0], "fine") != 0))
        return mrcm_fail(error, MRCM_BAD_INPUT, "expected `run`, `update ROUNDS` or `fine ROUNDS`");
    int cells[3];
    const double started = omp_get_wtime();
    MRCM_TRY(on_deck   ? mrcm_deck_read(task.options, NULL, &task.rock, error)
             : on_grid ? mrcm_rock_read_grid(task.options->file_name, NULL, &task.rock, error)
                       : mrcm_rock_from_options(task.options, NULL, &task.rock, error));
    mrcm_rock_get_grid(task.rock, cells, NULL, NULL);
    task.cell_count = mrcm_volume(cells);
    if (runs)
        return measure_run(&task, started, error);
    return (updates ? measure_updates : measure_fine_solves)(&task, &(mrcm_arena){0}, error);
}

int main(int count, char **arguments)
{
    mrcm_error error = {0};
    if (measure(count, arguments, &error) == MRCM_OK)
        return 0;
    fprintf(stderr, "measure: %s\n", error.message);
    return 1;
}
