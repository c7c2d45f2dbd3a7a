#include "support/paper.h"

#include "base/text.h"

enum { TEXT_SIZE = 6000 };

const char *layer_36_case(void)
{
    static char text[TEXT_SIZE];
    mrcm_format(text, sizeof text,
                "Rock = File; FileName = %s; FileWindow = 1 60 1 220 36 36; FileSwapXY = 1; "
                "FileCellSize = %.17g %.17g 1; EndTime = 0.11",
                data_file("spe10/spe_perm.dat"), 1.0 / 60.0, 1.0 / 60.0);
    return text;
}

const char *gravity_case(void)
{
    static char text[TEXT_SIZE];
    mrcm_format(text, sizeof text,
                "Rock = File; FileName = %s; FileWindow = 1 60 1 60 1 1; FileSwapXY = 1; FileCellSize = 3.048 3.048 1; "
                "Units = Metric; WaterViscosity = 0.3; OilViscosity = 3; Gravity = 0 -9.80665 0; "
                "XMinCondition = NoFlow; XMaxCondition = NoFlow; EndTime = 0.21",
                data_file("spe10/spe_perm.dat"));
    return text;
}

mrcm_results *run_case(const double *saturation, const char *settings, ...)
{
    char text[TEXT_SIZE];
    va_list arguments;
    va_start(arguments, settings);
    mrcm_format_list(text, sizeof text, settings, arguments);
    va_end(arguments);

    mrcm_options *options = options_with("Threads = 1; %s", text);
    mrcm_rock *rock;
    mrcm_results *results;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    assert_ok(mrcm_simulate(rock, saturation, options, NULL, &results, &error));
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return results;
}

mrcm_results *run_finger(const char *settings)
{
    static double saturation[FINGER_NX * FINGER_NY];
    for (int j = 0; j < FINGER_NY; j++) {
        const double front = 5.0 + 5.0 * exp(-pow((j + 0.5 - 0.5 * FINGER_NY) / 5.0, 2));
        for (int i = 0; i < FINGER_NX; i++)
            saturation[i + FINGER_NX * j] = fmin(fmax(front - i, 0.0), 1.0);
    }
    return run_case(saturation,
                    "Rock = Uniform; Cells = %d %d 1; DomainSize = 1 0.5 1; OilViscosity = 4; "
                    "XMinCondition = Pressure; XMinValue = 0; XMaxCondition = Pressure; XMaxValue = -1e4; "
                    "EndTime = 0.45; ReportSteps = 1; Subdomains = 5 5 1; FlowInformed = 0; %s",
                    FINGER_NX, FINGER_NY, settings);
}

int cells_of_run(const mrcm_results *results)
{
    int cells[3];
    mrcm_rock_get_grid(mrcm_results_rock(results), cells, NULL, NULL);
    return cells[0] * cells[1] * cells[2];
}

const double *array_in_frame(mrcm_results *results, int index, const char *name)
{
    const mrcm_fields *frame;
    assert_ok(mrcm_results_frame(results, index, &frame, &error));
    const double *values = mrcm_fields_values(frame, name, NULL);
    if (!values)
        stop_test("frames have no array %s", name);
    return values;
}

const double *saturation_at_end(mrcm_results *results)
{
    return array_in_frame(results, mrcm_results_frame_count(results) - 1, "Saturation");
}

double error_of_run(mrcm_results *results, mrcm_results *reference)
{
    const double difference =
        relative_difference(saturation_at_end(results), saturation_at_end(reference), cells_of_run(reference));
    mrcm_results_destroy(results);
    return difference;
}

const double *history_of(const mrcm_results *results, const char *name)
{
    const double *values = mrcm_results_column(results, name);
    if (!values)
        stop_test("the history has no column %s", name);
    return values;
}

double history_sum(const mrcm_results *results, const char *name)
{
    const double *values = history_of(results, name);
    double sum = 0.0;
    for (int row = 0; row < mrcm_results_row_count(results); row++)
        sum += values[row];
    return sum;
}

double history_largest(const mrcm_results *results, const char *name)
{
    const double *values = history_of(results, name);
    double largest = -INFINITY;
    for (int row = 0; row < mrcm_results_row_count(results) && !isnan(largest); row++)
        if (!(values[row] <= largest))
            largest = values[row];
    return largest;
}
