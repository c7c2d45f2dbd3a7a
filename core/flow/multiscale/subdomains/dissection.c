#include "flow/multiscale/subdomains/dissection.h"

#include "model/grid/connections.h"

#include <string.h>

/* A part of the box with no more cells than this is eliminated as one dense block. */
enum { LEAF_CELLS = 6 };

typedef struct border_row {
    mrcm_box reach; /* the cells that it touches */
    size_t input;
} border_row;

typedef struct planner {
    mrcm_box_plan *plan;
    mrcm_box whole;
    mrcm_pool pool;
    int tile, border_count;
    border_row *border;
    int *position; /* for each cell: its row in the front being planned; -1 before any front has it */
    int *pivots;   /* scratch */
    mrcm_connections connections;
    bool keeps_factor;
    size_t next_panel, panel_end, update_end; /* from the starts of their own areas */
    mrcm_error *error;
} planner;

static int round_up(int count, int tile)
{
    return (count + tile - 1) / tile * tile;
}

static void locate(const mrcm_box_plan *plan, int cell, int at[3])
{
    at[0] = cell % plan->size[0];
    at[1] = cell / plan->size[0] % plan->size[1];
    at[2] = cell / plan->stride[2];
}

static size_t add_row(planner *state, mrcm_box reach)
{
    const size_t input = state->plan->input_end;
    state->border[state->border_count++] = (border_row){reach, input};
    state->plan->input_end += mrcm_volume(reach.size);
    return input;
}

static mrcm_status add_side(planner *state, int side)
{
    mrcm_box_plan *plan = state->plan;
    const int axis = side / 2;
    const mrcm_box layer = mrcm_box_layers(state->whole, axis, side % 2 ? plan->size[axis] - 1 : 0, 1);
    MRCM_TAKE(&state->pool, plan->side_cells[side], mrcm_volume(layer.size), state->error);
    int face = 0;
    MRCM_FOR_BOX (at, layer.size)
        plan->side_cells[side][face++] =
            at[0] + plan->stride[1] * at[1] + plan->stride[2] * at[2] + plan->stride[axis] * layer.start[axis];
    plan->side_input[side] = plan->input_end;
    plan->first_side_row[side] = state->border_count;
    for (int row = 0; row < plan->border.side_rows[axis]; row++) {
        mrcm_box one_cell = {.size = {1, 1, 1}};
        if (plan->border.by_face)
            locate(plan, plan->side_cells[side][row], one_cell.start);
        add_row(state, plan->border.by_face ? one_cell : layer);
    }
    return MRCM_OK;
}

static mrcm_status lay_out_inputs(planner *state)
{
    mrcm_box_plan *plan = state->plan;
    size_t *const arrays[] = {plan->conductance, plan->conductance + 1, plan->conductance + 2, &plan->pressure};
    for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++) {
        *arrays[index] = plan->input_end;
        plan->input_end += plan->cell_count;
    }
    plan->ground = add_row(state, state->whole);
    plan->source = add_row(state, state->whole);
    for (int side = 0; side < 6; side++)
        MRCM_TRY(add_side(state, side));
    plan->first_junction_row = state->border_count;
    MRCM_TAKE(&state->pool, plan->junction_input, plan->border.junction_rows, state->error);
    for (int row = 0; row < plan->border.junction_rows; row++)
        plan->junction_input[row] = add_row(state, plan->border.junction_reach[row]);
    plan->connection_input = plan->input_end;
    plan->input_end += plan->border.connection_count;
    return MRCM_OK;
}

/* Whether a connection leads from `cell` to one in `part` that is no pivot yet. */
static bool is_connected_to(const planner *state, int cell, const mrcm_box *part)
{
    MRCM_FOR_ENDS (end, &state->connections, cell) {
        int at[3];
        locate(state->plan, state->connections.cell[end ^ 1], at);
        if (state->position[state->connections.cell[end ^ 1]] < 0 && mrcm_box_place(part, at) >= 0)
            return true;
    }
    return false;
}

/* Lists the cells that separate the halves of `part` along `axis`, and returns their number: its middle layer, and the
 * lower cell of each connection that jumps that layer. With no axis, all its cells. */
static int list_pivots(const planner *state, const mrcm_box *part, int axis)
{
    const int middle = axis < 0 ? 0 : part->size[axis] / 2, lowest = state->connections.count > 0 ? 0 : middle;
    const mrcm_box searched = axis < 0 ? *part : mrcm_box_layers(*part, axis, lowest, middle + 1 - lowest);
    const mrcm_box upper = axis < 0 ? *part : mrcm_box_layers(*part, axis, middle + 1, part->size[axis] - middle - 1);
    const int corner = mrcm_box_place(&state->whole, searched.start), *stride = state->plan->stride;
    int count = 0;
    MRCM_FOR_BOX (at, searched.size) {
        const int cell = corner + at[0] + stride[1] * at[1] + stride[2] * at[2];
        if (state->position[cell] < 0 &&
            (axis < 0 || lowest + at[axis] == middle || is_connected_to(state, cell, &upper)))
            state->pivots[count++] = cell;
    }
    return count;
}

/* The longest, unless connections make another's separator smaller. */
static int choose_axis(const planner *state, const mrcm_box *part)
{
    int best = mrcm_longest_axis(part->size);
    for (int axis = 0; axis < 3 && state->connections.count > 0; axis++)
        if (part->size[axis] > 2 && list_pivots(state, part, axis) < list_pivots(state, part, best))
            best = axis;
    return best;
}

/* Whether eliminating the cells of `part` fills in the row of `unknown`, which is eliminated later. */
static bool touches(const planner *state, int unknown, const mrcm_box *part)
{
    if (unknown >= state->plan->cell_count)
        return mrcm_boxes_meet(&state->border[unknown - state->plan->cell_count].reach, part);
    int at[3], distance = 0;
    locate(state->plan, unknown, at);
    for (int axis = 0; axis < 3; axis++) {
        const int below = part->start[axis] - at[axis], above = -below - part->size[axis] + 1;
        distance += below > 0 ? below : above > 0 ? above : 0;
    }
    return distance <= 1 || is_connected_to(state, unknown, part);
}

/* A front's rows are its pivots, and those of its parent's rows that its part touches. */
static mrcm_status list_rows(planner *state, mrcm_front *front, int pivots, const mrcm_box *part,
                             const mrcm_front *parent)
{
    int *unknown, *place, inherited = 0;
    for (int row = 0; row < parent->rows; row++)
        inherited += touches(state, parent->unknown[row], part);
    MRCM_TAKE(&state->pool, unknown, pivots + inherited, state->error);
    MRCM_TAKE(&state->pool, place, inherited, state->error);
    memcpy(unknown, state->pivots, pivots * sizeof *unknown);
    front->cells = front->rows = front->pivots = pivots;
    for (int row = 0; row < parent->rows; row++) {
        if (!touches(state, parent->unknown[row], part))
            continue;
        place[front->rows - front->pivots] = row;
        unknown[front->rows++] = parent->unknown[row];
        front->cells += row < parent->cells;
        front->shared += row < parent->pivots;
    }
    front->unknown = unknown;
    front->place = place;
    return MRCM_OK;
}

/* Counts the entries of the matrix in a front's panel, and lists them unless `entries` is NULL. */
static int list_entries(const planner *state, const mrcm_front *front, mrcm_front_entry *entries)
{
    const mrcm_box_plan *plan = state->plan;
    mrcm_front_entry unlisted;
    int count = 0;
    for (int pivot = 0; pivot < front->pivots; pivot++) {
        const int cell = front->unknown[pivot];
        int at[3];
        locate(plan, cell, at);
        for (int side = 0; side < 6; side++) {
            const int axis = side / 2, neighbour = side % 2 ? cell + plan->stride[axis] : cell - plan->stride[axis];
            if (at[axis] == (side % 2 ? plan->size[axis] - 1 : 0) || state->position[neighbour] < pivot)
                continue;
            *(entries ? &entries[count] : &unlisted) =
                (mrcm_front_entry){plan->conductance[axis] + (side % 2 ? cell : neighbour),
                                   (size_t)state->position[neighbour] * front->width + pivot};
            count++;
        }
        MRCM_FOR_ENDS (end, &state->connections, cell) {
            const int row = state->position[state->connections.cell[end ^ 1]];
            if (row < pivot)
                continue;
            *(entries ? &entries[count] : &unlisted) =
                (mrcm_front_entry){plan->connection_input + end / 2, (size_t)row * front->width + pivot};
            count++;
        }
        for (int row = front->cells; row < front->rows; row++) {
            const border_row *border = &state->border[front->unknown[row] - plan->cell_count];
            const int place = mrcm_box_place(&border->reach, at);
            if (place < 0)
                continue;
            *(entries ? &entries[count] : &unlisted) =
                (mrcm_front_entry){border->input + place, (size_t)row * front->width + pivot};
            count++;
        }
    }
    return count;
}

static size_t update_size(const planner *state, const mrcm_front *front)
{
    return mrcm_triangle(round_up(front->rows - front->pivots, state->tile));
}

static size_t larger(size_t first, size_t second)
{
    return first > second ? first : second;
}

/* Plans `part` and appends its front. The updates form a stack, on which this one starts at `update`. */
static mrcm_status dissect(planner *state, mrcm_box part, const mrcm_front *parent, size_t update)
{
    mrcm_box_plan *plan = state->plan;
    const bool is_leaf = mrcm_volume(part.size) <= LEAF_CELLS;
    const int axis = choose_axis(state, &part), middle = part.size[axis] / 2;
    const mrcm_box halves[2] = {mrcm_box_layers(part, axis, 0, middle),
                                mrcm_box_layers(part, axis, middle + 1, part.size[axis] - middle - 1)};

    mrcm_front front = {.update = update};
    MRCM_TRY(list_rows(state, &front, list_pivots(state, &part, is_leaf ? -1 : axis), &part, parent));
    front.width = front.pivots <= state->tile ? front.pivots : round_up(front.pivots, state->tile);
    for (int row = 0; row < front.cells; row++)
        state->position[front.unknown[row]] = row;
    mrcm_front_entry *entries;
    MRCM_TAKE(&state->pool, entries, list_entries(state, &front, NULL), state->error);
    front.entry_count = list_entries(state, &front, entries);
    front.entries = entries;

    update += update_size(state, &front);
    state->update_end = larger(state->update_end, update);
    for (int half = 0; half < 2 && !is_leaf && halves[half].size[axis] > 0; half++) {
        MRCM_TRY(dissect(state, halves[half], &front, update));
        front.child[half] = &plan->fronts[plan->front_count - 1];
        update += update_size(state, front.child[half]);
    }

    /* The last tile of rows runs past the panel, into room that a later front will take. */
    front.panel = state->next_panel;
    state->panel_end = larger(state->panel_end, front.panel + (size_t)(front.rows + state->tile - 1) * front.width);
    state->next_panel += state->keeps_factor ? (size_t)front.rows * front.width : 0;
    plan->fronts[plan->front_count++] = front;
    return MRCM_OK;
}

static mrcm_status build(planner *state, mrcm_arena *scratch)
{
    mrcm_box_plan *plan = state->plan;
    const mrcm_border *border = &plan->border;
    const int own_rows = mrcm_border_rows(border);
    const int rows = MRCM_FIRST_OWN_ROW + own_rows;
    int *border_unknowns;
    MRCM_NEW(scratch, border_unknowns, rows, state->error);
    MRCM_NEW(scratch, state->border, rows, state->error);
    MRCM_NEW(scratch, state->position, plan->cell_count, state->error);
    MRCM_NEW(state->pool.arena, plan->fronts, plan->cell_count, state->error);
    MRCM_NEW(scratch, state->pivots, plan->cell_count, state->error);
    state->connections = (mrcm_connections){.count = border->connection_count, .cell = border->connected};
    MRCM_TRY(mrcm_connections_index(&state->connections, plan->cell_count, scratch, state->error));
    memset(state->position, -1, plan->cell_count * sizeof *state->position);
    for (int row = 0; row < rows; row++)
        border_unknowns[row] = plan->cell_count + row;
    state->keeps_factor = own_rows == 0;

    MRCM_TRY(lay_out_inputs(state));
    MRCM_TRY(dissect(state, state->whole, &(mrcm_front){.rows = rows, .unknown = border_unknowns}, 0));
    for (mrcm_front *front = plan->fronts; front < plan->fronts + plan->front_count; front++) {
        front->update += plan->input_end;
        front->panel += plan->input_end + state->update_end;
    }
    plan->work_size = plan->input_end + state->update_end + state->panel_end;
    return MRCM_OK;
}

mrcm_status mrcm_box_plan_init(mrcm_box_plan *plan, const int size[3], const mrcm_border *border, int tile,
                               mrcm_arena *arena, mrcm_error *error)
{
    *plan = (mrcm_box_plan){.size = {size[0], size[1], size[2]},
                            .stride = {1, size[0], size[0] * size[1]},
                            .cell_count = mrcm_volume(size),
                            .border = *border};
    planner state = {.plan = plan,
                     .whole = {.size = {size[0], size[1], size[2]}},
                     .pool = {.arena = arena},
                     .tile = tile,
                     .error = error};
    mrcm_arena scratch = {0};
    const mrcm_status status = build(&state, &scratch);
    mrcm_arena_release(&scratch);
    return status;
}
