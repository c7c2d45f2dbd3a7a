#include "io/rock/stated_units.h"

static mrcm_status check_logarithm(const mrcm_rock_file *file, const mrcm_cell_values *array, mrcm_error *error)
{
    const int transform = file->options->file_transform;
    const mrcm_logarithm stated = array->meaning.logarithm;
    const char *remedy = stated == MRCM_NATURAL_LOGARITHM   ? "Exp"
                         : stated == MRCM_DECIMAL_LOGARITHM ? "Pow10"
                                                            : "Exp or Pow10";
    if (transform == MRCM_TRANSFORM_NONE && array->meaning.leads_with_logarithm)
        return mrcm_fail_at(error, array->path, 0,
                            "expected permeability, found its logarithm '%s': set FileTransform to %s", array->name,
                            remedy);
    const mrcm_logarithm undone = transform == MRCM_TRANSFORM_EXP ? MRCM_NATURAL_LOGARITHM : MRCM_DECIMAL_LOGARITHM;
    if (stated != MRCM_NOT_LOGARITHM &&
        (transform == MRCM_TRANSFORM_NONE || (stated != MRCM_ANY_LOGARITHM && stated != undone)))
        mrcm_warn(file->monitor, "%s: '%s' is said to be a logarithm. If it is one, set FileTransform to %s",
                  array->path, array->name, remedy);
    return MRCM_OK;
}

/* Consistent units may be SI, but the other systems take mD. */
static void check_permeability_unit(const mrcm_rock_file *file, const mrcm_cell_values *array)
{
    const mrcm_stated_unit unit = array->meaning.unit;
    const bool may_be_si = file->options->units == MRCM_UNITS_CONSISTENT;
    if (unit == MRCM_UNSTATED || unit == MRCM_MILLIDARCY || (unit == MRCM_SQUARE_METRE && may_be_si) ||
        file->options->file_scale != 1.0)
        return;
    mrcm_warn(file->monitor, "%s: '%s' is not in mD, and is not converted: set FileScale%s", array->path, array->name,
              unit == MRCM_DARCY          ? " to 1000"
              : unit == MRCM_SQUARE_METRE ? " to 1.01325e15"
                                          : "");
}

/* One transform and one scale serve all three directions. */
static bool are_stated_alike(mrcm_meaning first, mrcm_meaning second)
{
    return (first.logarithm == MRCM_NOT_LOGARITHM) == (second.logarithm == MRCM_NOT_LOGARITHM) &&
           (first.unit == second.unit || first.unit == MRCM_UNSTATED || second.unit == MRCM_UNSTATED);
}

mrcm_status mrcm_check_stated_units(const mrcm_rock_file *file, mrcm_error *error)
{
    const mrcm_options *options = file->options;
    const mrcm_cell_values *first = NULL;
    for (int role = 0; role <= MRCM_POROSITY; role++) {
        const mrcm_cell_values *array = &file->property[role];
        if (!array->values || array->part > 1)
            continue;
        if (array->meaning.has_remark && array->meaning.role == (mrcm_role)role && !*file->wanted)
            mrcm_warn(file->monitor,
                      "%s: '%s' is read as %s, whatever its brackets say. If that is right, set FileArray to it",
                      array->path, array->name, role == MRCM_POROSITY ? "porosity" : "permeability");
        if (role == MRCM_POROSITY)
            break;
        MRCM_TRY(check_logarithm(file, array, error));
        check_permeability_unit(file, array);
        if (first && !are_stated_alike(first->meaning, array->meaning))
            mrcm_warn(file->monitor,
                      "%s: '%s' and '%s' are stated differently, but FileTransform and FileScale apply to both",
                      array->path, first->name, array->name);
        first = first ? first : array;
    }
    const mrcm_cell_values *porosity = &file->property[MRCM_POROSITY];
    if (porosity->values && porosity->meaning.unit == MRCM_PER_CENT &&
        options->file_porosity_scale * (first ? 1.0 : options->file_scale) == 1.0)
        mrcm_warn(file->monitor, "%s: '%s' is said to be in per cent. If it is, set FilePorosityScale to 0.01",
                  porosity->path, porosity->name);
    return MRCM_OK;
}
