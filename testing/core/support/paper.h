/* Whole runs, and the cases of the paper by Rocha and others. Every `settings` is as for options_with. */
#ifndef MRCM_TESTING_PAPER_H
#define MRCM_TESTING_PAPER_H

#include "support/check.h"

/* These two need MRCM_DATA_DIR. The five-spot with gravity needs its wells too. */
const char *layer_36_case(void);
const char *gravity_case(void);
#define GRAVITY_WELLS(rate) "Wells = INJ i=1 j=1 rate=" #rate "\nPROD i=60 j=60 rate=-" #rate

/* On the rock that the settings name. `saturation` may be NULL. */
__attribute__((format(printf, 2, 3))) mrcm_results *run_case(const double *saturation, const char *settings, ...);

/* The first third of the viscous finger's slab, until the front nears its end at 0.45 PVI. */
enum { FINGER_NX = 100, FINGER_NY = 50 };
mrcm_results *run_finger(const char *settings);

int cells_of_run(const mrcm_results *results);
const double *array_in_frame(mrcm_results *results, int index, const char *name);
const double *saturation_at_end(mrcm_results *results);

/* The relative L1 difference of the last saturations. Destroys `results`, but not `reference`. */
double error_of_run(mrcm_results *results, mrcm_results *reference);

const double *history_of(const mrcm_results *results, const char *name);
double history_sum(const mrcm_results *results, const char *name);
double history_largest(const mrcm_results *results, const char *name);

#endif
