#include "io/export/series.h"

#include "model/rock/rock.h"

#include <string.h>

enum { VTK_HEXAHEDRON = 12, VTK_HIDDEN_CELL = 32 };

/* From the box's cells to the series'. */
static void take_values(const mrcm_series *series, mrcm_series_array *array, const double *values)
{
    const size_t width = array->components;
    for (size_t cell = 0; cell < series->cell_count && series->mesh; cell++)
        memcpy(array->picked + width * cell, values + width * series->mesh->places[cell], width * sizeof *values);
    array->values = series->mesh ? array->picked : values;
}

static mrcm_status add(mrcm_series *series, mrcm_series_array array, mrcm_error *error)
{
    MRCM_APPEND(&series->arena, series->arrays, series->array_count, array, error);
    return MRCM_OK;
}

/* Adds nothing if there are no `values`. */
static mrcm_status add_reals(mrcm_series *series, const char *name, const double *values, int components, bool varies,
                             mrcm_error *error)
{
    if (!values)
        return MRCM_OK;
    mrcm_series_array array = {.name = name, .item = MRCM_ITEM_REAL, .components = components, .varies = varies};
    if (series->mesh)
        MRCM_NEW(&series->arena, array.picked, series->cell_count * components, error);
    take_values(series, &array, values);
    return add(series, array, error);
}

static mrcm_status add_fields(mrcm_series *series, const mrcm_fields *fields, bool vary, mrcm_error *error)
{
    for (const mrcm_field *field = fields->field; field < fields->field + fields->count; field++)
        MRCM_TRY(add_reals(series, field->name, field->values, field->components, vary, error));
    return MRCM_OK;
}

static mrcm_status hide_inactive_cells(mrcm_series *series, const mrcm_rock *rock, mrcm_error *error)
{
    unsigned char *flags;
    MRCM_NEW(&series->arena, flags, series->cell_count, error);
    for (int cell = 0; cell < rock->grid.cell_count; cell++)
        flags[cell] = mrcm_rock_is_active(rock, cell) ? 0 : VTK_HIDDEN_CELL;
    if (!memchr(flags, VTK_HIDDEN_CELL, series->cell_count))
        return MRCM_OK;
    return add(series, (mrcm_series_array){"vtkGhostType", MRCM_ITEM_BYTE, 1, .values = flags}, error);
}

static mrcm_status make_mesh(mrcm_series *series, const mrcm_rock *rock, mrcm_error *error)
{
    MRCM_TRY(mrcm_mesh_create(rock, &series->mesh, error));
    series->cell_count = series->mesh->cell_count;
    MRCM_NEW(&series->arena, series->offsets, series->cell_count + 1, error);
    MRCM_NEW(&series->arena, series->types, series->cell_count, error);
    for (size_t cell = 0; cell < series->cell_count; cell++) {
        series->offsets[cell + 1] = series->offsets[cell] + 8;
        series->types[cell] = VTK_HEXAHEDRON;
    }
    return add(series, (mrcm_series_array){"CellIndex", MRCM_ITEM_INTEGER, 1, .values = series->mesh->indices}, error);
}

mrcm_status mrcm_series_init(mrcm_series *series, mrcm_results *results, const mrcm_monitor *monitor, mrcm_error *error)
{
    const mrcm_rock *rock = mrcm_results_rock(results);
    *series = (mrcm_series){.results = results,
                            .monitor = monitor,
                            .frame_count = mrcm_results_frame_count(results),
                            .cell_count = rock->grid.cell_count};
    if (rock->grid.ranks)
        return mrcm_fail(error, MRCM_BAD_INPUT, "results on several ranks cannot be exported: open their file on one");
    mrcm_rock_get_grid(rock, series->cells, series->spacing, series->origin);
    MRCM_TRY((rock->geometry[MRCM_GEOMETRY_CORNERS] ? make_mesh : hide_inactive_cells)(series, rock, error));

    const mrcm_fields *frame;
    MRCM_TRY(mrcm_results_frame(results, 0, &frame, error));
    MRCM_TRY(add_fields(series, frame, true, error));
    MRCM_TRY(add_reals(series, "Permeability", rock->permeability, rock->components, false, error));
    MRCM_TRY(add_reals(series, "Porosity", rock->porosity, 1, false, error));
    MRCM_TRY(add_reals(series, "PoreVolume", rock->geometry[MRCM_GEOMETRY_PORE_VOLUME], 1, false, error));
    MRCM_TRY(add_reals(series, "Depth", rock->geometry[MRCM_GEOMETRY_DEPTH], 1, false, error));
    MRCM_TRY(add_reals(series, "RockType", rock->arrays[MRCM_ARRAY_ROCK_TYPE], 1, false, error));
    return add_fields(series, mrcm_results_constants(results), false, error);
}

void mrcm_series_release(mrcm_series *series)
{
    mrcm_mesh_destroy(series->mesh);
    mrcm_arena_release(&series->arena);
}

mrcm_status mrcm_series_load(mrcm_series *series, int frame, mrcm_error *error)
{
    MRCM_TRY(mrcm_report_progress(series->monitor, (double)frame / series->frame_count, "Saving", error));
    const mrcm_fields *fields;
    MRCM_TRY(mrcm_results_frame(series->results, frame, &fields, error));
    for (mrcm_series_array *array = series->arrays; array < series->arrays + series->array_count; array++)
        if (array->varies)
            take_values(series, array, mrcm_fields_values(fields, array->name, NULL));
    return MRCM_OK;
}
