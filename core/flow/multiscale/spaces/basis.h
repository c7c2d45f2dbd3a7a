/* Functions on an interface's faces, kept orthonormal as they are added. */
#ifndef MRCM_FLOW_MULTISCALE_SPACES_BASIS_H
#define MRCM_FLOW_MULTISCALE_SPACES_BASIS_H

#include <stddef.h>

typedef struct mrcm_basis {
    int faces;
    int count, limit;     /* of functions; there is room for one more than the limit */
    const double *weight; /* of each face in the inner product; zero where it is closed */
    double *values;       /* function by function */
} mrcm_basis;

static inline double *mrcm_basis_function(const mrcm_basis *basis, int index)
{
    return basis->values + (size_t)index * basis->faces;
}

/* Where to write a function before calling mrcm_basis_accept. */
static inline double *mrcm_basis_candidate(const mrcm_basis *basis)
{
    return mrcm_basis_function(basis, basis->count);
}

/* Adds what is new in the candidate, if anything is and the limit allows. Otherwise zeroes it. */
void mrcm_basis_accept(mrcm_basis *basis);

/* Offers the indicator function of each label from 0 to `count`. */
void mrcm_basis_add_indicators(mrcm_basis *basis, const int *label, int count);

static inline double mrcm_weighted_product(int count, const double *weight, const double *first, const double *second)
{
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (int index = 0; index < count; index++)
        sum += weight[index] * first[index] * second[index];
    return sum;
}

#endif
