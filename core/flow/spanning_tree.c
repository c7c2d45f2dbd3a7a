#include "flow/spanning_tree.h"

#include "base/sets.h"
#include "model/pieces.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { EXPONENTS = 2048, UNSEEN = -2 };

/* The faces that lead out of a growing tree, in a list for each binary exponent of the transmissibility. */
typedef struct frontier {
    int first[EXPONENTS], highest; /* a face is 1 + 3 * cell + axis, and 0 ends a list */
    int *next;
} frontier;

static void add_cell(mrcm_spanning_tree *tree, const mrcm_model *model, frontier *faces, int cell, int parent_side)
{
    const mrcm_grid *grid = &model->grid;
    tree->order[tree->size++] = cell;
    tree->parent_side[cell] = (signed char)parent_side;
    for (int side = 0; side < MRCM_SIDES; side++) {
        const int axis = side / 2, step = side % 2 ? 1 : -1;
        const int index = mrcm_grid_index(grid, cell, axis) + step - grid->own.start[axis];
        const int neighbour = cell + step * grid->stride[axis], lower = side % 2 ? cell : neighbour;
        if (index < 0 || index >= grid->own.size[axis] || tree->parent_side[neighbour] != UNSEEN ||
            !mrcm_model_is_open(model, axis, lower))
            continue;
        const double power = logb(mrcm_model_transmissibility(model, axis, lower));
        const int face = 1 + 3 * lower + axis, exponent = (int)fmax(-1023.0, fmin(power, 1023.0)) + 1023;
        faces->next[face] = faces->first[exponent];
        faces->first[exponent] = face;
        faces->highest = exponent > faces->highest ? exponent : faces->highest;
    }
}

/* Prim's method within the own box, from its anchors and its bridges. */
static mrcm_status grow_trees(mrcm_spanning_tree *tree, const mrcm_darcy *darcy, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    const mrcm_grid *grid = &model->grid;
    frontier faces = {.highest = 0};
    MRCM_NEW(scratch, faces.next, 1 + 3 * (size_t)grid->cell_count, error);
    memset(tree->parent_side, UNSEEN, grid->cell_count);
    for (int link = model->opening_count; link < darcy->link_count; link++)
        add_cell(tree, model, &faces, darcy->links[link].cell, -1);
    for (int bridge = 0; bridge < tree->bridge_count; bridge++) {
        const int cell = mrcm_grid_own_cell(grid, tree->bridges[bridge].at);
        if (cell >= 0)
            add_cell(tree, model, &faces, cell, -1);
    }
    while (faces.highest >= 0) {
        const int face = faces.first[faces.highest];
        if (!face) {
            faces.highest--;
            continue;
        }
        faces.first[faces.highest] = faces.next[face];
        const int lower = (face - 1) / 3, axis = (face - 1) % 3, upper = lower + grid->stride[axis];
        if (tree->parent_side[lower] == UNSEEN)
            add_cell(tree, model, &faces, lower, 2 * axis + 1);
        else if (tree->parent_side[upper] == UNSEEN)
            add_cell(tree, model, &faces, upper, 2 * axis);
    }
    return MRCM_OK;
}

static int more_conductive_first(const void *first, const void *second)
{
    const double one = ((const mrcm_crossing *)first)->transmissibility;
    const double other = ((const mrcm_crossing *)second)->transmissibility;
    return (one < other) - (one > other);
}

/* Kruskal's method: keeps only the crossings that join what more conductive ones have not. */
static void keep_best_crossings(mrcm_pieces *pieces, int *set)
{
    qsort(pieces->crossings, pieces->crossing_count, sizeof *pieces->crossings, more_conductive_first);
    for (int piece = 0; piece < pieces->count; piece++)
        set[piece] = piece;
    int kept = 0;
    for (int index = 0; index < pieces->crossing_count; index++) {
        const int *ends = pieces->crossings[index].piece;
        if (mrcm_set_of(set, ends[0]) != mrcm_set_of(set, ends[1])) {
            mrcm_join_sets(set, ends[0], ends[1]);
            pieces->crossings[kept++] = pieces->crossings[index];
        }
    }
    pieces->crossing_count = kept;
}

/* Turns the crossings into bridges, outwards from the anchors. `way_out` has each piece's bridge: -1 if it has an
 * anchor, and otherwise UNSEEN at first. */
static void orient_crossings(mrcm_spanning_tree *tree, const mrcm_pieces *pieces, int *way_out)
{
    while (tree->bridge_count < pieces->crossing_count) {
        for (int index = 0; index < pieces->crossing_count; index++) {
            const mrcm_crossing *crossing = &pieces->crossings[index];
            const int far = way_out[crossing->piece[1]] == UNSEEN;
            if (way_out[crossing->piece[far]] != UNSEEN || way_out[crossing->piece[!far]] == UNSEEN)
                continue;
            mrcm_bridge bridge = {.side = 2 * crossing->axis + !far, .next = way_out[crossing->piece[!far]]};
            memcpy(bridge.at, crossing->at, sizeof bridge.at);
            bridge.at[crossing->axis] += far;
            way_out[crossing->piece[far]] = tree->bridge_count;
            tree->bridges[tree->bridge_count++] = bridge;
        }
    }
}

static mrcm_status build_bridges(mrcm_spanning_tree *tree, const mrcm_darcy *darcy, mrcm_arena *arena,
                                 mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    mrcm_pieces pieces;
    int *way_out;
    MRCM_TRY(mrcm_find_pieces(model, scratch, &pieces, error));
    MRCM_NEW(scratch, way_out, pieces.count, error);
    keep_best_crossings(&pieces, way_out);
    for (int piece = 0; piece < pieces.count; piece++)
        way_out[piece] = UNSEEN;
    for (int link = model->opening_count; link < darcy->link_count; link++)
        way_out[pieces.label[darcy->links[link].cell]] = -1;
    MRCM_TRY(mrcm_ranks_reduce_integers(model->grid.ranks, MRCM_GREATEST, way_out, pieces.count, error));
    MRCM_NEW(arena, tree->bridges, pieces.crossing_count, error);
    MRCM_NEW(arena, tree->load, pieces.crossing_count, error);
    orient_crossings(tree, &pieces, way_out);
    return MRCM_OK;
}

mrcm_status mrcm_grow_spanning_tree(mrcm_spanning_tree *tree, const mrcm_darcy *darcy, mrcm_arena *arena,
                                    mrcm_error *error)
{
    const mrcm_grid *grid = &darcy->model->grid;
    *tree = (mrcm_spanning_tree){0};
    MRCM_NEW(arena, tree->order, grid->cell_count, error);
    MRCM_NEW(arena, tree->parent_side, grid->cell_count, error);
    mrcm_arena scratch = {0};
    mrcm_status status = grid->ranks ? build_bridges(tree, darcy, arena, &scratch, error) : MRCM_OK;
    if (status == MRCM_OK)
        status = grow_trees(tree, darcy, &scratch, error);
    mrcm_arena_release(&scratch);
    MRCM_TRY(status);
    MRCM_TRY(mrcm_ranks_check(grid->ranks, error));
    tree->grown = true;
    return MRCM_OK;
}

/* Sends `rate` through one side of a cell, into the excess of the neighbour there. */
static void send(const mrcm_grid *grid, int cell, int side, double rate, double *excess, mrcm_fluxes *fluxes)
{
    const int axis = side / 2, neighbour = side % 2 ? cell + grid->stride[axis] : cell - grid->stride[axis];
    fluxes->face[axis][side % 2 ? cell : neighbour] += side % 2 ? rate : -rate;
    excess[neighbour] += rate;
}

static void carry_to_roots(const mrcm_spanning_tree *tree, const mrcm_grid *grid, double *excess, mrcm_fluxes *fluxes)
{
    for (int place = tree->size - 1; place >= 0; place--) {
        const int cell = tree->order[place];
        if (tree->parent_side[cell] >= 0) {
            send(grid, cell, tree->parent_side[cell], excess[cell], excess, fluxes);
            excess[cell] = 0.0;
        }
    }
}

/* Each rank learns what every bridge carries, and passes on what arrives in its own box. */
mrcm_status mrcm_carry_to_anchors(const mrcm_spanning_tree *tree, const mrcm_model *model, double *excess,
                                  mrcm_fluxes *fluxes, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    carry_to_roots(tree, grid, excess, fluxes);
    if (!grid->ranks)
        return MRCM_OK;
    for (int index = 0; index < tree->bridge_count; index++) {
        const int cell = mrcm_grid_own_cell(grid, tree->bridges[index].at);
        tree->load[index] = cell < 0 ? 0.0 : excess[cell];
    }
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, tree->load, tree->bridge_count, error));
    const mrcm_box held = mrcm_grid_held(grid);
    for (int index = tree->bridge_count - 1; index >= 0; index--) {
        const mrcm_bridge *bridge = &tree->bridges[index];
        int across[3] = {bridge->at[0], bridge->at[1], bridge->at[2]};
        across[bridge->side / 2] += bridge->side % 2 ? 1 : -1;
        if (bridge->next >= 0)
            tree->load[bridge->next] += tree->load[index];
        if (mrcm_grid_own_cell(grid, bridge->at) >= 0 || mrcm_grid_own_cell(grid, across) >= 0)
            send(grid, mrcm_box_place(&held, bridge->at), bridge->side, tree->load[index], excess, fluxes);
    }
    carry_to_roots(tree, grid, excess, fluxes);
    return mrcm_fluxes_exchange(grid, fluxes, error);
}
