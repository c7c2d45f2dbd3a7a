#include "flow/bound/bound.h"

#include "model/grid/blocks.h"
#include "model/grid/layout.h"

#include <float.h>
#include <math.h>

/* A flux below this part of what gravity and the known pressures could drive is rounding, and the fluid is at rest. The
 * error is then measured against that floor. */
static const double ENERGY_AT_REST = 1e-18, RATE_AT_REST = 1e-11;

enum { HALF_SWEEPS = 16 };

typedef struct mrcm_sums {
    double gap, flux, drive;
} mrcm_sums;

/* The squared energy norms, and the 1-norms. */
typedef struct mrcm_norms {
    mrcm_sums energy, rate;
} mrcm_norms;

mrcm_status mrcm_bound_init(mrcm_bound *bound, const mrcm_darcy *darcy, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    *bound = (mrcm_bound){.darcy = darcy, .scale = 1.0 / (darcy->typical_conductance * model->fluid.oil_scale)};
    MRCM_TRY(mrcm_smoother_init(&bound->smoother, &model->grid, arena, error));
    MRCM_TRY(mrcm_grid_new_padded(&model->grid, arena, &bound->pressure, error));
    MRCM_NEW(arena, bound->sums, mrcm_block_count(&model->grid), error);
    return MRCM_OK;
}

/* Cells that follow each other in both the grid and the smoother, and few enough for arrays on the stack. */
enum { LONGEST_RUN = 512 };

static int run_length(const mrcm_grid *grid, int cell, int end)
{
    const int to_row_end = grid->cells[0] - cell % grid->cells[0],
              left = end - cell < to_row_end ? end - cell : to_row_end;
    return left < LONGEST_RUN ? left : LONGEST_RUN;
}

/* Along a level axis any padded array serves, with a weight of zero, so that the loops need no branch. */
typedef struct heads {
    const double *value;
    double weight;
} heads;

static inline heads heads_along(const mrcm_darcy *darcy, int axis, int first, const double *stand_in)
{
    return darcy->head[axis] ? (heads){darcy->head[axis] + first, 1.0} : (heads){stand_in + first, 0.0};
}

static inline float invert(float diagonal)
{
    return diagonal > FLT_MIN ? 1.0F / diagonal : 0.0F;
}

/* What a cell releases, less what `pressure` would draw from its storage. */
static inline double storage_gap(const mrcm_darcy *darcy, const mrcm_fluxes *fluxes, const double *pressure, int cell)
{
    return fluxes->released[cell] - (darcy->release[cell] - darcy->storage[cell] * pressure[cell]);
}

/* Gives the smoother the faces' and the storage's part of its equation, and a correction of zero. The residual is what
 * u(p) lacks of the net outflow of u, so that the correction makes |u - u(p)| least. */
MRCM_VECTORISED static void load_run(const mrcm_bound *bound, const mrcm_solution *solution, int first, int count)
{
    const mrcm_darcy *darcy = bound->darcy;
    const mrcm_grid *grid = &darcy->model->grid;
    const double *pressure = solution->pressure + first, scale = bound->scale;
    float upper[3][LONGEST_RUN], diagonal[LONGEST_RUN], residual[LONGEST_RUN];
    for (int cell = 0; cell < count; cell++)
        diagonal[cell] = residual[cell] = 0.0F;
    for (int cell = 0; darcy->storage && cell < count; cell++) {
        diagonal[cell] = (float)(scale * darcy->storage[first + cell]);
        residual[cell] = (float)(-scale * storage_gap(darcy, &solution->fluxes, solution->pressure, first + cell));
    }
    for (int index = 0; index < grid->axis_count; index++) {
        const int axis = grid->axes[index], stride = grid->stride[axis];
        const double *conductance = darcy->transmissibility[axis] + first, *flux = solution->fluxes.face[axis] + first;
        const heads head = heads_along(darcy, axis, first, solution->pressure);
#pragma omp simd
        for (int cell = 0; cell < count; cell++) {
            const double out = pressure[cell] - pressure[cell + stride] + head.weight * head.value[cell];
            const double in = pressure[cell - stride] - pressure[cell] + head.weight * head.value[cell - stride];
            const double lack =
                flux[cell] - conductance[cell] * out - (flux[cell - stride] - conductance[cell - stride] * in);
            residual[cell] += (float)(scale * lack);
            diagonal[cell] += (float)(scale * (conductance[cell] + conductance[cell - stride]));
            upper[index][cell] = (float)(scale * conductance[cell]);
        }
    }
    const int number = mrcm_smoother_number(&bound->smoother, first);
    for (int start = 0; start < 2; start++) {
        const mrcm_colour *colour = &bound->smoother.colour[(number + start) % 2];
        const int place = (number + start) / 2, places = (count - start + 1) / 2;
#pragma omp simd
        for (int step = 0; step < places; step++) {
            colour->residual[place + step] = residual[start + 2 * step]; // NOLINT: it is below `count`
            colour->inverse[place + step] = invert(diagonal[start + 2 * step]);
            colour->correction[place + step] = 0.0F;
        }
        for (int index = 0; index < grid->axis_count; index++)
            for (int step = 0; step < places; step++)
                colour->conductance[index][place + step] = upper[index][start + 2 * step];
    }
}

/* The inflow at an opening, less what `pressure` would draw there. */
static double link_gap(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *pressure, int opening)
{
    const mrcm_link *link = &darcy->links[opening];
    const double drop = mrcm_link_outer_pressure(link, solution->bore) - pressure[link->cell];
    return solution->fluxes.inflow[opening] - link->rate - link->conductance * drop;
}

static double connection_gap(const mrcm_darcy *darcy, const mrcm_solution *solution, const double *pressure,
                             int connection)
{
    return solution->fluxes.connection[connection] - mrcm_darcy_connection_flux(darcy, pressure, connection);
}

static void load_passage(const mrcm_bound *bound, int cell, double conductance, double outward_gap)
{
    const int number = mrcm_smoother_number(&bound->smoother, cell), place = number / 2;
    const mrcm_colour *colour = &bound->smoother.colour[number % 2];
    colour->inverse[place] = invert(invert(colour->inverse[place]) + (float)(bound->scale * conductance));
    colour->residual[place] += (float)(bound->scale * outward_gap);
}

/* To the smoother, the far end of a connection stays where it is. That can only loosen the bound. */
static void load_links_and_connections(const mrcm_bound *bound, const mrcm_solution *solution)
{
    const mrcm_darcy *darcy = bound->darcy;
    const mrcm_connections *connections = &darcy->model->connections;
    for (int opening = 0; opening < darcy->model->opening_count; opening++) {
        const mrcm_link *link = &darcy->links[opening];
        if (link->conductance > 0.0)
            load_passage(bound, link->cell, link->conductance, -link_gap(darcy, solution, solution->pressure, opening));
    }
    for (int end = 0; end < 2 * connections->count; end++)
        load_passage(bound, connections->cell[end], darcy->connection_transmissibility[end / 2],
                     (end % 2 ? -1.0 : 1.0) * connection_gap(darcy, solution, solution->pressure, end / 2));
}

MRCM_VECTORISED static void correct_run(const mrcm_bound *bound, const mrcm_solution *solution, int first, int count)
{
    const int number = mrcm_smoother_number(&bound->smoother, first);
    const float *even = bound->smoother.colour[number % 2].correction + number / 2;
    const float *odd = bound->smoother.colour[(number + 1) % 2].correction + (number + 1) / 2;
    const double *restrict pressure = solution->pressure + first;
    double *restrict smoothed = bound->pressure + first;
    for (int pair = 0; pair < count / 2; pair++) {
        smoothed[2 * pair] = pressure[2 * pair] + even[pair];
        smoothed[2 * pair + 1] = pressure[2 * pair + 1] + odd[pair];
    }
    if (count % 2)
        smoothed[count - 1] = pressure[count - 1] + even[count / 2];
}

static void for_runs(const mrcm_bound *bound, const mrcm_solution *solution,
                     void (*task)(const mrcm_bound *, const mrcm_solution *, int, int))
{
    const mrcm_grid *grid = &bound->darcy->model->grid;
    const int blocks = mrcm_block_count(grid);
#pragma omp parallel for num_threads(bound->darcy->threads) if (blocks > 1)
    for (int block = 0; block < blocks; block++) {
        const mrcm_cell_range cells = mrcm_block_cells(grid, block);
        for (int cell = cells.first; cell < cells.end; cell += run_length(grid, cell, cells.end))
            task(bound, solution, cell, run_length(grid, cell, cells.end));
    }
}

MRCM_VECTORISED static mrcm_norms sum_faces(const mrcm_bound *bound, const mrcm_fluxes *fluxes, mrcm_cell_range cells)
{
    const mrcm_darcy *darcy = bound->darcy;
    const mrcm_grid *grid = &darcy->model->grid;
    const double *pressure = bound->pressure;
    double gap_energy = 0.0, flux_energy = 0.0, drive_energy = 0.0, gap_rate = 0.0, flux_rate = 0.0, drive_rate = 0.0;
    for (int index = 0; index < grid->axis_count; index++) {
        const int axis = grid->axes[index], stride = grid->stride[axis];
        const double *conductance = darcy->transmissibility[axis], *flux = fluxes->face[axis];
        const heads along = heads_along(darcy, axis, 0, pressure);
#pragma omp simd reduction(+ : gap_energy, flux_energy, drive_energy, gap_rate, flux_rate, drive_rate)
        for (int cell = cells.first; cell < cells.end; cell++) {
            const double head = along.weight * along.value[cell];
            const double drop = flux[cell] / (conductance[cell] + DBL_MIN); /* a closed face carries nothing */
            const double gap = drop - (pressure[cell] - pressure[cell + stride] + head);
            gap_energy += conductance[cell] * gap * gap;
            flux_energy += flux[cell] * drop;
            drive_energy += conductance[cell] * (head * head + pressure[cell] * pressure[cell]);
            gap_rate += fabs(conductance[cell] * gap);
            flux_rate += fabs(flux[cell]);
            drive_rate += conductance[cell] * (fabs(head) + fabs(pressure[cell]));
        }
    }
    /* Storage adds to the gap, but it is no flux to measure the gap by. */
    for (int cell = cells.first; darcy->storage && cell < cells.end; cell++) {
        const double gap = darcy->storage[cell] > 0.0 ? storage_gap(darcy, fluxes, pressure, cell) : 0.0;
        gap_energy += gap * gap / (darcy->storage[cell] + DBL_MIN);
        gap_rate += fabs(gap);
    }
    return (mrcm_norms){{gap_energy, flux_energy, drive_energy}, {gap_rate, flux_rate, drive_rate}};
}

static mrcm_sums add_sums(mrcm_sums first, mrcm_sums second)
{
    return (mrcm_sums){first.gap + second.gap, first.flux + second.flux, first.drive + second.drive};
}

static mrcm_norms add(mrcm_norms first, mrcm_norms second)
{
    return (mrcm_norms){add_sums(first.energy, second.energy), add_sums(first.rate, second.rate)};
}

/* Of one link or connection. `drive` is a pressure. */
static mrcm_norms norms_of(double conductance, double gap, double flux, double drive)
{
    return (mrcm_norms){{gap * gap / conductance, flux * flux / conductance, conductance * drive * drive},
                        {fabs(gap), fabs(flux), conductance * fabs(drive)}};
}

static mrcm_norms sum_links_and_connections(const mrcm_bound *bound, const mrcm_solution *solution)
{
    const mrcm_darcy *darcy = bound->darcy;
    const mrcm_model *model = darcy->model;
    mrcm_norms sum = {0};
    for (int opening = 0; opening < model->opening_count; opening++) {
        const mrcm_link *link = &darcy->links[opening];
        if (link->conductance > 0.0)
            sum = add(sum, norms_of(link->conductance, link_gap(darcy, solution, bound->pressure, opening),
                                    solution->fluxes.inflow[opening], link->pressure));
    }
    for (int index = 0; index < model->connections.count; index++) {
        const int cell = model->connections.cell[2 * index];
        if (mrcm_grid_owns(&model->grid, cell))
            sum = add(sum, norms_of(darcy->connection_transmissibility[index],
                                    connection_gap(darcy, solution, bound->pressure, index),
                                    solution->fluxes.connection[index],
                                    fabs(darcy->connection_head[index]) + fabs(bound->pressure[cell])));
    }
    return sum;
}

/* Copies a box of cells from one of the smoother's arrays, which has a part for each colour, to `values`; or back. */
static void copy_box(const mrcm_smoother *smoother, float *const array[2], mrcm_box box, double *values, bool back)
{
    const int corner = mrcm_grid_cell(smoother->grid, box.start), first = mrcm_smoother_number(smoother, corner);
    MRCM_FOR_BOX (at, box.size) {
        const int cell = corner + mrcm_grid_cell(smoother->grid, at);
        const int number = first + at[0] + at[1] * smoother->stride[1] + at[2] * smoother->stride[2];
        if (back)
            array[number % 2][number / 2] = (float)values[cell];
        else
            values[cell] = array[number % 2][number / 2];
    }
}

/* Fills the halo of such an array, by way of the bound's pressure. */
static mrcm_status exchange(const mrcm_bound *bound, float *even, float *odd, mrcm_error *error)
{
    const mrcm_grid *grid = bound->smoother.grid;
    if (!grid->ranks)
        return MRCM_OK;
    for (int side = 0; side < MRCM_SIDES; side++)
        copy_box(&bound->smoother, (float *[]){even, odd}, mrcm_layout_border(grid, side), bound->pressure, false);
    MRCM_TRY(mrcm_grid_exchange(grid, bound->pressure, error));
    for (int side = 0; side < MRCM_SIDES; side++)
        copy_box(&bound->smoother, (float *[]){even, odd}, mrcm_layout_halo(grid, side), bound->pressure, true);
    return MRCM_OK;
}

/* Each half sweep spoils one layer of the halo, so it is renewed before the last is used up. */
static mrcm_status smooth(const mrcm_bound *bound, mrcm_error *error)
{
    const mrcm_colour *colour = bound->smoother.colour;
    const int at_once = bound->smoother.grid->ranks ? MRCM_LEAST_HALO : HALF_SWEEPS;
    MRCM_TRY(exchange(bound, colour[0].inverse, colour[1].inverse, error));
    MRCM_TRY(exchange(bound, colour[0].residual, colour[1].residual, error));
    for (int done = 0; done < HALF_SWEEPS; done += at_once) {
        mrcm_smooth(&bound->smoother, at_once, bound->darcy->threads);
        MRCM_TRY(exchange(bound, colour[0].correction, colour[1].correction, error));
    }
    return MRCM_OK;
}

static mrcm_norms sum_own(const mrcm_bound *bound, const mrcm_solution *solution)
{
    const mrcm_grid *grid = &bound->darcy->model->grid;
    const int blocks = mrcm_block_count(grid);
#pragma omp parallel for num_threads(bound->darcy->threads) if (blocks > 1)
    for (int block = 0; block < blocks; block++) {
        const mrcm_cell_range cells = mrcm_block_cells(grid, block);
        bound->sums[block] = (mrcm_norms){0};
        MRCM_FOR_OWN (run, grid, cells.first, cells.end)
            bound->sums[block] = add(bound->sums[block], sum_faces(bound, &solution->fluxes, run));
    }
    mrcm_norms total = sum_links_and_connections(bound, solution);
    for (int block = 0; block < blocks; block++)
        total = add(total, bound->sums[block]);
    return total;
}

static double relative_gap(mrcm_sums sums, double at_rest)
{
    return sums.gap == 0.0 ? 0.0 : sums.gap / fmax(sums.flux, at_rest * sums.drive);
}

static mrcm_status measure(const mrcm_bound *bound, const mrcm_solution *solution, mrcm_flux_error *relative,
                           mrcm_error *error)
{
    mrcm_norms total = sum_own(bound, solution);
    MRCM_TRY(mrcm_ranks_reduce(bound->smoother.grid->ranks, MRCM_SUM, (double *)&total, sizeof total / sizeof(double),
                               error));
    *relative =
        (mrcm_flux_error){sqrt(relative_gap(total.energy, ENERGY_AT_REST)), relative_gap(total.rate, RATE_AT_REST)};
    return MRCM_OK;
}

mrcm_status mrcm_bound_error(const mrcm_bound *bound, const mrcm_solution *solution, mrcm_flux_error *relative,
                             mrcm_error *error)
{
    for_runs(bound, solution, load_run);
    load_links_and_connections(bound, solution);
    MRCM_TRY(smooth(bound, error));
    for_runs(bound, solution, correct_run);
    return measure(bound, solution, relative, error);
}

mrcm_status mrcm_bound_error_quickly(const mrcm_bound *bound, const mrcm_solution *solution, mrcm_flux_error *relative,
                                     mrcm_error *error)
{
    mrcm_bound unsmoothed = *bound;
    unsmoothed.pressure = solution->pressure;
    return measure(&unsmoothed, solution, relative, error);
}
