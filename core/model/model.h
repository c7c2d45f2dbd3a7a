/* A case, ready to compute with: rock, fluid, and the openings through which fluid enters and leaves. */
#ifndef MRCM_MODEL_MODEL_H
#define MRCM_MODEL_MODEL_H

#include "model/fluid/fluid.h"
#include "model/rock/rock.h"
#include "model/wells/wells.h"

/* The core computes in the user's units. These three factors make them fit together; all are 1 in consistent units. */
typedef struct mrcm_units {
    double darcy;  /* rate = darcy * permeability * area * pressure / (viscosity * length) */
    double weight; /* pressure = weight * density * gravity * length */
    double volume; /* volume = volume * length^3 */
} mrcm_units;

/* A boundary face, or a well's passage through one cell. Only active cells have them, and only owned ones: a well may
 * have none on a rank. */
typedef struct mrcm_opening {
    int cell;
    int owner;    /* a side from 0 to 5, or MRCM_SIDES plus a well's number */
    double index; /* conductance over mobility; for a point source, the cell's share of the rate */
} mrcm_opening;

enum { MRCM_SIDES = 6 };

/* The connected sets of active cells, numbered alike on all ranks. */
typedef struct mrcm_regions {
    int count;
    int *label; /* for each cell; -1 if it is inactive */
} mrcm_regions;

/* The openings of one side or well into one region, taken together. */
typedef struct mrcm_contact {
    int owner, region;
    int at[3];    /* the first one's cell, in the whole grid */
    double share; /* a side's number of faces, or the sum of a well's indices */
} mrcm_contact;

/* Constant once made. */
typedef struct mrcm_model {
    mrcm_arena arena;
    mrcm_grid grid;
    mrcm_units units;
    mrcm_fluid fluid;

    double *permeability[3];  /* along each axis; padded, and zero in inactive cells; one array if isotropic */
    double *pore_volume;      /* zero in inactive cells, and only there */
    double total_pore_volume; /* of the whole grid */
    mrcm_regions regions;

    double gravity[3]; /* times units.weight: the pressure gradient in a resting fluid of density 1 */
    bool has_gravity;
    double initial_saturation, injected_fraction; /* the latter is the fractional flow of what is injected */

    mrcm_side_condition side_condition[MRCM_SIDES];
    double side_value[MRCM_SIDES];
    mrcm_wells *wells;

    int owner_count;    /* MRCM_SIDES plus the wells */
    int *first_opening; /* an owner's openings run from first_opening[owner] to first_opening[owner + 1] */
    int opening_count;
    mrcm_opening *openings; /* a cell may have several */

    /* Of the whole grid. */
    int contact_count;
    mrcm_contact *contacts;
    int (*open_layers)[2]; /* for each well: the first and the last in which it has an opening */
} mrcm_model;

/* Collective. `table` is NULL for Corey curves. Needs none of its arguments afterwards. */
mrcm_status mrcm_model_create(const mrcm_rock *rock, const mrcm_options *options, const mrcm_curve_table *table,
                              mrcm_model **model, mrcm_error *error);
void mrcm_model_destroy(mrcm_model *model);

/* "XMin" to "ZMax", or a well's name. */
const char *mrcm_model_owner_name(const mrcm_model *model, int owner);

/* Checks a user's saturation into `saturation`; NULL stands for `InitialSaturation`. Inactive cells get zero. */
mrcm_status mrcm_model_take_saturation(const mrcm_model *model, const double *given, double *saturation,
                                       mrcm_error *error);

/* The conductance from a cell's centre to a face, for a permeability and a mobility of 1. */
static inline double mrcm_model_half_scale(const mrcm_model *model, int axis)
{
    return 2.0 * model->units.darcy * mrcm_grid_face_area(&model->grid, axis) / model->grid.spacing[axis];
}

/* Whether fluid can pass between `cell` and its upper neighbour, which must exist. */
static inline bool mrcm_model_is_open(const mrcm_model *model, int axis, int cell)
{
    return model->permeability[axis][cell] > 0.0 && model->permeability[axis][cell + model->grid.stride[axis]] > 0.0;
}

/* The transmissibility of that face at mobility 1. */
static inline double mrcm_model_transmissibility(const mrcm_model *model, int axis, int cell)
{
    const double *permeability = model->permeability[axis];
    const double lower = permeability[cell], upper = permeability[cell + model->grid.stride[axis]];
    return lower > 0.0 && upper > 0.0 ? mrcm_model_half_scale(model, axis) * lower * upper / (lower + upper) : 0.0;
}

#endif
