/* The two-point pressure equation for one saturation.
 *
 * Its unknown is the reduced pressure: the pressure less the drive's datum and the weight of a column of oil, or where
 * cells have depths of their own, of the stratified fluid. That
 * keeps the digits for the differences that move the fluid. The rate through a face or a connection is
 *
 *     transmissibility * (p[first cell] - p[second cell] + head),
 *
 * where the head is the weight, beyond that, of the fluid in the two half cells. For a black-oil model, see
 * linearisation.h: the head then takes in capillarity, and cells have storage. */
#ifndef MRCM_FLOW_DARCY_H
#define MRCM_FLOW_DARCY_H

#include "flow/drive.h"
#include "flow/gravity/hydrostatic_sides.h"
#include "flow/gravity/stratification.h"
#include "model/fluxes.h"
#include "model/wells/operation.h"
#include "model/wells/weight.h"

/* Ties a cell to the outside. The rate into the cell is rate + conductance * (pressure + p[well] - p[cell]). */
typedef struct mrcm_link {
    int cell;
    int well; /* a well with a radius, whose unknown is zero unless it is on rate control; otherwise -1 */
    double rate, conductance, pressure;
} mrcm_link;

typedef struct mrcm_darcy {
    const mrcm_model *model;
    int threads;
    const mrcm_monitor *monitor; /* asked during long solves whether to go on; may be NULL */
    mrcm_drive drive;
    double reference_density; /* of that oil */

    double *mobility;            /* total; padded */
    double *buoyancy;            /* the flowing fluid's density less oil's; padded; NULL without gravity */
    double *excess;              /* what acts from cell to cell: the same array, unless `strata` takes a part */
    mrcm_stratification strata;  /* empty unless the model has depths */
    double *transmissibility[3]; /* a face array */
    double *head[3];             /* the same, but NULL along an axis whose faces are level */
    double *connection_transmissibility, *connection_head;

    /* One for each opening, then the owned anchors. Each region has an anchor, which conducts only if needed. */
    mrcm_link *links;
    int link_count;
    mrcm_bore_weights bores; /* for wells on pressure control, see well_states.h */
    mrcm_hydrostatic_sides sides;
    double typical_conductance; /* of the best rock, at mobility 1 */

    /* NULL unless the model is black-oil. A cell gives up release - storage * p. */
    double *storage, *release;
    double *water_mobility, *guess;
    double tie; /* a smaller difference of pressures is rounding */
    const mrcm_perforation *perforation;
} mrcm_darcy;

/* A solution of the equation, exact or not. */
typedef struct mrcm_solution {
    double *pressure; /* reduced; padded */
    double *bore;     /* the unknown of each well, and as much room again */
    mrcm_fluxes fluxes;
} mrcm_solution;

/* Functions on the equation that return a status are collective. */
mrcm_status mrcm_darcy_init(mrcm_darcy *darcy, const mrcm_model *model, int threads, mrcm_arena *arena,
                            mrcm_error *error);
mrcm_status mrcm_solution_init(mrcm_solution *solution, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error);

mrcm_status mrcm_darcy_update(mrcm_darcy *darcy, const double *saturation, double time, mrcm_error *error);

static inline mrcm_status mrcm_darcy_poll(const mrcm_darcy *darcy, mrcm_error *error)
{
    return mrcm_report_progress(darcy->monitor, 0.0, "Solving flow", error);
}

/* Brings the links up to date, after `bores.is_filled` has changed. */
void mrcm_darcy_link(mrcm_darcy *darcy);

static inline double mrcm_darcy_stratified_pressure(const mrcm_darcy *darcy, int cell)
{
    return darcy->strata.pressure ? darcy->strata.pressure[cell] : 0.0;
}

/* What to add to the reduced pressure at a cell's centre to get the pressure. */
static inline double mrcm_darcy_reference_pressure(const mrcm_darcy *darcy, int cell)
{
    const mrcm_model *model = darcy->model;
    return darcy->drive.datum + (model->potential ? darcy->reference_density * model->potential[cell] : 0.0) +
           mrcm_darcy_stratified_pressure(darcy, cell);
}

/* Fill the solution's fluxes from its pressures: the first all but those of the faces, and the second all. */
void mrcm_darcy_find_inflows(const mrcm_darcy *darcy, mrcm_solution *solution);
void mrcm_darcy_find_fluxes(const mrcm_darcy *darcy, mrcm_solution *solution);

/* Collective. Gives each well the unknown at which it would meet its control, were the cells' pressures right. */
mrcm_status mrcm_darcy_find_bores(const mrcm_darcy *darcy, mrcm_solution *solution, mrcm_error *error);

/* From a cell's centre to its face or connection with `other`, which lies half way there. */
static inline double mrcm_darcy_half_head(const mrcm_darcy *darcy, int cell, int other)
{
    return darcy->excess ? darcy->excess[cell] * 0.5 * mrcm_model_drop(darcy->model, cell, other) : 0.0;
}

/* From a cell to its upper neighbour. */
static inline double mrcm_darcy_head(const mrcm_darcy *darcy, int axis, int cell)
{
    return darcy->head[axis] ? darcy->head[axis][cell] : 0.0;
}

/* Both from a cell's centre to one of its inner faces. Where the whole face has one mobility and one head, each half
 * takes its share. */
static inline double mrcm_darcy_half_conductance(const mrcm_darcy *darcy, int side, int cell)
{
    const double half = darcy->model->half[side][cell];
    if (!darcy->storage)
        return half * darcy->mobility[cell];
    const int stride = darcy->model->grid.stride[side / 2], other = side % 2 ? cell + stride : cell - stride;
    const double transmissibility = darcy->transmissibility[side / 2][side % 2 ? cell : other];
    return transmissibility > 0.0 ? transmissibility * (1.0 + half / darcy->model->half[side ^ 1][other]) : 0.0;
}

static inline double mrcm_darcy_side_head(const mrcm_darcy *darcy, int side, int cell)
{
    const int stride = darcy->model->grid.stride[side / 2], other = side % 2 ? cell + stride : cell - stride;
    if (!darcy->storage)
        return mrcm_darcy_half_head(darcy, cell, other);
    return side % 2 ? 0.5 * darcy->head[side / 2][cell] : -0.5 * darcy->head[side / 2][other];
}

/* What a well's unknown is measured from. */
static inline double mrcm_darcy_bore_datum(const mrcm_darcy *darcy, int well)
{
    return darcy->drive.datum + darcy->reference_density * darcy->model->completions[well].top_potential;
}

/* from - to + head. Near rest the head cancels the difference, so what rounding took from that is added back. */
static inline double mrcm_darcy_drop(double from, double to, double head)
{
    const double difference = from - to, taken = from - difference;
    return difference + head + ((from - (difference + taken)) + (taken - to));
}

/* What `pressure` drives through a connection. */
static inline double mrcm_darcy_connection_flux(const mrcm_darcy *darcy, const double *pressure, int connection)
{
    const int *cell = darcy->model->connections.cell + 2 * connection;
    return darcy->connection_transmissibility[connection] *
           mrcm_darcy_drop(pressure[cell[0]], pressure[cell[1]], darcy->connection_head[connection]);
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
