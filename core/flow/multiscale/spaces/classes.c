#include "flow/multiscale/spaces/classes.h"

#include <math.h>

/* The automatic cutoffs lie this many standard deviations of the logarithm either side of the geometric mean. That is
 * at the quartiles of a lognormal field, and between the two values of a binary one, where quartiles would not be. */
static const double SPREAD = 0.6745;

/* Rock within this factor of the mean is never a channel or a barrier. */
static const double LEAST_FACTOR = 2.0;

typedef struct cutoffs {
    double low, high;
} cutoffs;

static mrcm_status find_cutoffs(const mrcm_grid *grid, const double *permeability, const mrcm_options *options,
                                cutoffs *found, mrcm_error *error)
{
    double moments[3] = {0.0, 0.0, 0.0}; /* of the logarithm */
    MRCM_FOR_OWN (run, grid, 0, grid->cell_count) {
        for (int cell = run.first; cell < run.end; cell++) {
            if (permeability[cell] > 0.0) {
                const double logarithm = log(permeability[cell]);
                moments[0]++;
                moments[1] += logarithm;
                moments[2] += logarithm * logarithm;
            }
        }
    }
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, moments, 3, error));
    const double count = fmax(moments[0], 1.0), mean = moments[1] / count;
    const double spread = fmax(SPREAD * sqrt(fmax(moments[2] / count - mean * mean, 0.0)), log(LEAST_FACTOR));
    found->low = options->low_permeability > 0.0 ? options->low_permeability : exp(mean - spread);
    found->high = options->high_permeability > 0.0 ? options->high_permeability : exp(mean + spread);
    return MRCM_OK;
}

mrcm_status mrcm_classify_faces(const mrcm_partition *partition, const mrcm_model *model, const mrcm_options *options,
                                unsigned char *flags, mrcm_error *error)
{
    if (options->high_permeability > 0.0 && options->low_permeability > options->high_permeability)
        return mrcm_fail(error, MRCM_BAD_INPUT, "LowPermeability %g is above HighPermeability %g",
                         options->low_permeability, options->high_permeability);
    cutoffs along[3] = {{0.0, 0.0}};
    for (int axis = 0; axis < 3; axis++)
        if (partition->cuts[axis].parts > 1)
            MRCM_TRY(find_cutoffs(&model->grid, model->permeability[axis], options, &along[axis], error));
    for (int index = 0; index < partition->interface_count; index++) {
        const mrcm_interface *interface = &partition->interfaces[index];
        const int axis = interface->axis;
        for (int face = interface->first_face; face < interface->first_face + interface->face_count; face++) {
            const double *permeability = model->permeability[axis] + partition->face_cell[face];
            const double lower = permeability[0], upper = permeability[model->grid.stride[axis]];
            if (mrcm_model_is_open(model, axis, partition->face_cell[face]))
                flags[face] = (fmax(lower, upper) > along[axis].high ? MRCM_CHANNEL : 0) |
                              (fmin(lower, upper) < along[axis].low ? MRCM_BARRIER : 0);
        }
    }
    return MRCM_OK;
}

void mrcm_classify_cells(const mrcm_partition *partition, const mrcm_grid *grid, const unsigned char *flags,
                         double *cell_class)
{
    for (int index = 0; index < partition->interface_count; index++) {
        const mrcm_interface *interface = &partition->interfaces[index];
        for (int face = interface->first_face; face < interface->first_face + interface->face_count; face++) {
            for (int side = 0; side < 2; side++) {
                double *value = cell_class + partition->face_cell[face] + side * grid->stride[interface->axis];
                *value = (int)*value | flags[face];
            }
        }
    }
}
