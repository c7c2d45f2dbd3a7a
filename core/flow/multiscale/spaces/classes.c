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

static cutoffs automatic_cutoffs(const double *permeability, int cell_count)
{
    double count = 0.0, sum = 0.0, squares = 0.0;
    for (int cell = 0; cell < cell_count; cell++) {
        if (permeability[cell] > 0.0) {
            const double logarithm = log(permeability[cell]);
            count++;
            sum += logarithm;
            squares += logarithm * logarithm;
        }
    }
    const double mean = sum / fmax(count, 1.0), variance = fmax(squares / fmax(count, 1.0) - mean * mean, 0.0);
    const double spread = fmax(SPREAD * sqrt(variance), log(LEAST_FACTOR));
    return (cutoffs){exp(mean - spread), exp(mean + spread)};
}

mrcm_status mrcm_classify_faces(const mrcm_partition *partition, const mrcm_model *model, const mrcm_options *options,
                                unsigned char *flags, mrcm_error *error)
{
    if (options->high_permeability > 0.0 && options->low_permeability > options->high_permeability)
        return mrcm_fail(error, MRCM_BAD_INPUT, "LowPermeability %g is above HighPermeability %g",
                         options->low_permeability, options->high_permeability);
    cutoffs along[3];
    for (int axis = 0; axis < 3; axis++) {
        along[axis] =
            automatic_cutoffs(model->permeability[axis], partition->counts[axis] > 1 ? model->grid.cell_count : 0);
        along[axis].low = options->low_permeability > 0.0 ? options->low_permeability : along[axis].low;
        along[axis].high = options->high_permeability > 0.0 ? options->high_permeability : along[axis].high;
    }
    for (int index = 0; index < partition->interface_count; index++) {
        const mrcm_interface *interface = &partition->interfaces[index];
        const int axis = interface->axis;
        for (int face = interface->first_face; face < interface->first_face + interface->face_count; face++) {
            const double *permeability = model->permeability[axis] + partition->face_cell[face];
            const double lower = permeability[0], upper = permeability[model->grid.stride[axis]];
            if (lower > 0.0 && upper > 0.0)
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
