#include "flow/spanning_tree.h"

#include "base/sets.h"
#include "model/pieces.h"

#include <math.h>
#include <stdlib.h>

enum { EXPONENTS = 2048, UNSEEN = -2 };

/* The passages that lead out of a growing tree, in a list for each binary exponent of the transmissibility. A face is
 * passage 1 + 3 * cell + axis, the connections follow, and 0 ends a list. */
typedef struct frontier {
    int first[EXPONENTS], highest, first_connection;
    int *next;
} frontier;

static int cell_beyond(const mrcm_model *model, int cell, int way)
{
    if (way >= MRCM_SIDES)
        return model->connections.cell[(way - MRCM_SIDES) ^ 1];
    return way % 2 ? cell + model->grid.stride[way / 2] : cell - model->grid.stride[way / 2];
}

static int opposite(int way)
{
    return way ^ 1;
}

static void add_passage(frontier *passages, int passage, double transmissibility)
{
    const int exponent = (int)fmax(-1023.0, fmin(logb(transmissibility), 1023.0)) + 1023;
    passages->next[passage] = passages->first[exponent];
    passages->first[exponent] = passage;
    passages->highest = exponent > passages->highest ? exponent : passages->highest;
}

static void add_cell(mrcm_spanning_tree *tree, const mrcm_model *model, frontier *passages, int cell, int way_up)
{
    const mrcm_grid *grid = &model->grid;
    tree->order[tree->size++] = cell;
    tree->way_up[cell] = way_up;
    for (int side = 0; side < MRCM_SIDES; side++) {
        const int axis = side / 2, neighbour = cell_beyond(model, cell, side), lower = side % 2 ? cell : neighbour;
        const int index = mrcm_grid_index(grid, cell, axis) + (side % 2 ? 1 : -1) - grid->own.start[axis];
        if (index >= 0 && index < grid->own.size[axis] && tree->way_up[neighbour] == UNSEEN &&
            mrcm_model_is_open(model, axis, lower))
            add_passage(passages, 1 + 3 * lower + axis, mrcm_model_transmissibility(model, axis, lower));
    }
    MRCM_FOR_ENDS (end, &model->connections, cell) {
        const int other = model->connections.cell[end ^ 1];
        if (tree->way_up[other] == UNSEEN && mrcm_grid_owns(grid, other))
            add_passage(passages, passages->first_connection + end / 2,
                        mrcm_connections_transmissibility(&model->connections, end / 2));
    }
}

/* Adds the cell at whichever end of a passage is not in the tree yet. */
static void cross(mrcm_spanning_tree *tree, const mrcm_model *model, frontier *passages, int passage)
{
    const int end = 2 * (passage - passages->first_connection);
    const int first = end >= 0 ? model->connections.cell[end] : (passage - 1) / 3;
    const int way = end >= 0 ? MRCM_SIDES + end : 2 * ((passage - 1) % 3) + 1, second = cell_beyond(model, first, way);
    if (tree->way_up[first] == UNSEEN)
        add_cell(tree, model, passages, first, way);
    else if (tree->way_up[second] == UNSEEN)
        add_cell(tree, model, passages, second, opposite(way));
}

/* -1 unless this rank owns the cell with that number in the whole grid. */
static int own_cell(const mrcm_grid *grid, long long number)
{
    const int cell = mrcm_grid_held_cell(grid, number);
    return cell >= 0 && mrcm_grid_owns(grid, cell) ? cell : -1;
}

/* Prim's method within the own box, from its anchors and its bridges. */
static mrcm_status grow_trees(mrcm_spanning_tree *tree, const mrcm_darcy *darcy, mrcm_arena *scratch, mrcm_error *error)
{
    const mrcm_model *model = darcy->model;
    const mrcm_grid *grid = &model->grid;
    frontier passages = {.first_connection = 1 + 3 * grid->cell_count};
    MRCM_NEW(scratch, passages.next, passages.first_connection + model->connections.count, error);
    for (int cell = 0; cell < grid->cell_count; cell++)
        tree->way_up[cell] = UNSEEN;
    for (int link = model->opening_count; link < darcy->link_count; link++)
        add_cell(tree, model, &passages, darcy->links[link].cell, -1);
    for (int bridge = 0; bridge < tree->bridge_count; bridge++) {
        const int cell = own_cell(grid, tree->bridges[bridge].cell[0]);
        if (cell >= 0)
            add_cell(tree, model, &passages, cell, -1);
    }
    while (passages.highest >= 0) {
        const int passage = passages.first[passages.highest];
        if (passage) {
            passages.first[passages.highest] = passages.next[passage];
            cross(tree, model, &passages, passage);
        } else {
            passages.highest--;
        }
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
            const mrcm_bridge bridge = {{crossing->cell[far], crossing->cell[!far]},
                                        far ? opposite(crossing->way) : crossing->way,
                                        way_out[crossing->piece[!far]]};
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
    MRCM_NEW(arena, tree->way_up, grid->cell_count, error);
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

/* Sends `rate` one way out of a cell, into the excess of the cell beyond. */
static void send(const mrcm_model *model, int cell, int way, double rate, double *excess, mrcm_fluxes *fluxes)
{
    const int beyond = cell_beyond(model, cell, way);
    if (way >= MRCM_SIDES)
        fluxes->connection[(way - MRCM_SIDES) / 2] += way % 2 ? -rate : rate;
    else
        fluxes->face[way / 2][way % 2 ? cell : beyond] += way % 2 ? rate : -rate;
    excess[beyond] += rate;
}

static void carry_to_roots(const mrcm_spanning_tree *tree, const mrcm_model *model, double *excess, mrcm_fluxes *fluxes)
{
    for (int place = tree->size - 1; place >= 0; place--) {
        const int cell = tree->order[place];
        if (tree->way_up[cell] >= 0) {
            send(model, cell, tree->way_up[cell], excess[cell], excess, fluxes);
            excess[cell] = 0.0;
        }
    }
}

/* A bridge's way, in this rank's numbering of the connections. */
static int own_way(const mrcm_model *model, int way)
{
    return way < MRCM_SIDES
               ? way
               : MRCM_SIDES + 2 * mrcm_connections_find(&model->connections, (way - MRCM_SIDES) / 2) + way % 2;
}

/* Each rank learns what every bridge carries, and passes on what arrives in its own box. */
mrcm_status mrcm_carry_to_anchors(const mrcm_spanning_tree *tree, const mrcm_model *model, double *excess,
                                  mrcm_fluxes *fluxes, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    carry_to_roots(tree, model, excess, fluxes);
    if (!grid->ranks)
        return MRCM_OK;
    for (int index = 0; index < tree->bridge_count; index++) {
        const int cell = own_cell(grid, tree->bridges[index].cell[0]);
        tree->load[index] = cell < 0 ? 0.0 : excess[cell];
    }
    MRCM_TRY(mrcm_ranks_reduce(grid->ranks, MRCM_SUM, tree->load, tree->bridge_count, error));
    for (int index = tree->bridge_count - 1; index >= 0; index--) {
        const mrcm_bridge *bridge = &tree->bridges[index];
        if (bridge->next >= 0)
            tree->load[bridge->next] += tree->load[index];
        if (own_cell(grid, bridge->cell[0]) >= 0 || own_cell(grid, bridge->cell[1]) >= 0)
            send(model, mrcm_grid_held_cell(grid, bridge->cell[0]), own_way(model, bridge->way), tree->load[index],
                 excess, fluxes);
    }
    carry_to_roots(tree, model, excess, fluxes);
    return mrcm_fluxes_exchange(grid, fluxes, error);
}
