/* The two-point pressure equation for one saturation.
 *
 * Its unknown is the reduced pressure: the pressure less the drive's datum and the weight of a column of oil. That
 * keeps the digits for the differences that move the fluid. The rate from a cell to its upper neighbour is
 *
 *     transmissibility * (p[cell] - p[neighbour] + head),
 *
 * where the head is the weight, beyond that of oil, of the fluid in the two half cells. */
#ifndef MRCM_FLOW_DARCY_H
#define MRCM_FLOW_DARCY_H

#include "flow/drive.h"
#include "model/fluxes.h"

/* Ties a cell to the outside. The rate into the cell is rate + conductance * (pressure + p[well] - p[cell]). */
typedef struct mrcm_link {
    int cell;
    int well; /* a well with a radius, whose unknown is zero unless it is on rate control; otherwise -1 */
    double rate, conductance, pressure;
} mrcm_link;

typedef struct mrcm_darcy {
    const mrcm_model *model;
    int threads;
    mrcm_drive drive;

    double *mobility;            /* total; padded */
    double *buoyancy;            /* the flowing fluid's density less oil's; padded; NULL without gravity */
    double half_drop[3];         /* gravity times half a cell */
    double *transmissibility[3]; /* a face array */

    int link_count;
    mrcm_link
        *links; /* one for each opening, then the owned anchors; each region has one, which conducts only if needed */
    bool *injecting; /* for each well on pressure control: whether it is taken to be full of injected fluid */
    double typical_conductance; /* of the best rock, at mobility 1 */
    double *owner_sums;         /* room for MRCM_OWNER_SUMS for each owner */
} mrcm_darcy;

enum { MRCM_OWNER_SUMS = 2 };

/* A solution of the equation, exact or not. */
typedef struct mrcm_solution {
    double *pressure; /* reduced; padded */
    double *bore;     /* the unknown of each well */
    mrcm_fluxes fluxes;
} mrcm_solution;

/* Functions on the equation that return a status are collective. */
mrcm_status mrcm_darcy_init(mrcm_darcy *darcy, const mrcm_model *model, int threads, mrcm_arena *arena,
                            mrcm_error *error);
mrcm_status mrcm_solution_init(mrcm_solution *solution, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);

mrcm_status mrcm_darcy_update(mrcm_darcy *darcy, const double *saturation, double time, mrcm_error *error);

/* The weight of a well's fluid depends on whether it injects, which for a well on pressure control only the solution
 * tells. Sets `turned` if `fluxes` contradict what was assumed: the links have then changed, and need a new solve. */
mrcm_status mrcm_darcy_turn_wells(mrcm_darcy *darcy, const mrcm_fluxes *fluxes, bool *turned, mrcm_error *error);

/* The opening of a well at which its bottom-hole pressure is taken: the highest. -1 if another rank has it. */
int mrcm_darcy_top_opening(const mrcm_darcy *darcy, int well);

/* What to add to the reduced pressure at a cell's centre to get the pressure. */
double mrcm_darcy_reference_pressure(const mrcm_darcy *darcy, int cell);

/* Fills the solution's inflows, or all its fluxes, from its pressures. */
void mrcm_darcy_find_inflows(const mrcm_darcy *darcy, mrcm_solution *solution);
void mrcm_darcy_find_fluxes(const mrcm_darcy *darcy, mrcm_solution *solution);

/* From a cell's centre to its upper face along `axis`. */
static inline double mrcm_darcy_half_head(const mrcm_darcy *darcy, int axis, int cell)
{
    return darcy->buoyancy ? darcy->buoyancy[cell] * darcy->half_drop[axis] : 0.0;
}

static inline double mrcm_darcy_head(const mrcm_darcy *darcy, int axis, int cell)
{
    const int neighbour = cell + darcy->model->grid.stride[axis];
    return darcy->buoyancy ? (darcy->buoyancy[cell] + darcy->buoyancy[neighbour]) * darcy->half_drop[axis] : 0.0;
}

/* From a cell's centre to either face along `axis`. */
static inline double mrcm_darcy_half_conductance(const mrcm_darcy *darcy, int axis, int cell)
{
    return mrcm_model_half_scale(darcy->model, axis) * darcy->model->permeability[axis][cell] * darcy->mobility[cell];
}

/* Whether a link's well has an unknown pressure under the present controls. */
static inline bool mrcm_darcy_has_bore(const mrcm_darcy *darcy, int well)
{
    return well >= 0 && darcy->drive.kind[MRCM_SIDES + well] == MRCM_DRIVE_BORE;
}

static inline double mrcm_link_outer_pressure(const mrcm_link *link, const double *bore)
{
    return link->pressure + (link->well >= 0 ? bore[link->well] : 0.0);
}

#endif
