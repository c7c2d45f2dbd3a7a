#include "io/results/well_accounts.h"

#include <math.h>

enum { OIL_PRODUCED, WATER_PRODUCED, WATER_INJECTED, WATER_CUT };
static const char *const names[MRCM_WELL_ACCOUNT_COLUMNS] = {"OilProduced", "WaterProduced", "WaterInjected",
                                                             "WaterCut"};

mrcm_status mrcm_name_well_account(mrcm_history *history, const char *well, mrcm_error *error)
{
    for (int column = 0; column < MRCM_WELL_ACCOUNT_COLUMNS; column++)
        MRCM_TRY(mrcm_history_add_well_column(history, well, names[column], error));
    return MRCM_OK;
}

void mrcm_add_to_well_account(double account[MRCM_WELL_ACCOUNT_COLUMNS], double oil_rate, double water_rate,
                              double duration)
{
    if (oil_rate + water_rate < 0.0) {
        account[WATER_INJECTED] -= duration * water_rate;
    } else {
        account[OIL_PRODUCED] += duration * oil_rate;
        account[WATER_PRODUCED] += duration * water_rate;
    }
    account[WATER_CUT] = mrcm_water_cut(oil_rate, water_rate);
}

double mrcm_water_cut(double oil_rate, double water_rate)
{
    const double produced = oil_rate + water_rate;
    return produced > 0.0 ? fmin(fmax(water_rate / produced, 0.0), 1.0) : 0.0;
}
