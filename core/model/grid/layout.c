#include "model/grid/layout.h"

#include "base/options/options.h"
#include "model/grid/subdomains.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The global Newton solvers factor one matrix for the whole grid. */
static bool needs_one_rank(const mrcm_options *options)
{
    return options->transport_solver != MRCM_TRANSPORT_REORDERED &&
           options->transport_solver != MRCM_TRANSPORT_EXPLICIT;
}

#define NEEDS_ONE_RANK "TransportSolver %s cannot be spread over ranks, as Reordered and Explicit can"

static const char *solver_name(const mrcm_options *options)
{
    return mrcm_option_named("TransportSolver")->choices[options->transport_solver];
}

/* The subdomains, and a halo deep enough for a stitch patch. */
static mrcm_status find_needs(const mrcm_layout *layout, const mrcm_options *options, int subdomains[3], int halo[3],
                              mrcm_error *error)
{
    const int *cells = layout->whole.cells;
    const bool fine = options->flow_solver == MRCM_FLOW_FINE;
    MRCM_TRY(mrcm_count_subdomains(cells, layout->whole.spacing, layout->is_faulted, fine ? cells : options->subdomains,
                                   subdomains, error));
    for (int axis = 0; axis < 3; axis++) {
        const int half = (cells[axis] / subdomains[axis] + 1) / 2;
        const int patch = half < options->patch_width ? half : options->patch_width;
        halo[axis] = patch > MRCM_LEAST_HALO ? patch : MRCM_LEAST_HALO;
    }
    return MRCM_OK;
}

/* As many boxes as possible, and among those the smallest. Cuts along slower axes win a tie, since they keep rows
 * whole. */
static void choose_parts(mrcm_layout *layout, int ranks)
{
    const int *most = layout->subdomains;
    int best_count = 0;
    double best_size = INFINITY;
    for (int x = 1; x <= most[0] && x <= ranks; x++) {
        for (int y = 1; y <= most[1] && x * y <= ranks; y++) {
            const int parts[3] = {x, y, ranks / (x * y) < most[2] ? ranks / (x * y) : most[2]};
            double size = 1.0;
            for (int axis = 0; axis < 3; axis++)
                size *= ceil((double)most[axis] / parts[axis]) * layout->whole.cells[axis] / most[axis] +
                        layout->halo[axis] * fmin(parts[axis] - 1, 2);
            if (mrcm_volume(parts) > best_count || (mrcm_volume(parts) == best_count && size < best_size)) {
                best_count = mrcm_volume(parts);
                best_size = size;
                memcpy(layout->parts, parts, sizeof parts);
            }
        }
    }
}

static mrcm_holding holding_at(const mrcm_layout *layout, const int at[3])
{
    const mrcm_box whole = {.size = {layout->whole.cells[0], layout->whole.cells[1], layout->whole.cells[2]}};
    mrcm_box own, widened;
    for (int axis = 0; axis < 3; axis++) {
        const int subdomains = layout->subdomains[axis], parts = layout->parts[axis], cells = layout->whole.cells[axis];
        own.start[axis] = mrcm_cut(cells, subdomains, mrcm_cut(subdomains, parts, at[axis]));
        own.size[axis] = mrcm_cut(cells, subdomains, mrcm_cut(subdomains, parts, at[axis] + 1)) - own.start[axis];
        widened.start[axis] = own.start[axis] - layout->halo[axis];
        widened.size[axis] = own.size[axis] + 2 * layout->halo[axis];
    }
    return (mrcm_holding){own, mrcm_box_overlap(&widened, &whole)};
}

static mrcm_status take_part(mrcm_layout *layout, int rank, mrcm_error *error)
{
    mrcm_grid *grid = &layout->grid;
    layout->holding = layout->holdings[rank];
    const mrcm_holding *holding = &layout->holding;
    MRCM_TRY(mrcm_grid_init(grid, holding->wants.size, layout->whole.spacing, layout->whole.origin, error));
    for (int axis = 0; axis < 3; axis++) {
        grid->whole[axis] = layout->whole.cells[axis];
        grid->offset[axis] = holding->wants.start[axis];
        grid->own.start[axis] = holding->has.start[axis] - grid->offset[axis];
        grid->own.size[axis] = holding->has.size[axis];
    }
    grid->layout = mrcm_volume(layout->parts) > 1 ? layout : NULL;
    grid->holdings = layout->holdings;
    return MRCM_OK;
}

static mrcm_status share_out(mrcm_layout *layout, int ranks, const mrcm_options *options, const mrcm_monitor *monitor,
                             mrcm_error *error)
{
    MRCM_TRY(find_needs(layout, options, layout->subdomains, layout->halo, error));
    if (ranks > 1 && needs_one_rank(options))
        mrcm_warn(monitor, NEEDS_ONE_RANK ", so the first rank does all the work", solver_name(options));
    else
        choose_parts(layout, ranks);
    return MRCM_OK;
}

static int part_at(const mrcm_layout *layout, int axis, int index)
{
    const int subdomains = layout->subdomains[axis];
    return mrcm_part_of(subdomains, layout->parts[axis], mrcm_part_of(layout->whole.cells[axis], subdomains, index));
}

static void reach_across(mrcm_layout *layout, const mrcm_connection *connection)
{
    int at[2][3];
    bool crosses = false;
    for (int end = 0; end < 2; end++)
        mrcm_locate_number(layout->whole.cells, connection->cell[end], at[end]);
    for (int axis = 0; axis < 3; axis++)
        crosses |= part_at(layout, axis, at[0][axis]) != part_at(layout, axis, at[1][axis]);
    for (int axis = 0; axis < 3 && crosses; axis++) {
        const int reach = abs(at[1][axis] - at[0][axis]);
        layout->halo[axis] = reach > layout->halo[axis] ? reach : layout->halo[axis];
    }
}

mrcm_status mrcm_layout_plan(mrcm_ranks *ranks, mrcm_outline whole, const mrcm_connection *connections,
                             int connection_count, const mrcm_options *options, const mrcm_monitor *monitor,
                             mrcm_layout **result, mrcm_error *error)
{
    MRCM_TRY(mrcm_check_grid(whole.cells, whole.spacing, whole.origin, error));
    MRCM_NEW_OBJECT(*result, error);
    mrcm_layout *layout = *result;
    layout->whole = whole;
    layout->is_faulted = mrcm_is_faulted(whole.cells, connection_count);
    for (int axis = 0; axis < 3; axis++)
        layout->subdomains[axis] = layout->parts[axis] = 1;
    if (options)
        MRCM_TRY(share_out(layout, mrcm_rank_count(ranks), options, monitor, error));
    for (int index = 0; index < connection_count; index++)
        reach_across(layout, &connections[index]);
    MRCM_NEW(&layout->arena, layout->holdings, mrcm_volume(layout->parts), error);
    int count = 0;
    MRCM_FOR_BOX (at, layout->parts)
        layout->holdings[count++] = holding_at(layout, at);
    if (mrcm_rank(ranks) < count)
        MRCM_TRY(take_part(layout, mrcm_rank(ranks), error));
    MRCM_TRY(mrcm_ranks_first(ranks, count, &layout->grid.ranks, error));
    const bool needs_teams = layout->grid.ranks && options && options->flow_solver == MRCM_FLOW_MULTISCALE;
    return needs_teams ? mrcm_teams_init(&layout->teams, layout->grid.ranks, layout->parts, error) : MRCM_OK;
}

mrcm_status mrcm_layout_create(mrcm_ranks *ranks, const int cells[3], const double spacing[3], const double origin[3],
                               const mrcm_options *options, const mrcm_monitor *monitor, mrcm_layout **layout,
                               mrcm_error *error)
{
    *layout = NULL;
    const mrcm_status status = mrcm_ranks_agree(
        ranks,
        mrcm_layout_plan(ranks, mrcm_outline_of(cells, spacing, origin), NULL, 0, options, monitor, layout, error),
        error);
    if (status != MRCM_OK) {
        mrcm_layout_destroy(*layout);
        *layout = NULL;
    }
    return status;
}

void mrcm_layout_destroy(mrcm_layout *layout)
{
    if (!layout)
        return;
    mrcm_teams_release(&layout->teams);
    mrcm_ranks_destroy(layout->grid.ranks);
    mrcm_arena_release(&layout->arena);
}

void mrcm_layout_get_grid(const mrcm_layout *layout, int cells[3], double spacing[3], double origin[3])
{
    memcpy(cells, layout->whole.cells, sizeof layout->whole.cells);
    memcpy(spacing, layout->whole.spacing, sizeof layout->whole.spacing);
    memcpy(origin, layout->whole.origin, sizeof layout->whole.origin);
}

bool mrcm_layout_get_boxes(const mrcm_layout *layout, mrcm_box *own, mrcm_box *held)
{
    if (own)
        *own = layout->holding.has;
    if (held)
        *held = layout->holding.wants;
    return !mrcm_box_is_empty(&layout->holding.has);
}

mrcm_box mrcm_layout_border(const mrcm_grid *grid, int side)
{
    const int axis = side / 2, size = grid->own.size[axis];
    const int depth = !mrcm_grid_has_neighbour(grid, side) ? 0
                      : size < grid->layout->halo[axis]    ? size
                                                           : grid->layout->halo[axis];
    return mrcm_box_layers(grid->own, axis, side % 2 ? size - depth : 0, depth);
}

mrcm_box mrcm_layout_halo(const mrcm_grid *grid, int side)
{
    const int axis = side / 2, start = grid->own.start[axis], end = start + grid->own.size[axis];
    return mrcm_box_layers(mrcm_grid_box(grid), axis, side % 2 ? end : 0, side % 2 ? grid->cells[axis] - end : start);
}

mrcm_status mrcm_layout_check(const mrcm_grid *grid, const mrcm_options *options, mrcm_error *error)
{
    int subdomains[3], halo[3];
    if (!grid->layout)
        return MRCM_OK;
    if (needs_one_rank(options))
        return mrcm_fail(error, MRCM_BAD_INPUT, NEEDS_ONE_RANK, solver_name(options));
    MRCM_TRY(find_needs(grid->layout, options, subdomains, halo, error));
    const bool lacks_teams = options->flow_solver == MRCM_FLOW_MULTISCALE && grid->layout->teams.count == 0;
    for (int axis = 0; axis < 3; axis++)
        if (lacks_teams || subdomains[axis] != grid->layout->subdomains[axis] || halo[axis] > grid->layout->halo[axis])
            return mrcm_fail(error, MRCM_BAD_INPUT,
                             "the layout was made for another FlowSolver, Subdomains or PatchWidth");
    return MRCM_OK;
}
