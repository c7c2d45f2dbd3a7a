#include "model/wells/economics.h"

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

bool mrcm_apply_economics(const mrcm_economics *limits, const mrcm_output *output, int count, bool *is_closed)
{
    const mrcm_output total = total_of(output, count, is_closed);
    if ((limits->least_oil > 0.0 && total.oil < limits->least_oil) ||
        (limits->least_liquid > 0.0 && total.oil + total.water < limits->least_liquid))
        return true;
    if (limits->greatest_cut == 0.0 || limits->workover == MRCM_WORKOVER_NONE)
        return false;
    while (water_cut(total_of(output, count, is_closed)) > limits->greatest_cut) {
        if (limits->workover == MRCM_WORKOVER_WELL)
            return true;
        const int worst = wettest(output, count, is_closed);
        for (int index = worst; index < (limits->workover == MRCM_WORKOVER_BELOW ? count : worst + 1); index++)
            is_closed[index] = true;
    }
    return false;
}
