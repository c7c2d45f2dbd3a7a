/* Flow and transport in turn, without the time loop: for testing transport on real fluxes. */
#ifndef MRCM_TESTING_FLOODING_H
#define MRCM_TESTING_FLOODING_H

#include "flow/solver.h"
#include "model/build.h"
#include "support/check.h"
#include "transport/transport.h"

typedef struct flooding {
    mrcm_arena arena;
    mrcm_options *options;
    mrcm_model *model;
    mrcm_flow_solver *flow;
    mrcm_transport *transport;
    mrcm_fluxes fluxes; /* of the last flow solve; a test may change them */
    int cell_count, iterations;
    double *saturation, *next;
    double expected_water; /* what was there at first, plus the reported inflow */
} flooding;

/* Takes over `options` and `rock`, and solves the flow. Without `rock` the options make one; `table` and `saturation`
 * may be NULL too. */
flooding start_flooding(mrcm_options *options, mrcm_rock *rock, const mrcm_curve_table *table,
                        const double *saturation);
void end_flooding(flooding *flood);

void solve_flow(flooding *flood);

/* One step of backward Euler through new fluxes. */
mrcm_status transport_step(mrcm_transport *transport, const mrcm_fluxes *fluxes, double step, const double *before,
                           double *after, const mrcm_monitor *monitor, mrcm_transport_report *report,
                           mrcm_error *cause);

/* One step through the present fluxes. Fails the test unless it converges, keeps saturations in [0, 1], and has lost
 * no more than 1e-11 of the pore volume so far. */
void move_water(flooding *flood, double step);

/* `steps` steps that inject `pore_volumes` in all, each followed by a flow solve. */
void inject(flooding *flood, double pore_volumes, int steps);

double cfl_step(const flooding *flood);

/* Adds a random vortex around `share` of the grid's edges, of up to `strength` times the fluxes there. The cells stay
 * balanced, and the flow gets cycles. */
void add_vortices(flooding *flood, double share, double strength, uint64_t seed);

#endif
