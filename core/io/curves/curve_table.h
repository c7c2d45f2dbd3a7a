/* Reading relative permeability tables. */
#ifndef MRCM_IO_CURVES_CURVE_TABLE_H
#define MRCM_IO_CURVES_CURVE_TABLE_H

#include "io/text/account.h"
#include "model/fluid/fluid.h"

/* Reads the first table of an Eclipse file, or columns of saturation, krw and kro, into `arena`. `account` is NULL, or
 * has room for MRCM_ACCOUNT_SIZE bytes. */
mrcm_status mrcm_read_curve_table(const char *path, const mrcm_monitor *monitor, mrcm_arena *arena,
                                  mrcm_curve_table *table, char *account, mrcm_error *error);

#endif
