/* Checking and keeping the cell arrays that tell the fluids' behaviour and their initial state. */
#include "model/rock/rock.h"

#include <math.h>

/* What an array may hold, and what stands in an inactive cell for anything else. */
typedef struct value_kind {
    const char *valid_values;
    double least, greatest;
    bool is_whole;
    double filler; /* if this is NaN, then NaN is valid */
} value_kind;

static const value_kind REGION = {"a whole number from 1 to 1000000", 1.0, 1e6, true, 1.0},
                        FRACTION = {"between 0 and 1", 0.0, 1.0, false, 0.0},
                        PRESSURE = {"between -1e30 and 1e30", -1e30, 1e30, false, 0.0},
                        END_POINT = {"between 0 and 1, or NaN for the table's", 0.0, 1.0, false, NAN},
                        END_PRESSURE = {"between -1e30 and 1e30, or NaN for the table's", -1e30, 1e30, false, NAN};

static const struct {
    const char *name;
    const value_kind *kind;
} arrays[MRCM_ROCK_ARRAYS] = {[MRCM_ARRAY_ROCK_TYPE] = {"RockType", &REGION},
                              [MRCM_ARRAY_FLUID_REGION] = {"FluidRegion", &REGION},
                              [MRCM_ARRAY_ROCK_REGION] = {"RockRegion", &REGION},
                              [MRCM_ARRAY_EQUILIBRIUM_REGION] = {"EquilibriumRegion", &REGION},
                              [MRCM_ARRAY_SATURATION] = {"InitialSaturation", &FRACTION},
                              [MRCM_ARRAY_PRESSURE] = {"InitialPressure", &PRESSURE},
                              [MRCM_ARRAY_SWATINIT] = {"SWATINIT", &FRACTION},
                              [MRCM_ARRAY_SWL] = {"SWL", &END_POINT},
                              [MRCM_ARRAY_SWCR] = {"SWCR", &END_POINT},
                              [MRCM_ARRAY_SWU] = {"SWU", &END_POINT},
                              [MRCM_ARRAY_SOWCR] = {"SOWCR", &END_POINT},
                              [MRCM_ARRAY_KRW] = {"KRW", &END_POINT},
                              [MRCM_ARRAY_KRO] = {"KRO", &END_POINT},
                              [MRCM_ARRAY_KRWR] = {"KRWR", &END_POINT},
                              [MRCM_ARRAY_KRORW] = {"KRORW", &END_POINT},
                              [MRCM_ARRAY_PCW] = {"PCW", &END_PRESSURE}};

static bool is_known(mrcm_rock_array which)
{
    return (unsigned)which < MRCM_ROCK_ARRAYS;
}

static bool is_valid(const value_kind *kind, double value)
{
    if (isnan(value))
        return isnan(kind->filler);
    return value >= kind->least && value <= kind->greatest && (!kind->is_whole || value == floor(value));
}

mrcm_status mrcm_rock_set_array(mrcm_rock *rock, mrcm_rock_array which, const double *values, mrcm_error *error)
{
    if (!is_known(which))
        return mrcm_fail(error, MRCM_BAD_INPUT, "there is no rock array %d", (int)which);
    const value_kind *kind = arrays[which].kind;
    double *copy = NULL;
    if (values) {
        for (int cell = 0; cell < rock->grid.cell_count; cell++)
            if (!is_valid(kind, values[cell]) && mrcm_rock_is_active(rock, cell))
                return mrcm_fail(error, MRCM_BAD_INPUT, MRCM_CELL_FORMAT ": %s is %g, but must be %s",
                                 MRCM_CELL(&rock->grid, cell), arrays[which].name, values[cell], kind->valid_values);
        MRCM_NEW(&rock->arena, copy, rock->grid.cell_count, error);
        for (int cell = 0; cell < rock->grid.cell_count; cell++)
            copy[cell] = is_valid(kind, values[cell]) ? values[cell] : kind->filler;
    }
    mrcm_release(&rock->arena, rock->arrays[which]);
    rock->arrays[which] = copy;
    return MRCM_OK;
}

const double *mrcm_rock_get_array(const mrcm_rock *rock, mrcm_rock_array which)
{
    return is_known(which) ? rock->arrays[which] : NULL;
}

const char *mrcm_rock_array_name(mrcm_rock_array which)
{
    return is_known(which) ? arrays[which].name : NULL;
}
