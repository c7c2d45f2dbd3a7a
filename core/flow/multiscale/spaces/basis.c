#include "flow/multiscale/spaces/basis.h"

#include <math.h>

/* What is left of a function, relative to its norm, below which it is rounding. */
static const double DEPENDENT = 1e-11;

static double norm(const mrcm_basis *basis, const double *function)
{
    return sqrt(mrcm_weighted_product(basis->faces, basis->weight, function, function));
}

void mrcm_basis_accept(mrcm_basis *basis)
{
    double *candidate = mrcm_basis_candidate(basis);
    const double before = norm(basis, candidate);
    for (int pass = 0; pass < 2; pass++) { /* the second removes what the first one's rounding left */
        for (int index = 0; index < basis->count; index++) {
            const double *function = mrcm_basis_function(basis, index);
            const double part = mrcm_weighted_product(basis->faces, basis->weight, function, candidate);
            for (int face = 0; face < basis->faces; face++)
                candidate[face] -= part * function[face];
        }
    }
    const double after = norm(basis, candidate);
    const double scale = basis->count < basis->limit && after > DEPENDENT * before ? 1.0 / after : 0.0;
    for (int face = 0; face < basis->faces; face++)
        candidate[face] = scale > 0.0 && basis->weight[face] > 0.0 ? scale * candidate[face] : 0.0;
    basis->count += scale > 0.0;
}

void mrcm_basis_add_indicators(mrcm_basis *basis, const int *label, int count)
{
    for (int index = 0; index < count; index++) {
        double *candidate = mrcm_basis_candidate(basis);
        for (int face = 0; face < basis->faces; face++)
            candidate[face] = label[face] == index;
        mrcm_basis_accept(basis);
    }
}
