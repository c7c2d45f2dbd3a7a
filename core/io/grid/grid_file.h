/* What a deck or an EGRID file says of its grid, before a rock is made of it. */
#ifndef MRCM_IO_GRID_GRID_FILE_H
#define MRCM_IO_GRID_GRID_FILE_H

#include "io/eclipse/geometry.h"
#include "io/rock/formats/eclipse_reader.h"
#include "model/rock/rock.h"

/* Where a record stands, for a message after the deck has moved on. */
typedef struct mrcm_deck_place {
    const char *path;
    int line;
} mrcm_deck_place;

/* A record of FAULTS. Sides are numbered 2 * axis, plus 1 at the upper end. */
typedef struct mrcm_fault_part {
    char name[48];
    mrcm_box box;
    int side;
} mrcm_fault_part;

/* A record of MULTFLT. */
typedef struct mrcm_fault_multiplier {
    char pattern[48];
    double factor;
    mrcm_deck_place place;
} mrcm_fault_multiplier;

typedef enum mrcm_region_set { MRCM_FLUXNUM, MRCM_MULTNUM, MRCM_OPERNUM, MRCM_REGION_SETS } mrcm_region_set;

/* A record of MULTREGT, or of MULTREGP, which has one region and no axes. */
typedef struct mrcm_region_multiplier {
    mrcm_region_set set;
    int region[2]; /* negative for any */
    double factor;
    bool on_axis[3], on_faces, on_others;
    mrcm_deck_place place;
} mrcm_region_multiplier;

/* A record of NNC, EDITNNC or EDITNNCR. */
typedef struct mrcm_cell_pair {
    enum { MRCM_NNC, MRCM_EDITNNC, MRCM_EDITNNCR } keyword;
    int cell[2];
    double value;
    mrcm_deck_place place;
} mrcm_cell_pair;

/* Off when zeroed. */
typedef struct mrcm_pinch {
    bool is_on;
    double threshold, greatest_gap;
    bool counts_small_cells; /* NOGAP: the threshold holds for those that MINPV removed too */
    bool through_all;        /* item 4: the cells between resist too */
    bool least_multiplier;   /* item 5: of all the MULTZ on the way, and not just the top one */
} mrcm_pinch;

/* TRANX, TRANY, TRANZ, PORV and DEPTH */
enum { MRCM_CALCULATED_ARRAYS = 5 };

typedef struct mrcm_grid_file {
    mrcm_eclipse_reader reader; /* first, so that its `calculate` can find the rest */
    mrcm_eclipse_geometry geometry;

    mrcm_unit_system units;     /* consistent until the file says */
    double grid_unit, map_unit; /* in metres; zero unless the file says */
    double map_axes[6];
    bool has_map_axes, is_on_map;

    enum { MRCM_AS_FITS_GRID, MRCM_NEWTRAN, MRCM_OLDTRAN, MRCM_OLDTRANR } method;
    mrcm_pinch pinch;
    double least_pore_volume;
    bool has_only_stated_pairs;    /* by NONNC, or since an INIT file lists them all */
    mrcm_region_set usual_regions; /* MULTNUM if GRIDOPTS makes room for it */

    int fault_count, multflt_count, multregt_count, multregp_count, pair_count;
    mrcm_fault_part *faults;
    mrcm_fault_multiplier *multflt;
    mrcm_region_multiplier *multregt, *multregp;
    mrcm_cell_pair *pairs;

    /* If EDIT has needed them: the rock with no multipliers, and those that were put into each array. */
    mrcm_rock *draft;
    double *applied[MRCM_CALCULATED_ARRAYS];
} mrcm_grid_file;

static inline mrcm_deck_place mrcm_place_in(const mrcm_deck *deck)
{
    return (mrcm_deck_place){deck->source->file.path, deck->source->line};
}

#endif
