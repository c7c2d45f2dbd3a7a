/* A case, ready to compute with: cells, the faces and connections between them, the fluid, and the openings through
 * which it enters and leaves. */
#ifndef MRCM_MODEL_MODEL_H
#define MRCM_MODEL_MODEL_H

#include "model/fluid/curves.h"
#include "model/fluid/pvt.h"
#include "model/grid/connections.h"
#include "model/units.h"
#include "model/wells/wells.h"

/* A boundary face, or a well's passage through one cell. Only active cells have them, and only owned ones: a well may
 * have none on a rank. */
typedef struct mrcm_opening {
    int cell;
    int owner;        /* a side from 0 to 5, or MRCM_SIDES plus a well's number */
    double index;     /* conductance over mobility; for a point source or a Flux side, what multiplies its value */
    double potential; /* at the face's centre, or for a well the cell's; zero without gravity */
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
    double share; /* the sum of their indices */
} mrcm_contact;

/* A well's openings, taken together over all ranks. */
typedef struct mrcm_completion {
    int top;              /* the highest, where the bottom-hole pressure is taken; -1 if another rank has it */
    double top_potential; /* there */
    bool is_level;        /* whether all lie at that potential, so that the fluid in the bore weighs on none */
} mrcm_completion;

typedef struct mrcm_aquifers mrcm_aquifers;

/* Constant once made. */
typedef struct mrcm_model {
    mrcm_arena arena;
    mrcm_grid grid;
    mrcm_units units;
    mrcm_fluid fluid; /* in a black-oil model, only typical of the next two */
    mrcm_cell_curves curves;
    mrcm_pvt pvt;

    /* For each cell. All but sizes and directions are padded, and all but the potential are zero in inactive cells. */
    double *pore_volume;      /* zero only there */
    double *half[MRCM_SIDES]; /* the conductance to each side, at mobility 1; in a box, opposite sides share an array */
    double *potential;        /* the pressure in a resting fluid of density 1; NULL without gravity */
    double *permeability[3];  /* along each axis; one array if isotropic */
    double *size;             /* along each axis in turn; NULL where the grid's spacing holds */
    double *directions;       /* with corners: x, y and z of a unit velocity along each axis in turn */
    double *initial_saturations; /* NULL if all are initial_saturation */
    double *initial_pressure;    /* the oil's; NULL if none is given, which needs an incompressible model */
    mrcm_connections connections;
    mrcm_regions regions;

    /* Of the whole grid. */
    double total_pore_volume;
    double active_count;              /* of cells; it may pass the range of an int */
    double top_potential;             /* at the top of the highest active cell */
    double head_gradient, zero_depth; /* how the potential grows with depth, and where it is zero */
    double slope[3]; /* the potential's steepest gradient along each axis; zero if all its open faces are level */

    double gravity[3];    /* times units.weight; with depths, its mean part along each axis of the grid */
    bool is_faulted;      /* which shapes the automatic subdomains */
    bool has_halves;      /* given, and not from the permeability */
    bool is_black_oil;    /* whether it has any term beyond the paper's */
    bool has_capillarity; /* that differs between cells or saturations */
    bool is_compressible;
    bool has_gravity;
    bool has_depths;                              /* of its cells' own, so that its layers may slope */
    double initial_saturation, injected_fraction; /* the latter is the fractional flow of what is injected */

    mrcm_upwinding upwinding;
    mrcm_side_condition side_condition[MRCM_SIDES];
    double side_value[MRCM_SIDES];
    mrcm_wells *wells;
    mrcm_aquifers *aquifers; /* NULL if there are none */

    int owner_count;    /* MRCM_SIDES plus the wells */
    int *first_opening; /* an owner's openings run from first_opening[owner] to first_opening[owner + 1] */
    int opening_count;
    mrcm_opening *openings; /* a cell may have several */

    /* Of the whole grid. */
    int contact_count;
    mrcm_contact *contacts;
    mrcm_completion *completions; /* for each well */
} mrcm_model;

void mrcm_model_destroy(mrcm_model *model);

/* "XMin" to "ZMax", or a well's name. */
const char *mrcm_model_owner_name(const mrcm_model *model, int owner);

/* Checks a user's saturation into `saturation`; NULL stands for the model's initial one. Inactive cells get zero. */
mrcm_status mrcm_model_take_saturation(const mrcm_model *model, const double *given, double *saturation,
                                       mrcm_error *error);

/* The greatest conductance from an active cell to any of its sides and connections; never zero. */
double mrcm_model_best_half(const mrcm_model *model, int cell);

static inline bool mrcm_model_side_has_pressure(const mrcm_model *model, int side)
{
    return model->side_condition[side] == MRCM_SIDE_PRESSURE || model->side_condition[side] == MRCM_SIDE_HYDROSTATIC;
}

static inline double mrcm_model_size(const mrcm_model *model, int axis, int cell)
{
    return model->size ? model->size[3 * (size_t)cell + axis] : model->grid.spacing[axis];
}

/* Of a cell's section normal to `axis`. */
static inline double mrcm_model_area(const mrcm_model *model, int axis, int cell)
{
    return mrcm_model_size(model, (axis + 1) % 3, cell) * mrcm_model_size(model, (axis + 2) % 3, cell);
}

/* How much lower one cell lies than another, as a difference of potentials. */
static inline double mrcm_model_drop(const mrcm_model *model, int from, int to)
{
    return model->potential ? model->potential[to] - model->potential[from] : 0.0;
}

/* Without depths of its own, a grid's depth is its coordinate along gravity. */
static inline double mrcm_model_potential_at(const mrcm_model *model, double depth)
{
    return model->head_gradient * (depth - model->zero_depth);
}

/* Whether fluid can pass between `cell` and its upper neighbour, which must exist. */
static inline bool mrcm_model_is_open(const mrcm_model *model, int axis, int cell)
{
    return model->half[2 * axis + 1][cell] > 0.0 && model->half[2 * axis][cell + model->grid.stride[axis]] > 0.0;
}

/* The transmissibility of that face at mobility 1. */
static inline double mrcm_model_transmissibility(const mrcm_model *model, int axis, int cell)
{
    return mrcm_in_series(model->half[2 * axis + 1][cell], model->half[2 * axis][cell + model->grid.stride[axis]]);
}

#endif
