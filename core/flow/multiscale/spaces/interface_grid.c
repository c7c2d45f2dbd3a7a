#include "flow/multiscale/spaces/interface_grid.h"

#include "base/sets.h"

#include <math.h>

mrcm_interface_grid mrcm_interface_grid_of(const mrcm_partition *partition, const mrcm_model *model, int interface)
{
    const mrcm_interface *self = &partition->interfaces[interface];
    const int first = self->axis == 0 ? 1 : 0, second = self->axis == 2 ? 1 : 2;
    return (mrcm_interface_grid){.model = model,
                                 .normal = self->axis,
                                 .faces = self->face_count,
                                 .axis = {first, second},
                                 .size = {self->layer.size[first], self->layer.size[second]},
                                 .stride = {1, self->layer.size[first]},
                                 .cell = partition->face_cell + self->first_face};
}

/* Of the transmissibility across the interface. Downscaling must not have to force a mismatch through less. */
static const double BAFFLE = 0.1;

/* Multipliers make baffles of single faces. A plain box has none, and keeps the paper's spaces. */
static bool is_baffle(const mrcm_model *model, int axis, int cell, double across)
{
    return model->has_halves && mrcm_model_transmissibility(model, axis, cell) < BAFFLE * across;
}

int mrcm_interface_grid_linked(const mrcm_interface_grid *plane, int face, int direction, int step)
{
    const int other = mrcm_interface_grid_neighbour(plane, face, direction, step);
    if (other < 0)
        return -1;
    const mrcm_model *model = plane->model;
    const int axis = plane->axis[direction], cell = plane->cell[step > 0 ? face : other];
    const bool linked = mrcm_model_is_open(model, plane->normal, plane->cell[face]) &&
                        mrcm_model_is_open(model, plane->normal, plane->cell[other]) &&
                        mrcm_model_is_open(model, axis, cell) &&
                        mrcm_model_is_open(model, axis, cell + model->grid.stride[plane->normal]);
    const double across = fmin(mrcm_model_transmissibility(model, plane->normal, plane->cell[face]),
                               mrcm_model_transmissibility(model, plane->normal, plane->cell[other]));
    return linked && !is_baffle(model, axis, cell, across) &&
                   !is_baffle(model, axis, cell + model->grid.stride[plane->normal], across)
               ? other
               : -1;
}

int mrcm_interface_grid_label_runs(const mrcm_interface_grid *plane, int *label)
{
    for (int face = 0; face < plane->faces; face++) {
        label[face] = mrcm_model_is_open(plane->model, plane->normal, plane->cell[face]) ? face : -1;
        for (int direction = 0; direction < 2; direction++) {
            const int other = mrcm_interface_grid_linked(plane, face, direction, -1);
            if (other >= 0)
                mrcm_join_sets(label, face, other);
        }
    }
    return mrcm_number_sets(label, plane->faces);
}

int mrcm_interface_grid_label_patches(const mrcm_interface_grid *plane, const unsigned char *flags, int flag,
                                      bool complement, int *label)
{
    for (int face = 0; face < plane->faces; face++) {
        label[face] = complement || flags[face] & flag ? face : -1;
        for (int direction = 0; direction < 2 && label[face] >= 0; direction++) {
            const int other = mrcm_interface_grid_neighbour(plane, face, direction, -1);
            if (other >= 0 && (flags[other] & flag) == (flags[face] & flag))
                mrcm_join_sets(label, face, other);
        }
    }
    return mrcm_number_sets(label, plane->faces);
}
