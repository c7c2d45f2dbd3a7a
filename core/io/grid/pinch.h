/* Cells that MINPV removes, and the connections that PINCH makes along a column. */
#ifndef MRCM_IO_GRID_PINCH_H
#define MRCM_IO_GRID_PINCH_H

#include "io/grid/multipliers.h"

/* PINCH's one record. */
mrcm_record_reader mrcm_read_pinch;

/* Shuts the faces between layers that lie apart, unless PINCH allows the gap. `monitor` hears of them. */
void mrcm_shut_gaps(const mrcm_pinch *pinch, mrcm_rock *rock, const mrcm_monitor *monitor);

/* Switches off the cells with too little pore volume, and joins those above and below thin ones. The faces must not
 * have been multiplied yet. */
mrcm_status mrcm_pinch_out(const mrcm_multipliers *all, mrcm_rock *rock, mrcm_error *error);

#endif
