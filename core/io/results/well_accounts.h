/* A well's totals and water cut, as columns of the history that lie side by side. */
#ifndef MRCM_IO_RESULTS_WELL_ACCOUNTS_H
#define MRCM_IO_RESULTS_WELL_ACCOUNTS_H

#include "io/results/history.h"

enum { MRCM_WELL_ACCOUNT_COLUMNS = 4 };

mrcm_status mrcm_name_well_account(mrcm_history *history, const char *well, mrcm_error *error);

/* Takes `account` from one row to the next. The rates are negative where the well injects. */
void mrcm_add_to_well_account(double account[MRCM_WELL_ACCOUNT_COLUMNS], double oil_rate, double water_rate,
                              double duration);

/* Zero unless something is produced. */
double mrcm_water_cut(double oil_rate, double water_rate);

#endif
