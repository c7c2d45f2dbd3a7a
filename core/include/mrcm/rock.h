/* A box of cells with its permeability and porosity. Cell arrays run x fastest, then y, then z. The cells are equal,
 * unless mrcm/geometry.h gives them another shape. */
#ifndef MRCM_ROCK_H
#define MRCM_ROCK_H

#include "mrcm/options.h"

typedef struct mrcm_rock mrcm_rock;

/* A grid with no arrays yet. `origin` is its lowest corner; NULL means zero. */
MRCM_API mrcm_status mrcm_rock_create(const int cells[3], const double spacing[3], const double origin[3],
                                      mrcm_rock **rock, mrcm_error *error);

/* The rock that the option `Rock` asks for: generated, or read as by mrcm_rock_read. */
MRCM_API mrcm_status mrcm_rock_from_options(const mrcm_options *options, const mrcm_monitor *monitor, mrcm_rock **rock,
                                            mrcm_error *error);

/* Reads `FileName` as the options of the File group say. The format is told from the content. */
MRCM_API mrcm_status mrcm_rock_read(const mrcm_options *options, const mrcm_monitor *monitor, mrcm_rock **rock,
                                    mrcm_error *error);

/* What was read, in a few lines for people: the format, the grid and its origin, where each array came from, how many
 * cells are inactive, and what was passed over. Its wording may change. It belongs to the rock, and is empty unless
 * that was read from a file. Of the parts of a rock, rank 0's has it. */
MRCM_API const char *mrcm_rock_account(const mrcm_rock *rock);

/* The same for `TableFileName`, which this reads as a run would. Empty unless `RelativePermeability` is Table. Release
 * `text` with mrcm_text_destroy. */
MRCM_API mrcm_status mrcm_curves_account(const mrcm_options *options, char **text, mrcm_error *error);

/* The least and the greatest water saturation at which both phases move, in any of the options' curves. */
MRCM_API mrcm_status mrcm_curves_range(const mrcm_options *options, double range[2], mrcm_error *error);

/* A quick look at a file: whether it is plainly rock, rather than a table or data set meant for another reader. */
MRCM_API bool mrcm_rock_recognises(const char *path);

MRCM_API void mrcm_rock_destroy(mrcm_rock *rock);

/* The setters check and copy their values. A refused array leaves the rock as it was. */

/* In the case's units. `components` is 1, or 3 for Kx, Ky and Kz together in each cell. */
MRCM_API mrcm_status mrcm_rock_set_permeability(mrcm_rock *rock, const double *values, int components,
                                                mrcm_error *error);
MRCM_API mrcm_status mrcm_rock_set_porosity(mrcm_rock *rock, const double *values, mrcm_error *error);

/* Zero switches a cell off. Set it first: the other setters then accept anything in such cells, storing zero for what
 * would be refused. */
MRCM_API mrcm_status mrcm_rock_set_active(mrcm_rock *rock, const unsigned char *active, mrcm_error *error);

/* Further arrays, of one value a cell. Eclipse's keyword is given where the name differs. */
typedef enum mrcm_rock_array {
    /* Which of the tables a cell uses, from 1. */
    MRCM_ARRAY_ROCK_TYPE,          /* SATNUM: relative permeabilities and capillary pressure */
    MRCM_ARRAY_FLUID_REGION,       /* PVTNUM */
    MRCM_ARRAY_ROCK_REGION,        /* ROCKNUM: the rock's compressibility */
    MRCM_ARRAY_EQUILIBRIUM_REGION, /* EQLNUM */
    /* The state at time 0. */
    MRCM_ARRAY_SATURATION, /* SWAT */
    MRCM_ARRAY_PRESSURE,   /* of the oil */
    MRCM_ARRAY_SWATINIT,   /* a saturation that the equilibrium is to have, by scaling the capillary pressure */
    /* End points of a cell's curves. NaN keeps its table's. */
    MRCM_ARRAY_SWL,   /* the least water saturation */
    MRCM_ARRAY_SWCR,  /* the greatest at which water is immobile */
    MRCM_ARRAY_SWU,   /* the greatest */
    MRCM_ARRAY_SOWCR, /* the residual oil saturation */
    MRCM_ARRAY_KRW,   /* water's greatest relative permeability */
    MRCM_ARRAY_KRO,   /* and oil's */
    MRCM_ARRAY_KRWR,  /* water's at residual oil */
    MRCM_ARRAY_KRORW, /* oil's at SWCR */
    MRCM_ARRAY_PCW,   /* the greatest capillary pressure */
    MRCM_ROCK_ARRAYS
} mrcm_rock_array;

/* NULL removes the array. An inactive cell may hold anything, so set these last. */
MRCM_API mrcm_status mrcm_rock_set_array(mrcm_rock *rock, mrcm_rock_array which, const double *values,
                                         mrcm_error *error);

/* NULL where the rock has none. */
MRCM_API const double *mrcm_rock_get_array(const mrcm_rock *rock, mrcm_rock_array which);

/* "RockType", "FluidRegion", "RockRegion", "EquilibriumRegion", "InitialSaturation", "InitialPressure", and then
 * Eclipse's keywords. NULL past the last. */
MRCM_API const char *mrcm_rock_array_name(mrcm_rock_array which);

/* Says that the rock is all or part of a file's, whose grid starts at `origin`; mrcm_rock_read says so itself. Wells
 * whose x= and y= fit the rock only when they count from that corner are then placed so, with a warning. */
MRCM_API void mrcm_rock_set_file_origin(mrcm_rock *rock, const double origin[3]);

/* Any of the three may be NULL. */
MRCM_API void mrcm_rock_get_grid(const mrcm_rock *rock, int cells[3], double spacing[3], double origin[3]);

/* The rock's own arrays, or NULL where it has none. */
MRCM_API const double *mrcm_rock_permeability(const mrcm_rock *rock, int *components);
MRCM_API const double *mrcm_rock_porosity(const mrcm_rock *rock);

/* False for a cell that is outside the grid or switched off, has no pore volume, or has no permeability along any
 * axis. The last does not count if its pore volume and half transmissibilities are given (mrcm/geometry.h). */
MRCM_API bool mrcm_rock_is_active(const mrcm_rock *rock, int cell);

#endif
