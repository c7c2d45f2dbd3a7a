/* A quarter five-spot through the C API: five_spot [RESULT.h5]
 * With a file name the run is saved, and goes on from that file if it was interrupted. */
#include <mrcm/mrcm.h>

#include <stdio.h>
#include <stdlib.h>

static const char *const SETTINGS = "Rock = Channels\n"
                                    "Cells = 96 96 1\n"
                                    "Contrast = 1e4\n"
                                    "XMinCondition = NoFlow\n"
                                    "XMaxCondition = NoFlow\n"
                                    "EndTime = 0.5\n"
                                    "ReportSteps = 10\n"
                                    "StepsPerReport = 2\n";

static const char *const WELLS = "INJ  i=1  j=1  rate=1\n"
                                 "PROD i=96 j=96 rate=-1\n";

static void print_warning(void *context, const char *text)
{
    (void)context;
    fprintf(stderr, "warning: %s\n", text);
}

static mrcm_status describe_case(mrcm_options *options, const char *result_path, mrcm_error *error)
{
    mrcm_status status = mrcm_options_parse(options, MRCM_GROUP_ALL, SETTINGS, error);
    if (status == MRCM_OK)
        status = mrcm_options_set(options, "Wells", WELLS, error);
    if (status == MRCM_OK && result_path)
        status = mrcm_options_set(options, "ResultFileName", result_path, error);
    if (status == MRCM_OK && result_path)
        status = mrcm_options_set(options, "Resume", "1", error);
    return status;
}

static mrcm_status print_frames(mrcm_results *results, mrcm_error *error)
{
    int cells[3];
    mrcm_rock_get_grid(mrcm_results_rock(results), cells, NULL, NULL);
    const int cell_count = cells[0] * cells[1] * cells[2];

    printf("  PVI  mean saturation\n");
    for (int index = 0; index < mrcm_results_frame_count(results); index++) {
        const mrcm_fields *frame;
        const mrcm_status status = mrcm_results_frame(results, index, &frame, error);
        if (status != MRCM_OK)
            return status;
        const double *saturation = mrcm_fields_values(frame, "Saturation", NULL);
        double sum = 0.0;
        for (int cell = 0; cell < cell_count; cell++)
            sum += saturation[cell];
        printf("%5.2f  %.4f\n", mrcm_results_frame_time(results, index), sum / cell_count);
    }

    const int last = mrcm_results_row_count(results) - 1;
    printf("Recovery %.4f, water cut %.4f\n", mrcm_results_column(results, "Recovery")[last],
           mrcm_results_column(results, "WaterCut")[last]);
    return MRCM_OK;
}

int main(int count, char **arguments)
{
    const mrcm_monitor monitor = {.warning = print_warning};
    mrcm_options *options = NULL;
    mrcm_rock *rock = NULL;
    mrcm_results *results = NULL;
    mrcm_error error;

    mrcm_status status = mrcm_options_create(&options, &error);
    if (status == MRCM_OK)
        status = describe_case(options, count > 1 ? arguments[1] : NULL, &error);
    if (status == MRCM_OK)
        status = mrcm_rock_from_options(options, &monitor, &rock, &error);
    if (status == MRCM_OK)
        status = mrcm_simulate(rock, NULL, options, &monitor, &results, &error);
    if (status == MRCM_OK)
        status = print_frames(results, &error);
    if (status != MRCM_OK)
        fprintf(stderr, "error: %s\n", error.message);

    mrcm_results_destroy(results);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
    return status == MRCM_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
