/* Every method here takes the same form of step,
 *
 *     next = g(x) - (1 - relaxation) (g(x) - x) - sum of weight * (an earlier change of g(x)).
 *
 * Aitken's chooses the relaxation, and Anderson's the weights. */
#include "simulation/acceleration.h"

#include "model/fluid/fluid.h"
#include "model/grid/blocks.h"

#include <lapacke.h>

enum { DEPTH = MRCM_ANDERSON_DEPTH };

static const double REGULARISATION = 1e-10; /* of Anderson's normal equations, relative to their diagonal */
static const double LEAST_RELAXATION = 0.1, MOST_RELAXATION = 2.0;

mrcm_status mrcm_accelerator_init(mrcm_accelerator *accelerator, mrcm_acceleration method, const mrcm_grid *grid,
                                  int threads, mrcm_arena *arena, mrcm_error *error)
{
    const int depth = method == MRCM_ACCELERATE_ANDERSON ? DEPTH : 1, size = grid->cell_count;
    *accelerator = (mrcm_accelerator){.method = method, .grid = grid, .threads = threads, .depth = depth};
    MRCM_TRY(mrcm_check_memory(2.0 * (depth + 1) * sizeof(double) * size, "the acceleration of SFI", error));
    MRCM_NEW(arena, accelerator->block_products, mrcm_block_count(grid), error);
    MRCM_NEW(arena, accelerator->residual, size, error);
    MRCM_NEW(arena, accelerator->image, size, error);
    for (int slot = 0; slot < depth; slot++) {
        MRCM_NEW(arena, accelerator->residual_change[slot], size, error);
        MRCM_NEW(arena, accelerator->image_change[slot], size, error);
    }
    return MRCM_OK;
}

void mrcm_accelerator_restart(mrcm_accelerator *accelerator)
{
    accelerator->iterations = 0;
    accelerator->relaxation = 1.0;
}

static int held_count(const mrcm_accelerator *accelerator)
{
    return accelerator->iterations < accelerator->depth ? accelerator->iterations : accelerator->depth;
}

static int newest_slot(const mrcm_accelerator *accelerator)
{
    return (accelerator->iterations + accelerator->depth - 1) % accelerator->depth;
}

static double dot(const mrcm_grid *grid, mrcm_cell_range cells, const double *first, const double *second)
{
    double sum = 0.0;
    MRCM_FOR_OWN (run, grid, cells.first, cells.end) {
#pragma omp simd reduction(+ : sum)
        for (int cell = run.first; cell < run.end; cell++)
            sum += first[cell] * second[cell];
    }
    return sum;
}

static void remember_block(mrcm_accelerator *accelerator, int block, const double *image, const double *iterate)
{
    const mrcm_cell_range cells = mrcm_block_cells(accelerator->grid, block);
    double *residual_change = accelerator->residual_change[newest_slot(accelerator)];
    double *image_change = accelerator->image_change[newest_slot(accelerator)];
    for (int cell = cells.first; cell < cells.end; cell++) {
        const double residual = image[cell] - iterate[cell];
        residual_change[cell] = residual - accelerator->residual[cell];
        image_change[cell] = image[cell] - accelerator->image[cell];
        accelerator->residual[cell] = residual;
        accelerator->image[cell] = image[cell];
    }
    mrcm_products *products = &accelerator->block_products[block];
    for (int slot = 0; slot < held_count(accelerator); slot++) {
        products->newest[slot] = dot(accelerator->grid, cells, accelerator->residual_change[slot], residual_change);
        products->residual[slot] =
            dot(accelerator->grid, cells, accelerator->residual_change[slot], accelerator->residual);
    }
}

/* Keeps this iteration, and how it differs from the last one. */
static mrcm_status remember(mrcm_accelerator *accelerator, const double *image, const double *iterate,
                            mrcm_products *sum, mrcm_error *error)
{
    const int blocks = mrcm_block_count(accelerator->grid), newest = newest_slot(accelerator);
#pragma omp parallel for schedule(static) num_threads(accelerator->threads)
    for (int block = 0; block < blocks; block++)
        remember_block(accelerator, block, image, iterate);

    *sum = (mrcm_products){{0}, {0}};
    const int held = held_count(accelerator);
    for (int slot = 0; slot < held; slot++) {
        for (int block = 0; block < blocks; block++) {
            sum->newest[slot] += accelerator->block_products[block].newest[slot];
            sum->residual[slot] += accelerator->block_products[block].residual[slot];
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(accelerator->grid->ranks, MRCM_SUM, sum->newest, held, error));
    MRCM_TRY(mrcm_ranks_reduce(accelerator->grid->ranks, MRCM_SUM, sum->residual, held, error));
    for (int slot = 0; slot < held; slot++)
        accelerator->gram[slot][newest] = accelerator->gram[newest][slot] = sum->newest[slot];
    return MRCM_OK;
}

/* The secant estimate of Irons and Tuck. */
static double aitken_relaxation(const mrcm_accelerator *accelerator, const mrcm_products *products)
{
    const double secant = accelerator->relaxation * (1.0 - products->residual[0] / products->newest[0]);
    return mrcm_clamp(secant, LEAST_RELAXATION, MOST_RELAXATION);
}

/* The combination of the held changes that is nearest to the residual. Returns the number of weights, which is zero if
 * the changes do not determine one. */
static int anderson_weights(const mrcm_accelerator *accelerator, const mrcm_products *products, double weight[DEPTH])
{
    const int held = held_count(accelerator);
    double matrix[DEPTH][DEPTH];
    for (int row = 0; row < held; row++) {
        for (int column = 0; column < held; column++)
            matrix[row][column] = accelerator->gram[row][column];
        matrix[row][row] *= 1.0 + REGULARISATION;
        weight[row] = products->residual[row];
    }
    return LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', held, 1, matrix[0], DEPTH, weight, DEPTH) == 0 ? held : 0;
}

static void step_block(const mrcm_accelerator *accelerator, int block, int count, const double *weight,
                       double *restrict iterate)
{
    const mrcm_cell_range cells = mrcm_block_cells(accelerator->grid, block);
    for (int cell = cells.first; cell < cells.end; cell++)
        iterate[cell] = accelerator->image[cell] - (1.0 - accelerator->relaxation) * accelerator->residual[cell];
    for (int slot = 0; slot < count; slot++)
        for (int cell = cells.first; cell < cells.end; cell++)
            iterate[cell] -= weight[slot] * accelerator->image_change[slot][cell];
    for (int cell = cells.first; cell < cells.end; cell++)
        iterate[cell] = mrcm_clamp(iterate[cell], 0.0, 1.0);
}

mrcm_status mrcm_accelerate(mrcm_accelerator *accelerator, const double *image, double *iterate, mrcm_error *error)
{
    mrcm_products products;
    MRCM_TRY(remember(accelerator, image, iterate, &products, error));
    double weight[DEPTH] = {0};
    int count = 0;
    if (accelerator->iterations > 0 && accelerator->method == MRCM_ACCELERATE_AITKEN)
        accelerator->relaxation = aitken_relaxation(accelerator, &products);
    if (accelerator->iterations > 0 && accelerator->method == MRCM_ACCELERATE_ANDERSON)
        count = anderson_weights(accelerator, &products, weight);

    const int blocks = mrcm_block_count(accelerator->grid);
#pragma omp parallel for schedule(static) num_threads(accelerator->threads)
    for (int block = 0; block < blocks; block++)
        step_block(accelerator, block, count, weight, iterate);
    accelerator->iterations++;
    return MRCM_OK;
}
