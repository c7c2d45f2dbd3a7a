/* What must hold in any black-oil run. Given a seed, it prints and tests that case alone. */
#include "simulation/case.h"
#include "support/paper.h"
#include "support/reservoirs.h"
#include "support/saved_runs.h"

#include <stdio.h>
#include <stdlib.h>

static int first_seed = 0, last_seed = 5;

static mrcm_results *run_reservoir(int seed, const char *changes)
{
    mrcm_results *results;
    mrcm_error failure;
    if (run_on(reservoir_rock(seed), reservoir_options(seed, changes), NULL, &results, &failure) != MRCM_OK)
        stop_test("seed %d: %s", seed, failure.message);
    return results;
}

/* The surface volumes that a frame's saturations and pressures stand for. */
static void find_in_place(const mrcm_model *model, mrcm_results *results, int frame, double in_place[MRCM_PHASES])
{
    const mrcm_fields *fields;
    assert_ok(mrcm_results_frame(results, frame, &fields, &error));
    const double *saturation = mrcm_fields_values(fields, "Saturation", NULL);
    const double *pressure = mrcm_fields_values(fields, "Pressure", NULL);
    in_place[MRCM_WATER] = in_place[MRCM_OIL] = 0.0;
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        if (model->pore_volume[cell] == 0.0)
            continue;
        assert_true(saturation[cell] >= 0.0 && saturation[cell] <= 1.0);
        double slope;
        const double pores = model->pore_volume[cell] * mrcm_pvt_pore_scale(&model->pvt, cell, pressure[cell], &slope);
        const double water_pressure = pressure[cell] - mrcm_curves_at(&model->curves, cell, saturation[cell]).pc;
        in_place[MRCM_WATER] +=
            pores * saturation[cell] * mrcm_pvt_phase(&model->pvt, cell, MRCM_WATER, water_pressure).shrinkage;
        in_place[MRCM_OIL] +=
            pores * (1.0 - saturation[cell]) * mrcm_pvt_phase(&model->pvt, cell, MRCM_OIL, pressure[cell]).shrinkage;
    }
}

/* The run's own balance is exact. Frames follow it as closely as the fluids fill the pores. */
static void assert_balance(int seed, mrcm_results *results)
{
    mrcm_model *model;
    assert_ok(mrcm_load_model(mrcm_results_rock(results), mrcm_results_options(results), NULL, &model, &error));
    double first[MRCM_PHASES], last[MRCM_PHASES];
    find_in_place(model, results, 0, first);
    find_in_place(model, results, RESERVOIR_REPORTS, last);
    const int row = mrcm_results_row_count(results) - 1;
    const double water_in = history_of(results, "WaterInjected")[row] + history_of(results, "AquiferInflux")[row] -
                            history_of(results, "WaterProduced")[row];
    const double oil_in = history_of(results, "OilInjected")[row] - history_of(results, "OilProduced")[row];
    const double in_frames =
        fmax(fabs(last[MRCM_WATER] - first[MRCM_WATER] - water_in), fabs(last[MRCM_OIL] - first[MRCM_OIL] - oil_in)) /
        model->total_pore_volume;
    const double in_run = history_largest(results, "MassError");
    if (!(in_run <= 1e-7 && in_frames <= 1e-3))
        stop_test("seed %d: a phase is off by %.3g of the pore volume, and by %.3g in the frames", seed, in_run,
                  in_frames);
    mrcm_model_destroy(model);
}

static void phases_balance(void **state)
{
    (void)state;
    for (int seed = first_seed; seed <= last_seed; seed++) {
        mrcm_results *results = run_reservoir(seed, "");
        assert_balance(seed, results);
        mrcm_results_destroy(results);
    }
}

/* A layer, and below it a tank three times as large: their difference of pressure falls exponentially. */
static void a_tank_and_its_aquifer_meet_at_one_pressure(void **state)
{
    (void)state;
    const double pores = 1000 * 0.2 * 1e-5, aquifer = 600 * 1e-5, index = 1e-3,
                 rate = index * (1 / pores + 1 / aquifer);
    mrcm_results *results = results_of(options_with(
        "Units = Metric; Rock = Uniform; Cells = 5 5 1; FlowSolver = Fine; DomainSize = 10 10 10; Porosity = 0.2; "
        "TimeUnit = Time;"
        "XMinCondition = NoFlow; XMaxCondition = NoFlow; EndTime = 5; ReportSteps = 5; StepsPerReport = 100;"
        "RockCompressibility = 1e-5; ReferencePressure = 100; InitialPressure = 100; Aquifers = A connect face=K+\n"
        "A fetkovich volume=600 compressibility=1e-5 index=1e-3 pressure=104"));
    for (int frame = 1; frame <= 5; frame++) {
        const double pressure = array_in_frame(results, frame, "Pressure")[0];
        assert_near(pressure, 103 - 3 * exp(-rate * frame), 0.005);
        assert_near(history_of(results, "AquiferInflux")[100 * frame], pores * (pressure - 100), 1e-4 * pores);
    }
    mrcm_results_destroy(results);
}

static void threads_change_no_bit(void **state)
{
    (void)state;
    for (int seed = first_seed; seed <= last_seed; seed++) {
        mrcm_results *whole = run_reservoir(seed, "");
        assert_start_of(run_reservoir(seed, "Threads = 3"), whole, RESERVOIR_REPORTS + 1, 0.0);
        mrcm_results_destroy(whole);
    }
}

static void resuming_changes_no_bit(void **state)
{
    (void)state;
    for (int seed = first_seed; seed <= last_seed; seed++) {
        char cue[32];
        snprintf(cue, sizeof cue, "Saved frame %d", (seed + seed / 3) % RESERVOIR_REPORTS);
        empty_folder();
        assert_refused(run_on(reservoir_rock(seed), reservoir_options(seed, "ResultFileName = run.h5"),
                              &(watcher){.cue = cue}, NULL, &error),
                       "cancelled");
        mrcm_results *whole = run_reservoir(seed, "");
        assert_start_of(run_reservoir(seed, "ResultFileName = run.h5\nResume = 1"), whole, RESERVOIR_REPORTS + 1, 0.0);
        mrcm_results_destroy(whole);
    }
}

/* The stored file is the start of an Automatic run with every term, cancelled. Its checkpoint holds the cells'
 * contents, the wells and the aquifers. Later releases may choose other steps from there. */
static void a_stored_run_resumes(void **state)
{
    (void)state;
    copy_file(STORED_DATA "/result-format-3-black-oil.h5", "run.h5");
    mrcm_results *stored = results_in("run.h5"), *whole, *resumed;
    const mrcm_rock *rock = mrcm_results_rock(stored);
    mrcm_options *options;
    assert_int_equal(mrcm_results_frame_count(stored), 3);
    assert_ok(mrcm_options_copy(mrcm_results_options(stored), &options, &error));
    assert_ok(mrcm_options_set(options, "ResultFileName", "", &error));
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &whole, &error));
    assert_ok(mrcm_options_parse(options, MRCM_GROUP_ALL, "ResultFileName = run.h5\nResume = 1", &error));
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &resumed, &error));
    for (int index = 0; index < 2; index++) {
        const char *name = index ? "Pressure" : "Saturation";
        assert_at_most(relative_difference(array_in_frame(resumed, RESERVOIR_REPORTS, name),
                                           array_in_frame(whole, RESERVOIR_REPORTS, name), rock->grid.cell_count),
                       0.01);
    }
    assert_at_most(history_largest(resumed, "MassError"), 1e-7);
    mrcm_results_destroy(resumed);
    mrcm_results_destroy(whole);
    mrcm_results_destroy(stored);
    mrcm_options_destroy(options);
}

int main(int count, char **arguments)
{
    if (count == 2) {
        first_seed = last_seed = (int)strtol(arguments[1], NULL, 10);
        mrcm_options *options = reservoir_options(first_seed, "");
        char *text;
        assert_ok(mrcm_options_format(options, MRCM_GROUP_ALL, &text, &error));
        puts(text);
        mrcm_text_destroy(text);
        mrcm_options_destroy(options);
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(phases_balance),        cmocka_unit_test(a_tank_and_its_aquifer_meet_at_one_pressure),
        cmocka_unit_test(threads_change_no_bit), test_in_folder(resuming_changes_no_bit),
        test_in_folder(a_stored_run_resumes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
