/* Solving nodes that depend on each other: a cycle of the flow or, with gravity, the whole grid. */
#ifndef MRCM_TRANSPORT_ORDERED_GAUSS_SEIDEL_H
#define MRCM_TRANSPORT_ORDERED_GAUSS_SEIDEL_H

#include "transport/jacobian.h"
#include "transport/outcome.h"

typedef struct mrcm_coupled {
    mrcm_equations *equations;
    double tolerance;
    int count;

    /* For each row. */
    unsigned char *run;     /* how many rows from it on, up to a set of lanes, do not touch each other */
    unsigned char *stale;   /* whether it or a neighbour has moved since it was looked at */
    unsigned char *stirred; /* whether a recent sweep found it out of balance */

    int *newton_rows;
    double *newton_step;
    mrcm_jacobian jacobian;
    mrcm_krylov krylov;
} mrcm_coupled;

mrcm_status mrcm_coupled_init(mrcm_coupled *coupled, mrcm_equations *equations, double tolerance, mrcm_arena *arena,
                              mrcm_error *error);

/* Whether all ranks solve together. The nodes on both sides of the rank boundary must then have rows. */
typedef enum mrcm_company { MRCM_ALONE, MRCM_WITH_ALL_RANKS } mrcm_company;

/* Solves the first `count` rows, best packed in flow order, and holds the others. Raises the outcome's iterations to
 * its number of sweeps. The saturations that it leaves are those that the final fractions and mobilities imply, so
 * water is conserved to rounding whatever the tolerance. */
mrcm_status mrcm_solve_coupled(mrcm_coupled *coupled, int count, mrcm_company company, mrcm_outcome *outcome,
                               mrcm_error *error);

#endif
