#include "model/fluid/pvt.h"

#include "model/fluid/regions.h"

#include <math.h>

/* A table is extrapolated until a value has fallen to this share of the last row's, or risen by its inverse. */
static const double FARTHEST = 0.01;

/* A keyword's single record holds in every region. NULL if it has none. */
static const mrcm_table *record_for(const mrcm_fluid_tables *tables, mrcm_table_kind kind, int region)
{
    const mrcm_table_list *list = &tables->of[kind];
    return list->count == 0 ? NULL : &list->table[list->count == 1 ? 0 : region];
}

/* How far a line may be followed from `value`. */
static double reach(double value, double slope)
{
    return slope == 0.0 ? 1e100 : value * (slope < 0.0 ? FARTHEST - 1.0 : 1.0 / FARTHEST) / slope;
}

static mrcm_status take_rows(mrcm_liquid *liquid, const mrcm_table *table, mrcm_arena *arena, mrcm_error *error)
{
    const int count = liquid->piece_count = table->rows;
    MRCM_NEW(arena, liquid->pieces, count, error);
    for (int index = 0; index < count; index++) {
        const double *row = mrcm_table_row(table, index);
        mrcm_pvt_piece *piece = &liquid->pieces[index];
        *piece = (mrcm_pvt_piece){.start = row[0], .shrinkage = 1.0 / row[1], .conveyance = 1.0 / (row[1] * row[2])};
        if (index == 0)
            continue;
        const double width = piece->start - piece[-1].start;
        piece->shrinkage_slope = piece[-1].shrinkage_slope = (piece->shrinkage - piece[-1].shrinkage) / width;
        piece->conveyance_slope = piece[-1].conveyance_slope = (piece->conveyance - piece[-1].conveyance) / width;
    }
    const mrcm_pvt_piece *first = liquid->pieces, *last = first + count - 1;
    liquid->least = first->start - fmin(reach(first->shrinkage, -first->shrinkage_slope),
                                        reach(first->conveyance, -first->conveyance_slope));
    liquid->most = last->start +
                   fmin(reach(last->shrinkage, last->shrinkage_slope), reach(last->conveyance, last->conveyance_slope));
    liquid->reference = first[count / 2].start;
    liquid->compressibility = last->shrinkage > first->shrinkage
                                  ? log(last->shrinkage / first->shrinkage) / (last->start - first->start)
                                  : 0.0;
    return MRCM_OK;
}

mrcm_phase_state mrcm_liquid_tabulated(const mrcm_liquid *liquid, double pressure)
{
    const double inside = mrcm_clamp(pressure, liquid->least, liquid->most);
    const mrcm_pvt_piece *piece = liquid->pieces;
    for (int count = liquid->piece_count; count > 1; count -= count / 2)
        piece += inside >= piece[count / 2].start ? count / 2 : 0;
    const double rise = inside - piece->start, shrinkage = piece->shrinkage + piece->shrinkage_slope * rise;
    return (mrcm_phase_state){shrinkage, inside == pressure ? piece->shrinkage_slope : 0.0,
                              (piece->conveyance + piece->conveyance_slope * rise) / shrinkage,
                              liquid->surface_density * shrinkage};
}

static mrcm_status make_liquid(mrcm_liquid *liquid, int phase, int region, const mrcm_options *options,
                               const mrcm_fluid_tables *tables, mrcm_arena *arena, mrcm_error *error)
{
    const bool is_water = phase == MRCM_WATER;
    const mrcm_table *densities = record_for(tables, MRCM_TABLE_DENSITY, region);
    const mrcm_table *line = record_for(tables, is_water ? MRCM_TABLE_PVTW : MRCM_TABLE_PVCDO, region);
    const mrcm_table *rows = is_water ? NULL : record_for(tables, MRCM_TABLE_PVDO, region);
    const double typed[] = {options->reference_pressure, options->volume_factor[phase], options->compressibility[phase],
                            is_water ? options->water_viscosity : options->oil_viscosity, 0.0};
    const double *items = line ? line->values : typed;
    *liquid = (mrcm_liquid){.surface_density = densities  ? densities->values[is_water]
                                               : is_water ? options->water_density
                                                          : options->oil_density,
                            .reference = items[0],
                            .shrinkage = 1.0 / items[1],
                            .compressibility = items[2],
                            .fluidity = 1.0 / items[3],
                            .viscosibility = items[4]};
    return rows ? take_rows(liquid, rows, arena, error) : MRCM_OK;
}

/* As mrcm_take_regions, but a single table holds in every region. */
static mrcm_status take_regions(const mrcm_rock *rock, mrcm_rock_array which, int count, const char *what,
                                mrcm_arena *arena, unsigned short **region, mrcm_error *error)
{
    if (count > 1)
        return mrcm_take_regions(rock, which, count, what, arena, region, error);
    MRCM_NEW(arena, *region, rock->grid.cell_count, error);
    return MRCM_OK;
}

static mrcm_status make_liquids(mrcm_pvt *pvt, const mrcm_rock *rock, const mrcm_options *options,
                                const mrcm_fluid_tables *tables, mrcm_arena *arena, mrcm_error *error)
{
    int count = 1; /* of the regions that every keyword covers */
    for (int kind = MRCM_TABLE_PVTW; kind <= MRCM_TABLE_DENSITY; kind++)
        if (tables->of[kind].count > 1 && (count == 1 || tables->of[kind].count < count))
            count = tables->of[kind].count;
    pvt->fluid_count = count;
    MRCM_NEW(arena, pvt->liquids, count, error);
    for (int region = 0; region < count; region++) {
        for (int phase = 0; phase < MRCM_PHASES; phase++) {
            MRCM_TRY(make_liquid(&pvt->liquids[region][phase], phase, region, options, tables, arena, error));
            pvt->is_compressible |= pvt->liquids[region][phase].compressibility > 0.0;
        }
    }
    return take_regions(rock, MRCM_ARRAY_FLUID_REGION, count, "the fluids' tables", arena, &pvt->fluid_region, error);
}

static mrcm_status make_pores(mrcm_pvt *pvt, const mrcm_rock *rock, const mrcm_options *options,
                              const mrcm_table_list *given, mrcm_arena *arena, mrcm_error *error)
{
    const int count = given->count > 0 ? given->count : 1;
    MRCM_NEW(arena, pvt->pores, count, error);
    for (int region = 0; region < count; region++) {
        pvt->pores[region] = given->count > 0
                                 ? (mrcm_pores){given->table[region].values[0], given->table[region].values[1]}
                                 : (mrcm_pores){options->reference_pressure, options->rock_compressibility};
        pvt->is_compressible |= pvt->pores[region].compressibility > 0.0;
    }
    const mrcm_rock_array which =
        rock->arrays[MRCM_ARRAY_ROCK_REGION] ? MRCM_ARRAY_ROCK_REGION : MRCM_ARRAY_FLUID_REGION;
    return take_regions(rock, which, count, "ROCK's records", arena, &pvt->rock_region, error);
}

mrcm_status mrcm_pvt_init(mrcm_pvt *pvt, const mrcm_rock *rock, const mrcm_options *options,
                          const mrcm_fluid_tables *tables, mrcm_arena *arena, mrcm_error *error)
{
    *pvt = (mrcm_pvt){0};
    MRCM_TRY(make_liquids(pvt, rock, options, tables, arena, error));
    return make_pores(pvt, rock, options, &tables->of[MRCM_TABLE_ROCK], arena, error);
}
