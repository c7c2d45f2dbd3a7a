/* Seeded random flow problems, and measures of their solutions. */
#ifndef MRCM_TESTING_FLOWS_H
#define MRCM_TESTING_FLOWS_H

#include "flow/solver.h"
#include "model/build.h"
#include "support/check.h"

typedef struct flow_recipe {
    uint64_t seed;
    int dimensions;
    double contrast;
    double inactive; /* the share of cells switched off; as many more are sealed along one axis */
    bool faulted;
} flow_recipe;

/* Rock, boundaries, wells, gravity and saturation, all chosen by the seed. */
typedef struct flow_case {
    mrcm_model *model;
    double *saturation;
    char subdomains[64]; /* a setting, which seldom divides the grid */
} flow_case;

flow_case random_flow_case(flow_recipe recipe);

/* On the rock that the settings name, with `InitialSaturation`. */
flow_case named_flow_case(const char *settings);
void release_flow_case(flow_case *problem);

/* Settings are as for options_with. */
__attribute__((format(printf, 2, 3))) mrcm_flow_solver *flow_solver_for(const flow_case *problem, const char *format,
                                                                        ...);
const mrcm_flow_state *update_flow(mrcm_flow_solver *solver, const flow_case *problem, mrcm_space_policy policy);

/* Both relative to the total rate: the larger of the inflow and the largest flux. */
double largest_imbalance(const mrcm_model *model, const mrcm_fluxes *fluxes);
double largest_flux_difference(const mrcm_model *model, const mrcm_fluxes *fluxes, const mrcm_fluxes *reference);

/* The energy norm of the difference, over that of `fluxes`. */
double energy_error(const flow_case *problem, const mrcm_fluxes *fluxes, const mrcm_fluxes *reference);

#endif
