/* The fine solves that the benchmarks time, each named by a word:
 *
 *     simplicial, supernodal                          CHOLMOD, with the better of AMD's ordering and METIS's
 *     boomeramg:TOLERANCE:STRENGTH:AGGRESSIVE_LEVELS  hypre's conjugate gradients with BoomerAMG
 *     multigrid:TOLERANCE                             ours
 *     Fine                                            what `FlowSolver` Fine does, with its check of the fluxes */
#ifndef MRCM_BENCHMARKS_BASELINES_H
#define MRCM_BENCHMARKS_BASELINES_H

#include "flow/fine/boomeramg.h"
#include "flow/fine/fine.h"
#include "flow/fine/linear.h"

typedef struct baseline {
    const char *word;
    const mrcm_darcy *darcy;
    mrcm_fine *fine;
    mrcm_linear *linear;
    mrcm_boomeramg_settings settings;
    mrcm_ranks *alone; /* for hypre */
} baseline;

mrcm_status init_baseline(baseline *solver, const char *word, const mrcm_darcy *darcy, mrcm_error *error);

/* Prints a line of JSON. */
mrcm_status time_baseline(const baseline *solver, mrcm_solution *solution, mrcm_error *error);

#endif
