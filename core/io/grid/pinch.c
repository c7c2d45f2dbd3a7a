#include "io/grid/pinch.h"

#include "model/corners/faults.h"
#include "model/corners/hexahedron.h"

#include <math.h>

/* In the unit of length: Eclipse's default threshold, and the gap that is put down to rounding. */
static const double THIN = 0.001;

mrcm_status mrcm_read_pinch(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    const mrcm_deck *deck = &grid->reader.deck;
    mrcm_pinch *pinch = &grid->pinch;
    int gap = 0, through = 0, multiplier = 0;
    *pinch = (mrcm_pinch){.is_on = true, .threshold = THIN, .greatest_gap = 1e20};
    MRCM_TRY(mrcm_item_amount(deck, items[0], &pinch->threshold, error));
    MRCM_TRY(mrcm_item_choice(deck, items[1], "GAP NOGAP", &gap, error));
    MRCM_TRY(mrcm_item_amount(deck, items[2], &pinch->greatest_gap, error));
    MRCM_TRY(mrcm_item_choice(deck, items[3], "TOPBOT ALL", &through, error));
    MRCM_TRY(mrcm_item_choice(deck, items[4], "TOP ALL", &multiplier, error));
    pinch->counts_small_cells = gap == 1;
    pinch->through_all = through == 1;
    pinch->least_multiplier = multiplier == 1;
    return MRCM_OK;
}

static double gap_below(const mrcm_rock *rock, int cell)
{
    const double *upper = mrcm_corners_of(rock, cell), *lower = mrcm_corners_of(rock, cell + rock->grid.stride[2]);
    double sum = 0.0;
    for (int corner = 0; corner < 4; corner++)
        sum += mrcm_corner(upper, corner + 4).z - mrcm_corner(lower, corner).z;
    return fabs(sum) / 4.0;
}

void mrcm_shut_gaps(const mrcm_pinch *pinch, mrcm_rock *rock, const mrcm_monitor *monitor)
{
    const int layer = rock->grid.stride[2];
    const double allowed = fmax(pinch->greatest_gap, THIN);
    int count = 0, first = 0;
    for (int cell = 0; cell + layer < rock->grid.cell_count; cell++) {
        if (!rock->active[cell] || !rock->active[cell + layer] || gap_below(rock, cell) <= allowed)
            continue;
        mrcm_halves_of(rock, cell)[5] = mrcm_halves_of(rock, cell + layer)[4] = 0.0;
        first = count++ == 0 ? cell : first;
    }
    if (count > 0 && !pinch->is_on)
        mrcm_warn(monitor,
                  "a gap of %g under " MRCM_CELL_FORMAT " shuts its face (%d such in all). PINCH would join the layers",
                  gap_below(rock, first), MRCM_CELL(&rock->grid, first), count);
}

/* Of one half of a cell. A collapsed one has none. */
static double resistance(const mrcm_rock *rock, int cell, int side)
{
    const mrcm_hexahedron shape = mrcm_hexahedron_of(mrcm_corners_of(rock, cell));
    const double half = mrcm_half_transmissibility(&shape, 2, shape.area[side]);
    return half > 0.0 ? 1.0 / (half * mrcm_permeability_along(rock, cell, 2)) : 0.0;
}

/* The transmissibility of all the faces from one cell down to the other, in series. */
static double through_all(const mrcm_multipliers *all, const mrcm_rock *rock, const int ends[2])
{
    const int layer = rock->grid.stride[2];
    double sum = 0.0;
    for (int cell = ends[0]; cell < ends[1]; cell += layer) {
        const double factor = mrcm_side_multiplier(all, cell, 5) * mrcm_side_multiplier(all, cell + layer, 4);
        if (factor == 0.0)
            return 0.0;
        sum += (resistance(rock, cell, 5) + resistance(rock, cell + layer, 4)) / factor;
    }
    return sum > 0.0 ? 1.0 / sum : 0.0;
}

static mrcm_status bridge(const mrcm_multipliers *all, mrcm_rock *rock, const int ends[2], mrcm_error *error)
{
    const mrcm_hexahedron shapes[2] = {mrcm_hexahedron_of(mrcm_corners_of(rock, ends[0])),
                                       mrcm_hexahedron_of(mrcm_corners_of(rock, ends[1]))};
    double half[2], factor = mrcm_side_multiplier(all, ends[0], 5);
    for (int end = 0; end < 2; end++)
        half[end] = mrcm_permeability_along(rock, ends[end], 2) *
                    mrcm_half_transmissibility(&shapes[end], 2, shapes[0].area[5]);
    if (half[0] == 0.0 || half[1] == 0.0)
        return MRCM_OK;
    for (int cell = ends[0]; all->grid->pinch.least_multiplier && cell < ends[1]; cell += rock->grid.stride[2])
        factor = fmin(factor, mrcm_side_multiplier(all, cell, 5));
    factor *= mrcm_side_multiplier(all, ends[1], 4);
    if (all->grid->pinch.through_all)
        factor = through_all(all, rock, ends) * (1.0 / half[0] + 1.0 / half[1]);
    factor *= mrcm_region_multiplier_of(all, ends, 2, false);
    return mrcm_add_connection(rock, (mrcm_connection){{ends[0], ends[1]}, {factor * half[0], factor * half[1]}},
                               error);
}

/* The next active cell below, if what lies between is thin enough; or else -1. As in OPM, cells that MINPV removed are
 * bridged even without PINCH. */
static int find_across(const mrcm_pinch *pinch, const mrcm_rock *rock, const bool *is_small, int upper)
{
    const int layer = rock->grid.stride[2];
    double thickness = 0.0;
    for (int cell = upper + layer; cell < rock->grid.cell_count; cell += layer) {
        if (gap_below(rock, cell - layer) > fmax(pinch->greatest_gap, THIN))
            break;
        if (rock->active[cell])
            return cell;
        if (!is_small[cell] || pinch->counts_small_cells)
            thickness += rock->geometry[MRCM_GEOMETRY_CELL_SIZE][3 * cell + 2];
        if (thickness > pinch->threshold || !(pinch->is_on || is_small[cell]))
            break;
    }
    return -1;
}

mrcm_status mrcm_pinch_out(const mrcm_multipliers *all, mrcm_rock *rock, mrcm_error *error)
{
    const mrcm_grid_file *grid = all->grid;
    mrcm_rock_file *file = grid->reader.rock;
    const int count = rock->grid.cell_count, layer = rock->grid.stride[2], before = rock->connection_count;
    const double *own_least = mrcm_deck_values(&grid->reader, "MINPVV");
    double *pore_volume = rock->geometry[MRCM_GEOMETRY_PORE_VOLUME];
    bool *is_small;
    int removed = 0;
    MRCM_NEW(file->arena, is_small, count, error);
    for (int cell = 0; cell < count && pore_volume; cell++) {
        const double least = own_least && !isnan(own_least[cell]) ? own_least[cell] : grid->least_pore_volume;
        is_small[cell] = pore_volume[cell] > 0.0 && pore_volume[cell] < least;
        removed += is_small[cell];
        if (is_small[cell] || pore_volume[cell] == 0.0)
            pore_volume[cell] = rock->active[cell] = 0;
    }
    if (removed > 0)
        mrcm_account_add(&file->account, "Cells below MINPV: %d", removed);
    if (grid->has_only_stated_pairs || !rock->permeability)
        return MRCM_OK;
    for (int cell = 0; cell + layer < count; cell++) {
        const int lower =
            rock->active[cell] && !rock->active[cell + layer] ? find_across(&grid->pinch, rock, is_small, cell) : -1;
        if (lower >= 0)
            MRCM_TRY(bridge(all, rock, (int[]){cell, lower}, error));
    }
    if (rock->connection_count > before)
        mrcm_account_add(&file->account, "Pinch-outs: %d%s", rock->connection_count - before,
                         grid->pinch.is_on ? "" : ", as in OPM Flow 2022.10; Eclipse makes none without PINCH");
    return MRCM_OK;
}
