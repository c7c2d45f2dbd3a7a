/* The backward Euler equations that every solver shares. A cell's residual is a water rate:
 *
 *     V (s - s_before) / step + outflow f(s) - sum of inflow f(s_upstream) + sinking out - sinking in
 *
 * where water sinks through a face at the rate b w o / (w + o), with w the water mobility above it and o the oil
 * mobility below. The residual rises with the cell's own saturation and falls with its neighbours'. */
#ifndef MRCM_TRANSPORT_EQUATIONS_H
#define MRCM_TRANSPORT_EQUATIONS_H

#include "transport/sparse.h"
#include "transport/stencil.h"

#include <math.h>

/* What its neighbours need to know of a cell. */
typedef struct mrcm_cell_state {
    double fraction, water, oil;
    int rank; /* its place in the coupled set being solved, from 1; otherwise 0 */
    int row;  /* its place in the Jacobian being assembled, from 1; otherwise 0 */
} mrcm_cell_state;

/* Along one axis, water sinks from `cell` to `cell + below` with the coefficient b = buoyancy[cell]. */
typedef struct mrcm_sinking {
    int index, below; /* `index` is the axis' place in the stencil */
    double *buoyancy;
} mrcm_sinking;

static inline int mrcm_side_below(const mrcm_sinking *sinking)
{
    return 2 * sinking->index + (sinking->below > 0);
}

typedef struct mrcm_equations {
    const mrcm_model *model;
    mrcm_fluid fluid;
    int sinking_count;
    mrcm_sinking sinking[3];
    int *first_opening, *next_opening; /* each cell's list of openings, counted from 1 */

    /* Of the step being solved. */
    const mrcm_fluxes *fluxes;
    mrcm_stencil stencil;
    double per_step; /* one over the step */
    const double *before;
    double *saturation;
    mrcm_cell_state *state; /* padded */
} mrcm_equations;

/* One cell's equation, with its neighbours held. */
typedef struct mrcm_cell_equation {
    double storage, before, outflow, water_inflow;
    int sinking_count;
    struct {
        double out, oil_below, in, water_above;
    } sinking[3];
} mrcm_cell_equation;

typedef struct mrcm_residual {
    double value, slope;
} mrcm_residual;

typedef struct mrcm_range {
    double least, most;
} mrcm_range;

mrcm_status mrcm_equations_init(mrcm_equations *equations, const mrcm_model *model, mrcm_arena *arena,
                                mrcm_error *error);

/* How many entries the Jacobian of `count` cells can have. */
size_t mrcm_jacobian_capacity(const mrcm_equations *equations, int count);

/* The residuals of `cells`, and their Jacobian with all other cells held. Its pattern depends on the fluxes alone. */
void mrcm_linearise(mrcm_equations *equations, const int *cells, int count, double *residual, mrcm_sparse *jacobian);

/* A phase cannot be drawn below its residual saturation, though it may start there. */
static inline mrcm_range mrcm_reachable(const mrcm_fluid *fluid, double before)
{
    return (mrcm_range){before < fluid->lowest ? before : fluid->lowest,
                        before > fluid->highest ? before : fluid->highest};
}

static inline void mrcm_set_saturation(mrcm_equations *equations, int cell, double saturation)
{
    const mrcm_mobility mobility = mrcm_fluid_mobility(&equations->fluid, saturation);
    mrcm_cell_state *state = &equations->state[cell];
    equations->saturation[cell] = saturation;
    state->fraction = mobility.water / (mobility.water + mobility.oil);
    state->water = mobility.water;
    state->oil = mobility.oil;
}

/* Through an opening, into its cell, whose own fractional flow is `fraction`. */
static inline double mrcm_water_inflow(const mrcm_fluxes *fluxes, int opening, double fraction)
{
    return fluxes->inflow[opening] * (fluxes->inflow[opening] > 0.0 ? fluxes->water_fraction[opening] : fraction);
}

static inline void mrcm_add_openings(const mrcm_equations *equations, int cell, double *outflow, double *water_inflow)
{
    for (int next = equations->first_opening[cell]; next; next = equations->next_opening[next - 1]) {
        const double inflow = equations->fluxes->inflow[next - 1];
        if (inflow > 0.0)
            *water_inflow += inflow * equations->fluxes->water_fraction[next - 1];
        else
            *outflow -= inflow;
    }
}

static inline void mrcm_gather(const mrcm_equations *equations, int cell, mrcm_cell_equation *equation)
{
    const mrcm_stencil *stencil = &equations->stencil;
    const mrcm_cell_state *state = equations->state + cell;
    double outflow = 0.0, water_inflow = 0.0;
    for (int index = 0; index < stencil->axes; index++) {
        const int stride = stencil->stride[index];
        const double lower = stencil->face[index][cell - stride], upper = stencil->face[index][cell];
        const double from_lower = mrcm_positive_part(lower), to_upper = mrcm_positive_part(upper);
        outflow += (from_lower - lower) + to_upper;
        water_inflow += from_lower * state[-stride].fraction + (to_upper - upper) * state[stride].fraction;
    }
    mrcm_add_openings(equations, cell, &outflow, &water_inflow);
    equation->storage = equations->model->pore_volume[cell] * equations->per_step;
    equation->before = equations->before[cell];
    equation->outflow = outflow;
    equation->water_inflow = water_inflow;
    equation->sinking_count = equations->sinking_count;
    for (int index = 0; index < equations->sinking_count; index++) {
        const mrcm_sinking *sinking = &equations->sinking[index];
        equation->sinking[index].out = sinking->buoyancy[cell];
        equation->sinking[index].oil_below = state[sinking->below].oil;
        equation->sinking[index].in = sinking->buoyancy[cell - sinking->below];
        equation->sinking[index].water_above = state[-sinking->below].water;
    }
}

/* The share of `part` in the sum of two mobilities; zero if both vanish. */
static inline double mrcm_share(double part, double other)
{
    return part / (part + other + 1e-200);
}

static inline double mrcm_fraction_slope(mrcm_mobility mobility)
{
    const double per_total = 1.0 / (mobility.water + mobility.oil);
    return (mobility.water_slope * mobility.oil - mobility.water * mobility.oil_slope) * per_total * per_total;
}

static inline mrcm_residual mrcm_residual_at(const mrcm_cell_equation *equation, const mrcm_fluid *fluid,
                                             double saturation)
{
    const mrcm_mobility mobility = mrcm_fluid_mobility(fluid, saturation);
    const double fraction = mobility.water * (1.0 / (mobility.water + mobility.oil));
    mrcm_residual residual = {equation->storage * (saturation - equation->before) - equation->water_inflow +
                                  equation->outflow * fraction,
                              equation->storage + equation->outflow * mrcm_fraction_slope(mobility)};
    for (int index = 0; index < equation->sinking_count; index++) {
        const double oil = mrcm_share(equation->sinking[index].oil_below, mobility.water);
        const double water = mrcm_share(equation->sinking[index].water_above, mobility.oil);
        const double out = equation->sinking[index].out * oil, in = equation->sinking[index].in * water;
        residual.value += out * mobility.water - in * mobility.oil;
        residual.slope += out * oil * mobility.water_slope - in * water * mobility.oil_slope;
    }
    return residual;
}

/* Newton's method on one rising function needs a guard: keeps `bracket` around the root, and gives the next point to
 * try. That is `newton` unless it leaves the bracket, or many tries suggest that it is hopping between kinks. */
static inline double mrcm_guard(mrcm_range bracket, double newton, int iteration)
{
    const bool trusted = newton > bracket.least && newton < bracket.most && (iteration < 12 || iteration % 2);
    return trusted ? newton : 0.5 * (bracket.least + bracket.most);
}

static inline mrcm_range mrcm_narrow(mrcm_range bracket, double saturation, double residual)
{
    return (mrcm_range){residual < 0.0 ? saturation : bracket.least, residual > 0.0 ? saturation : bracket.most};
}

#endif
