/* The arrays that one step passes to the next, as a part of a checkpoint. */
#ifndef MRCM_SIMULATION_KEEPSAKES_H
#define MRCM_SIMULATION_KEEPSAKES_H

#include "model/grid/grid.h"

enum { MRCM_MOST_KEEPSAKES = 16 };

typedef struct mrcm_keepsake {
    double *values;
    size_t count;
    bool is_by_cell; /* and valid in the halo; otherwise it is the same on all ranks */
} mrcm_keepsake;

/* Result files store them in this order: see MRCM_CHECKPOINT_VERSION. */
typedef struct mrcm_keepsakes {
    const mrcm_grid *grid;
    int count;
    mrcm_keepsake item[MRCM_MOST_KEEPSAKES];
    size_t size; /* of all, in doubles */
} mrcm_keepsakes;

void mrcm_keep(mrcm_keepsakes *keepsakes, void *doubles, size_t count);
void mrcm_keep_cells(mrcm_keepsakes *keepsakes, double *values);

void mrcm_keepsakes_save(const mrcm_keepsakes *keepsakes, double *memory);
void mrcm_keepsakes_restore(const mrcm_keepsakes *keepsakes, const double *memory);

/* Where one rank would store them, from `first` on: returns where they end, and fills `places` unless it is NULL. */
size_t mrcm_keepsakes_places(const mrcm_keepsakes *keepsakes, size_t first, size_t *places);

#endif
