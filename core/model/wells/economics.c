#include "model/wells/economics.h"

#include <math.h>

static double water_cut(mrcm_output output)
{
    return output.water + output.oil > 0.0 ? output.water / (output.water + output.oil) : 0.0;
}

static mrcm_output total_of(const mrcm_output *output, int count, const bool *is_closed)
{
    mrcm_output total = {0};
    for (int index = 0; index < count; index++)
        if (!is_closed[index])
            total = (mrcm_output){total.water + output[index].water, total.oil + output[index].oil};
    return total;
}

/* Among those that are open, of which one at least gives water. */
static int wettest(const mrcm_output *output, int count, const bool *is_closed)
{
    int worst = -1;
    for (int index = 0; index < count; index++)
        if (!is_closed[index] && (worst < 0 || water_cut(output[index]) > water_cut(output[worst])))
            worst = index;
    return worst;
}

static double rate_excess(const mrcm_economics *limits, mrcm_output total)
{
    return fmax(limits->least_oil > 0.0 ? 1.0 - total.oil / limits->least_oil : NAN,
                limits->least_liquid > 0.0 ? 1.0 - (total.oil + total.water) / limits->least_liquid : NAN);
}

static double cut_excess(const mrcm_economics *limits, mrcm_output total)
{
    const bool has_limit = limits->greatest_cut > 0.0 && limits->workover != MRCM_WORKOVER_NONE;
    return has_limit ? water_cut(total) / limits->greatest_cut - 1.0 : NAN;
}

double mrcm_economic_excess(const mrcm_economics *limits, mrcm_output total)
{
    return fmax(rate_excess(limits, total), cut_excess(limits, total));
}

bool mrcm_apply_economics(const mrcm_economics *limits, const mrcm_output *output, int count, bool *is_closed)
{
    if (rate_excess(limits, total_of(output, count, is_closed)) > 0.0)
        return true;
    while (cut_excess(limits, total_of(output, count, is_closed)) > 0.0) {
        if (limits->workover == MRCM_WORKOVER_WELL)
            return true;
        const int worst = wettest(output, count, is_closed);
        for (int index = worst; index < (limits->workover == MRCM_WORKOVER_BELOW ? count : worst + 1); index++)
            is_closed[index] = true;
    }
    return false;
}
