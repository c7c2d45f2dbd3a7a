/* What has been read of a whole deck so far. */
#ifndef MRCM_IO_DECK_DECK_FILE_H
#define MRCM_IO_DECK_DECK_FILE_H

#include "io/curves/tables.h"
#include "io/grid/grid_file.h"
#include "model/fluid/rock_types.h"

typedef enum mrcm_section {
    MRCM_RUNSPEC,
    MRCM_GRID,
    MRCM_EDIT,
    MRCM_PROPS,
    MRCM_REGIONS,
    MRCM_SOLUTION,
    MRCM_SUMMARY,
    MRCM_SCHEDULE
} mrcm_section;

/* What RUNSPEC and its like set. */
typedef struct mrcm_runspec {
    bool has_oil, has_water, has_gravity, scales_end_points;
    double start; /* in seconds from 1970 */
    int rock_types, fluid_regions, rock_regions, equilibrium_regions, influence_tables;
    enum { MRCM_ROCK_BY_PVTNUM, MRCM_ROCK_BY_SATNUM, MRCM_ROCK_BY_ROCKNUM } rock_numbering;
} mrcm_runspec;

typedef struct mrcm_deck_file {
    mrcm_grid_file grid; /* first, so that its reader's `calculate` can find the rest */
    mrcm_arena *arena;
    mrcm_deck *deck;             /* the grid's */
    const mrcm_monitor *monitor; /* NULL once the deck is known to be refused */
    mrcm_section section;
    mrcm_deck_place place; /* of the current keyword */
    mrcm_runspec runspec;
    mrcm_rock *rock; /* from the end of EDIT */

    bool ignores_unsupported, is_beyond_help;
    mrcm_error refusal;              /* of the first keyword that cannot be run */
    mrcm_name_list refused, noticed; /* the further ones, with their places; and all that were spoken of */

    mrcm_fluid_tables tables;
    mrcm_name_list table_keywords;
    int rock_type_count;
    mrcm_rock_type *rock_types;

    struct mrcm_deck_aquifers *aquifers;
    struct mrcm_deck_schedule *schedule;
} mrcm_deck_file;

/* Where one of its values was set. */
static inline mrcm_deck_place mrcm_place_of_array(const mrcm_deck_file *file, const mrcm_deck_array *array)
{
    int cell = 0;
    while (cell + 1 < file->rock->grid.cell_count && array->lines[cell] == 0)
        cell++;
    return (mrcm_deck_place){array->path, array->lines[cell]};
}

/* Reads a keyword, or one of its records. `items` has the record's first MRCM_RECORD_ITEMS, empty where they are
 * defaulted. It is NULL for a keyword that has no data, or that reads its own. */
enum { MRCM_RECORD_ITEMS = 24 };
typedef mrcm_status mrcm_keyword_reader(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error);

#endif
