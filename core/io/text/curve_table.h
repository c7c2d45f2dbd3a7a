/* Reading relative permeability tables. */
#ifndef MRCM_IO_TEXT_CURVE_TABLE_H
#define MRCM_IO_TEXT_CURVE_TABLE_H

#include "model/fluid/fluid.h"

/* Reads the first SWOF table of an Eclipse file, or columns of saturation, krw and kro, into `arena`. */
mrcm_status mrcm_read_curve_table(const char *path, const mrcm_monitor *monitor, mrcm_arena *arena,
                                  mrcm_curve_table *table, mrcm_error *error);

#endif
