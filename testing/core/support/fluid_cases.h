/* For the tests of rock types, fluids and the initial state: a rock, its arrays, and the model that they make. */
#ifndef MRCM_TESTING_FLUID_CASES_H
#define MRCM_TESTING_FLUID_CASES_H

#include "model/model.h"
#include "model/rock/rock.h"
#include "support/complaints.h"

#define CLOSED_BOX "Rock = Uniform; Threads = 1; XMinCondition = NoFlow; XMaxCondition = NoFlow;"

typedef struct fluid_case {
    mrcm_options *options;
    mrcm_rock *rock;
    int cell_count;
    mrcm_model *model;     /* once it is loaded */
    mrcm_results *results; /* once it has run */
    complaints heard;
} fluid_case;

/* Takes over `options`, and makes their rock. */
fluid_case start_case(mrcm_options *options);
void end_case(fluid_case *made);

/* Cuts the cells into `count` equal runs, and gives each its value. */
void set_runs(fluid_case *made, mrcm_rock_array which, int count, const double *values);
#define SET_RUNS(made, which, ...)                                                                                     \
    set_runs(made, MRCM_ARRAY_##which, sizeof((double[]){__VA_ARGS__}) / sizeof(double), (double[]){__VA_ARGS__})

/* Makes the model, in place of any before. */
mrcm_status load_case(fluid_case *made, mrcm_error *error);

/* A run that must succeed, and an array of its last frame. */
void run_fluid_case(fluid_case *made);
const double *last_array(const fluid_case *made, const char *name);

/* Whether a model can be made of a small box with these settings. */
mrcm_status try_settings(const char *settings, mrcm_error *error);

#endif
