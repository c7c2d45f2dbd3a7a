/* Seeded cases with long wells in layered rock, and the balance of both phases in a run. */
#ifndef MRCM_TESTING_WELL_CASES_H
#define MRCM_TESTING_WELL_CASES_H

#include "support/check.h"

enum { TRANSPORT_SOLVER_COUNT = 6 };

/* The first two can be spread over ranks. */
extern const char *const TRANSPORT_SOLVERS[TRANSPORT_SOLVER_COUNT];

/* Wells that cross-flow and change their controls, with or without gravity, under SI or SFI, at any NewtonTolerance. On
 * ranks the grid is cut across the wells. `settings` come last. */
mrcm_options *random_well_case(uint64_t seed, const char *settings);

/* The options' rock, with pore volumes set; for every third seed it is faulted too. */
mrcm_rock *rock_for_well_case(const mrcm_options *options, uint64_t seed);

/* Collective: in each frame, what the cells have gained of each phase is what the history says came in and did not go
 * out, to 1e-9 of the pore volume. `rock` is the whole, or a rank's part. */
void assert_phases_balance(mrcm_results *results, const mrcm_rock *rock);

#endif
