#include "flow/linearisation.h"

#include "model/grid/sums.h"

#include <math.h>
#include <string.h>

/* Of the pressure. A smaller difference of potentials is rounding, and must not choose a side. */
static const double TIE = 1e-10;

/* Of the lesser total mobility. At a contact, neither phase may be able to leave its cell, until the pressure has
 * changed by some amount; a face that conducted nothing would never find that out. */
static const double LEAST_MOBILITY = 0.25;

/* Of the total mobility: less than this at a contact counts as none. */
static const double TRACE = 1e-2;

void mrcm_darcy_set_reference(mrcm_darcy *darcy, const mrcm_phases *phases)
{
    darcy->reference_density = phases->mean.oil_density;
    darcy->drive.datum = phases->mean.pressure - phases->mean.oil_density * phases->mean.potential;
}

typedef struct linearisation {
    mrcm_darcy *darcy;
    const mrcm_phases *phases;
    const double *guess;
    double per_tie;
} linearisation;

typedef struct flux_sums {
    double change, flux, rounding;
} flux_sums;

static void linearise_cells(const linearisation *job, mrcm_cell_range cells)
{
    mrcm_darcy *darcy = job->darcy;
    for (int cell = cells.first; cell < cells.end; cell++) {
        if (darcy->model->pore_volume[cell] == 0.0)
            continue;
        const double *density = job->phases->cell[cell].density;
        const double water = darcy->water_mobility[cell] = mrcm_phases_mobility(job->phases, cell, MRCM_WATER);
        const double total = darcy->mobility[cell] = water + mrcm_phases_mobility(job->phases, cell, MRCM_OIL);
        darcy->guess[cell] = job->guess[cell] - mrcm_darcy_reference_pressure(darcy, cell);
        if (darcy->buoyancy)
            darcy->buoyancy[cell] = density[MRCM_OIL] - darcy->reference_density +
                                    water / total * (density[MRCM_WATER] - density[MRCM_OIL]);
    }
}

/* A face or a connection, from its first cell to its second. */
typedef struct passage {
    double half[2], water[2], oil[2]; /* conductances and mobilities */
    double oil_drop;                  /* of the oil's potential */
    double lead;                      /* by how much the water's drop is greater */
} passage;

/* The flux is transmissibility * (oil's drop + head). */
typedef struct law {
    double transmissibility, head;
} law;

static inline double upstream(const double mobility[2], double drop_in_ties)
{
    const double share = mrcm_clamp(0.5 + drop_in_ties, 0.0, 1.0);
    return share * mobility[0] + (1.0 - share) * mobility[1];
}

static inline law by_phase_potential(const passage *way, double per_tie)
{
    const double water = upstream(way->water, (way->oil_drop + way->lead) * per_tie);
    const double moving = water + upstream(way->oil, way->oil_drop * per_tie);
    const double first = way->water[0] + way->oil[0], second = way->water[1] + way->oil[1];
    const double total = mrcm_clamp(moving, LEAST_MOBILITY * (first < second ? first : second), INFINITY);
    return (law){total * mrcm_in_series(way->half[0], way->half[1]),
                 (water * way->lead - (total - moving) * way->oil_drop) / total};
}

/* The lead counts by the share of water in the two phases that it would exchange. If neither can move, by the share
 * that leaves the face idle. */
static inline law by_hybrid(const passage *way)
{
    const double first = way->water[0] + way->oil[0], second = way->water[1] + way->oil[1];
    const double water = way->water[way->lead < 0.0], oil = way->oil[way->lead > 0.0], trace = TRACE * (first + second);
    const double idle = mrcm_clamp(-way->oil_drop / way->lead, 0.0, 1.0);
    return (law){mrcm_in_series(way->half[0] * first, way->half[1] * second),
                 way->lead * (water + trace * idle) / (water + oil + trace)};
}

static inline void linearise_passage(const linearisation *job, const int cell[2], const double half[2],
                                     double *transmissibility, double *head, flux_sums *sums)
{
    const mrcm_darcy *darcy = job->darcy;
    const mrcm_cell_phases *first = &job->phases->cell[cell[0]], *second = &job->phases->cell[cell[1]];
    const double drop = mrcm_model_drop(darcy->model, cell[0], cell[1]);
    const double difference = darcy->guess[cell[0]] - darcy->guess[cell[1]];
    const double oil_density = 0.5 * (first->density[MRCM_OIL] + second->density[MRCM_OIL]);
    const double oil_head = (oil_density - darcy->reference_density) * drop;
    const double water[2] = {darcy->water_mobility[cell[0]], darcy->water_mobility[cell[1]]};
    const passage way = {{half[0], half[1]},
                         {water[0], water[1]},
                         {darcy->mobility[cell[0]] - water[0], darcy->mobility[cell[1]] - water[1]},
                         difference + oil_head,
                         mrcm_phases_buoyancy(first, second) * drop -
                             (first->capillary_pressure - second->capillary_pressure)};
    const law found =
        darcy->model->upwinding == MRCM_UPWIND_HYBRID ? by_hybrid(&way) : by_phase_potential(&way, job->per_tie);
    const double before = *transmissibility * (difference + *head);
    *transmissibility = found.transmissibility;
    *head = oil_head + found.head;
    sums->change += fabs(*transmissibility * (difference + *head) - before);
    sums->flux += fabs(before);
    sums->rounding += *transmissibility;
}

static void linearise_faces(const void *context, mrcm_cell_range cells, void *sums)
{
    const linearisation *job = context;
    const mrcm_darcy *darcy = job->darcy;
    const mrcm_grid *grid = &darcy->model->grid;
    flux_sums sum = *(flux_sums *)sums;
    for (int index = 0; index < grid->axis_count; index++) {
        const int axis = grid->axes[index], stride = grid->stride[axis];
        MRCM_FOR_FACES (run, grid, axis, cells) {
            for (int cell = run.first; cell < run.end; cell++) {
                const double half[2] = {darcy->model->half[2 * axis + 1][cell],
                                        darcy->model->half[2 * axis][cell + stride]};
                if (half[0] > 0.0 && half[1] > 0.0)
                    linearise_passage(job, (int[2]){cell, cell + stride}, half, &darcy->transmissibility[axis][cell],
                                      &darcy->head[axis][cell], &sum);
            }
        }
    }
    *(flux_sums *)sums = sum;
}

mrcm_status mrcm_darcy_linearise(mrcm_darcy *darcy, const mrcm_phases *phases, const double *guess, double *change,
                                 mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    const double tie = darcy->tie = TIE * sqrt(phases->mean.squared_pressure) + 1e-100;
    const linearisation job = {darcy, phases, guess, 1.0 / tie};
    const int blocks = mrcm_block_count(&model->grid);
#pragma omp parallel for num_threads(darcy->threads) if (blocks > 1)
    for (int block = 0; block < blocks; block++)
        linearise_cells(&job, mrcm_block_cells(&model->grid, block));
    flux_sums sums, unread = {0};
    MRCM_TRY(mrcm_sum_cells(&model->grid, darcy->threads, linearise_faces, &job, &sums, sizeof sums, error));
    for (int index = 0; index < model->connections.count; index++)
        linearise_passage(&job, model->connections.cell + 2 * index, model->connections.half + 2 * index,
                          &darcy->connection_transmissibility[index], &darcy->connection_head[index], &unread);
    *change = sums.change / (sums.flux + tie * sums.rounding + DBL_MIN);
    return MRCM_OK;
}

static mrcm_status store(mrcm_darcy *darcy, const mrcm_storage *storage, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    for (int cell = 0; cell < model->grid.cell_count; cell++) {
        darcy->storage[cell] = storage->conductance[cell];
        darcy->release[cell] = storage->rate[cell] + storage->conductance[cell] * darcy->guess[cell];
    }
    int *stores = memset(darcy->drive.stores, 0, model->regions.count * sizeof *stores);
    MRCM_FOR_OWN (run, &model->grid, 0, model->grid.cell_count)
        for (int cell = run.first; cell < run.end; cell++)
            if (darcy->storage[cell] > 0.0)
                stores[model->regions.label[cell]] = 1;
    return mrcm_ranks_reduce_integers(model->grid.ranks, MRCM_GREATEST, stores, model->regions.count, error);
}

mrcm_status mrcm_darcy_operate(mrcm_darcy *darcy, mrcm_operation *operation, const mrcm_storage *storage, double time,
                               mrcm_error *error)
{
    darcy->perforation = operation->perforation;
    MRCM_TRY(store(darcy, storage, error));
    MRCM_TRY(mrcm_drive_follow(&darcy->drive, darcy->model, operation, time, error));
    if (darcy->buoyancy)
        MRCM_TRY(mrcm_weigh_sides(&darcy->sides, darcy->model, darcy->excess, error));
    mrcm_darcy_link(darcy);
    return MRCM_OK;
}

static bool is_still(const mrcm_darcy *darcy, const mrcm_solution *solution)
{
    const mrcm_model *model = darcy->model;
    const mrcm_grid *grid = &model->grid;
    const double *pressure = solution->pressure, tie = darcy->tie;
    for (const mrcm_link *link = darcy->links; link < darcy->links + model->opening_count; link++)
        if (link->rate != 0.0 || (link->conductance > 0.0 && !(fabs(mrcm_link_outer_pressure(link, solution->bore) -
                                                                    pressure[link->cell]) <= tie)))
            return false;
    for (int index = 0; index < model->connections.count; index++)
        if (!(fabs(mrcm_darcy_connection_flux(darcy, pressure, index)) <=
              tie * darcy->connection_transmissibility[index]))
            return false;
    MRCM_FOR_OWN (run, grid, 0, grid->cell_count) {
        for (int cell = run.first; cell < run.end; cell++) {
            bool is_full =
                fabs(darcy->release[cell] - darcy->storage[cell] * pressure[cell]) <= tie * darcy->storage[cell];
            for (const int *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++)
                is_full &=
                    darcy->transmissibility[*axis][cell] == 0.0 ||
                    fabs(pressure[cell] - pressure[cell + grid->stride[*axis]] + darcy->head[*axis][cell]) <= tie;
            if (!is_full)
                return false;
        }
    }
    return true;
}

mrcm_status mrcm_darcy_try_rest(const mrcm_darcy *darcy, mrcm_solution *solution, bool *is_at_rest, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    memcpy(solution->pressure, darcy->guess, model->grid.cell_count * sizeof(double));
    MRCM_TRY(mrcm_darcy_find_bores(darcy, solution, error));
    int is_all_still = is_still(darcy, solution);
    for (int well = 0; well < model->wells->count; well++)
        is_all_still &= !mrcm_darcy_has_bore(darcy, well) || darcy->drive.value[MRCM_SIDES + well] == 0.0;
    MRCM_TRY(mrcm_ranks_reduce_integers(model->grid.ranks, MRCM_LEAST, &is_all_still, 1, error));
    if ((*is_at_rest = is_all_still))
        mrcm_fluxes_clear(model, &solution->fluxes);
    return MRCM_OK;
}
