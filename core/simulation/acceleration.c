#include "simulation/acceleration.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { DEPTH = MRCM_ANDERSON_DEPTH };

static const double REGULARISATION = 1e-10; /* of Anderson's normal equations, relative to their diagonal */
static const double LEAST_RELAXATION = 0.1, MOST_RELAXATION = 2.0;

mrcm_status mrcm_accelerator_init(mrcm_accelerator *accelerator, mrcm_acceleration method, int size, mrcm_arena *arena,
                                  mrcm_error *error)
{
    *accelerator = (mrcm_accelerator){.method = method, .size = size};
    if (method == MRCM_ACCELERATE_NONE)
        return MRCM_OK;
    MRCM_NEW(arena, accelerator->residual, size, error);
    if (method == MRCM_ACCELERATE_AITKEN)
        return MRCM_OK;
    MRCM_TRY(mrcm_check_memory(2.0 * (DEPTH + 1) * sizeof(double) * size, "Anderson acceleration", error));
    MRCM_NEW(arena, accelerator->image, size, error);
    for (int slot = 0; slot < DEPTH; slot++) {
        MRCM_NEW(arena, accelerator->residual_change[slot], size, error);
        MRCM_NEW(arena, accelerator->image_change[slot], size, error);
    }
    return MRCM_OK;
}

void mrcm_accelerator_restart(mrcm_accelerator *accelerator)
{
    accelerator->iterations = 0;
}

static double dot(int size, const double *first, const double *second)
{
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (int index = 0; index < size; index++)
        sum += first[index] * second[index];
    return sum;
}

/* Relaxes the residual by the secant estimate of Irons and Tuck. */
static void step_by_aitken(mrcm_accelerator *accelerator, const double *image, double *iterate)
{
    double along = 0.0, squared = 0.0;
    for (int index = 0; index < accelerator->size; index++) {
        const double residual = image[index] - iterate[index], change = residual - accelerator->residual[index];
        along += accelerator->residual[index] * change;
        squared += change * change;
        accelerator->residual[index] = residual;
    }
    const double secant = accelerator->iterations > 0 ? -accelerator->relaxation * along / squared : 1.0;
    accelerator->relaxation = fmin(fmax(secant, LEAST_RELAXATION), MOST_RELAXATION);
    for (int index = 0; index < accelerator->size; index++)
        iterate[index] += accelerator->relaxation * accelerator->residual[index];
}

/* Keeps this iteration, and how it differs from the last one. Returns the number of differences now held. */
static int remember(mrcm_accelerator *accelerator, const double *image, const double *iterate)
{
    const int iterations = accelerator->iterations, held = iterations < DEPTH ? iterations : DEPTH;
    const int newest = (iterations + DEPTH - 1) % DEPTH;
    double *residual_change = accelerator->residual_change[newest], *image_change = accelerator->image_change[newest];
    for (int index = 0; index < accelerator->size; index++) {
        const double residual = image[index] - iterate[index];
        residual_change[index] = residual - accelerator->residual[index];
        image_change[index] = image[index] - accelerator->image[index];
        accelerator->residual[index] = residual;
        accelerator->image[index] = image[index];
    }
    for (int slot = 0; slot < held; slot++)
        accelerator->gram[slot][newest] = accelerator->gram[newest][slot] =
            dot(accelerator->size, accelerator->residual_change[slot], residual_change);
    return held;
}

/* The combination of the held differences that is nearest to the residual. False if they do not determine one. */
static bool fit_residual(const mrcm_accelerator *accelerator, int held, double weight[DEPTH])
{
    double matrix[DEPTH][DEPTH];
    memcpy(matrix, accelerator->gram, sizeof matrix);
    for (int slot = 0; slot < held; slot++) {
        matrix[slot][slot] *= 1.0 + REGULARISATION;
        weight[slot] = dot(accelerator->size, accelerator->residual_change[slot], accelerator->residual);
    }
    return LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', held, 1, matrix[0], DEPTH, weight, DEPTH) == 0;
}

/* Mixes the last images with the weights that make the mix of their residuals least. */
static void step_by_anderson(mrcm_accelerator *accelerator, const double *image, double *iterate)
{
    const int held = remember(accelerator, image, iterate);
    memcpy(iterate, image, accelerator->size * sizeof *iterate);
    double weight[DEPTH];
    if (held == 0 || !fit_residual(accelerator, held, weight))
        return;
    for (int slot = 0; slot < held; slot++)
        for (int index = 0; index < accelerator->size; index++)
            iterate[index] -= weight[slot] * accelerator->image_change[slot][index];
}

void mrcm_accelerate(mrcm_accelerator *accelerator, const double *image, double *iterate)
{
    if (accelerator->method == MRCM_ACCELERATE_ANDERSON)
        step_by_anderson(accelerator, image, iterate);
    else if (accelerator->method == MRCM_ACCELERATE_AITKEN)
        step_by_aitken(accelerator, image, iterate);
    else
        memcpy(iterate, image, accelerator->size * sizeof *iterate);
    accelerator->iterations++;
    for (int index = 0; index < accelerator->size; index++)
        iterate[index] = iterate[index] > 1.0 ? 1.0 : iterate[index] > 0.0 ? iterate[index] : 0.0;
}
