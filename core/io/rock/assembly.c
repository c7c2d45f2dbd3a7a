#include "io/rock/assembly.h"

#include "base/text.h"
#include "model/rock/rock.h"

#include <math.h>
#include <string.h>

typedef struct assembly {
    const mrcm_options *options;
    const mrcm_rock_file *file;
    mrcm_box window;
    int cell_count, stride[3]; /* in the rock, along the file's axes */
    unsigned char *active;     /* NULL unless the file has the property, like the next */
    double *net_to_gross;
} assembly;

/* Of the size of a cell: allows for coordinates that were rounded. */
static const double SAME_SIZE = 1e-3;

/* No rock has so much, in any unit. Programs mark missing values with such numbers. */
static const double ABSURD_PERMEABILITY = 1e20;

static const char *const PROPERTY_NAMES[] = {"permeability", "permeability", "permeability",
                                             "porosity",     "net-to-gross", "ACTNUM"};

static bool has_permeability(const mrcm_rock_file *file)
{
    return file->property[MRCM_KX].values || file->property[MRCM_KY].values || file->property[MRCM_KZ].values;
}

static double convert(const assembly *parts, mrcm_role role, double value)
{
    const mrcm_options *options = parts->options;
    if (role == MRCM_POROSITY)
        return value * options->file_porosity_scale * (has_permeability(parts->file) ? 1.0 : options->file_scale);
    if (role > MRCM_POROSITY)
        return value;
    if (options->file_transform == MRCM_TRANSFORM_NONE)
        return options->file_scale * value;
    return options->file_scale * (options->file_transform == MRCM_TRANSFORM_EXP ? exp(value) : pow(10.0, value));
}

/* Written so that NaN fails it. */
static bool is_allowed(mrcm_role role, double value)
{
    return value >= 0.0 && (role == MRCM_POROSITY ? value <= 1.0 : isfinite(value));
}

static const char *advice_for(const assembly *parts, mrcm_role role, double value)
{
    const bool is_transformed = parts->options->file_transform != MRCM_TRANSFORM_NONE;
    if (isnan(value) || value <= -99.0)
        return ". If it marks a cell with no rock, write 0 there";
    if (parts->file->in_true_shape)
        return "";
    if (role == MRCM_POROSITY && value > 1.0 && value <= 100.0)
        return has_permeability(parts->file) ? ". If it is in per cent, set FilePorosityScale to 0.01 (FileScale "
                                               "applies to the permeability)"
                                             : ". If it is in per cent, set FileScale to 0.01";
    if (role <= MRCM_KZ && is_transformed)
        return ". If the file does not hold logarithms, set FileTransform to None";
    if (role <= MRCM_KZ && value < 0.0)
        return ". If the file holds logarithms, set FileTransform to Exp or Pow10";
    return "";
}

static mrcm_status refuse_value(const assembly *parts, mrcm_role role, const int at[3], size_t index, mrcm_error *error)
{
    const mrcm_cell_values *source = &parts->file->property[role];
    const double stored = source->values[index], value = convert(parts, role, stored);
    const int *start = parts->window.start;
    char found[96];
    if (isnan(stored))
        mrcm_format(found, sizeof found, "no value, or NaN");
    else if (value != stored)
        mrcm_format(found, sizeof found, "%g, which becomes %g", stored, value);
    else
        mrcm_format(found, sizeof found, value < 0.0 ? "the negative value %g" : "%g", value);
    return mrcm_fail_at(error, source->path, source->lines ? source->lines[index] : 0,
                        "%s%s" MRCM_CELL_FORMAT ": expected %s %s, found %s%s", source->name, *source->name ? ", " : "",
                        start[0] + at[0] + 1, start[1] + at[1] + 1, start[2] + at[2] + 1, PROPERTY_NAMES[role],
                        role == MRCM_POROSITY ? "from 0 to 1" : "of 0 or more", found, advice_for(parts, role, stored));
}

/* Copies the window of a property to every `step`th place of `values`. An inactive cell may hold anything. */
static mrcm_status gather(const assembly *parts, mrcm_role role, double *values, int step, mrcm_error *error)
{
    const mrcm_cell_values *source = &parts->file->property[role];
    size_t first = 0;
    for (int axis = 0; axis < 3; axis++)
        first += (parts->window.start[axis] - source->start[axis]) * source->stride[axis];
    double greatest = 0.0;
    MRCM_FOR_BOX (at, parts->window.size) {
        const size_t index = first + at[0] * source->stride[0] + at[1] * source->stride[1] + at[2] * source->stride[2];
        const size_t cell = at[0] * parts->stride[0] + at[1] * parts->stride[1] + at[2] * parts->stride[2];
        const double value = convert(parts, role, source->values[index]);
        const bool is_active = !parts->active || parts->active[cell];
        if (is_allowed(role, value))
            values[cell * step] = value;
        else if (is_active)
            return refuse_value(parts, role, at, index, error);
        greatest = is_active && value > greatest ? value : greatest;
    }
    if (role <= MRCM_KZ && greatest >= ABSURD_PERMEABILITY && parts->options->file_transform == MRCM_TRANSFORM_NONE)
        mrcm_warn(parts->file->monitor, "%s has a permeability of %g. If that marks a cell with no rock, write 0 there",
                  source->path, greatest);
    if (role == MRCM_NET_TO_GROSS && greatest > 2.0)
        mrcm_warn(parts->file->monitor, "%s has a net-to-gross of %g, which is taken as a ratio and not as per cent",
                  source->path, greatest);
    return MRCM_OK;
}

/* The file's coordinates mean nothing once FileCellSize has given its cells another size. */
static double find_origin(const assembly *parts, int file_axis, double spacing)
{
    const mrcm_anchor anchor = parts->file->anchor[file_axis];
    const double stated = parts->file->spacing[file_axis];
    if (anchor.kind == MRCM_NOWHERE || (stated != 0.0 && !(fabs(spacing - stated) <= SAME_SIZE * spacing)))
        return 0.0;
    const double origin =
        anchor.place + (parts->window.start[file_axis] - (anchor.kind == MRCM_AT_CENTRE ? 0.5 : 0.0)) * spacing;
    return fabs(origin) < SAME_SIZE * spacing ? 0.0 : origin;
}

static mrcm_status create_grid(assembly *parts, mrcm_rock **rock, mrcm_error *error)
{
    const bool swaps = parts->options->file_swap_xy;
    int cells[3];
    double spacing[3], origin[3];
    parts->cell_count = 1;
    for (int axis = 0; axis < 3; axis++) {
        const int file_axis = swaps && axis < 2 ? 1 - axis : axis;
        const double given = parts->options->file_cell_size[axis], stated = parts->file->spacing[file_axis];
        if (given == 0.0 && !(stated >= 0.0 && isfinite(stated)))
            return mrcm_fail_at(error, parts->file->path, 0,
                                "expected a positive cell size along %c, found %g: set FileCellSize", 'x' + file_axis,
                                stated);
        spacing[axis] = given > 0.0 ? given : stated > 0.0 ? stated : 1.0;
        origin[axis] = find_origin(parts, file_axis, spacing[axis]);
        cells[axis] = parts->window.size[file_axis];
        parts->stride[file_axis] = parts->cell_count;
        parts->cell_count *= cells[axis];
    }
    MRCM_TRY(mrcm_rock_create(cells, spacing, origin, rock, error));
    (*rock)->origin_from_file = origin[0] != 0.0 || origin[1] != 0.0 || origin[2] != 0.0;
    return MRCM_OK;
}

static mrcm_status set_active(assembly *parts, mrcm_rock *rock, mrcm_error *error)
{
    double *values;
    unsigned char *active;
    MRCM_NEW(parts->file->arena, values, parts->cell_count, error);
    MRCM_NEW(parts->file->arena, active, parts->cell_count, error);
    MRCM_TRY(gather(parts, MRCM_ACTIVE, values, 1, error));
    for (int cell = 0; cell < parts->cell_count; cell++)
        active[cell] = values[cell] != 0.0;
    parts->active = active;
    return mrcm_rock_set_active(rock, active, error);
}

/* Left out where it is 1 throughout, so that an isotropic rock stays one. */
static mrcm_status gather_net_to_gross(assembly *parts, mrcm_error *error)
{
    double *values;
    MRCM_NEW(parts->file->arena, values, parts->cell_count, error);
    MRCM_TRY(gather(parts, MRCM_NET_TO_GROSS, values, 1, error));
    for (int cell = 0; cell < parts->cell_count; cell++)
        if (values[cell] != 1.0)
            parts->net_to_gross = values;
    if (parts->net_to_gross && !parts->file->property[MRCM_POROSITY].values)
        mrcm_warn(parts->file->monitor, "%s has net-to-gross but no porosity, so pore volumes are not scaled by it",
                  parts->file->path);
    return MRCM_OK;
}

/* The property that gives each of Kx, Ky and Kz: its own, or else the first that the file has. */
static int choose_components(const assembly *parts, mrcm_role sources[3])
{
    const mrcm_cell_values *property = parts->file->property;
    const mrcm_role first = property[MRCM_KX].values ? MRCM_KX : property[MRCM_KY].values ? MRCM_KY : MRCM_KZ;
    int given = 0;
    for (int axis = 0; axis < 3; axis++) {
        given += property[axis].values != NULL;
        sources[axis] = property[axis].values ? (mrcm_role)axis : first;
    }
    for (int axis = 0; axis < 3 && given == 2; axis++)
        if (!property[axis].values && parts->window.size[axis] > 1 && axis != MRCM_KY)
            mrcm_warn(parts->file->monitor, "%s has no permeability along %c, so %s is used", parts->file->path,
                      'x' + axis, property[first].name);
    if (given == 1 && first != MRCM_KX)
        mrcm_warn(parts->file->monitor, "%s has only %s, which is used in every direction%s", parts->file->path,
                  property[first].name, parts->file->in_true_shape ? "" : ". If that is right, set FileArray to it");
    return given > 1 || parts->net_to_gross ? 3 : 1;
}

static mrcm_status set_permeability(const assembly *parts, mrcm_rock *rock, mrcm_error *error)
{
    mrcm_role sources[3];
    const int components = choose_components(parts, sources);
    double *values;
    MRCM_NEW(parts->file->arena, values, (size_t)components * parts->cell_count, error);
    for (int component = 0; component < components; component++) {
        const int axis = parts->options->file_swap_xy && component < 2 ? 1 - component : component;
        MRCM_TRY(gather(parts, sources[axis], values + component, components, error));
        for (int cell = 0; parts->net_to_gross && component < 2 && cell < parts->cell_count; cell++)
            values[(size_t)cell * components + component] *= parts->net_to_gross[cell];
    }
    return mrcm_rock_set_permeability(rock, values, components, error);
}

static mrcm_status set_porosity(const assembly *parts, mrcm_rock *rock, mrcm_error *error)
{
    double *values;
    MRCM_NEW(parts->file->arena, values, parts->cell_count, error);
    MRCM_TRY(gather(parts, MRCM_POROSITY, values, 1, error));
    for (int cell = 0; parts->net_to_gross && cell < parts->cell_count; cell++)
        values[cell] *= parts->net_to_gross[cell];
    return mrcm_rock_set_porosity(rock, values, error);
}

mrcm_status mrcm_assemble_rock(const mrcm_options *options, const mrcm_rock_file *file, const mrcm_box *window,
                               mrcm_rock **rock, mrcm_error *error)
{
    assembly parts = {.options = options, .file = file, .window = *window};
    MRCM_TRY(create_grid(&parts, rock, error));
    if (file->property[MRCM_ACTIVE].values)
        MRCM_TRY(set_active(&parts, *rock, error));
    if (file->property[MRCM_NET_TO_GROSS].values)
        MRCM_TRY(gather_net_to_gross(&parts, error));
    if (has_permeability(file))
        MRCM_TRY(set_permeability(&parts, *rock, error));
    if (file->property[MRCM_POROSITY].values)
        MRCM_TRY(set_porosity(&parts, *rock, error));
    return MRCM_OK;
}
