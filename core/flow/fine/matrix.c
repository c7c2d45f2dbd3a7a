#include "flow/fine/matrix.h"

#include <string.h>

/* Between a well's unknown and a cell's. */
typedef struct perforation {
    int well, cell;
    double conductance, head;
} perforation;

/* Adds a conductance from one unknown to another, with a head that drives fluid that way. Only counts while the matrix
 * has no values. */
static void add_half(mrcm_matrix *matrix, int from, int to, double conductance, double head)
{
    const int row = from - matrix->first;
    if (row < 0 || row >= matrix->size)
        return;
    const int start = matrix->row_start[row], place = start + matrix->row_length[row]++;
    if (!matrix->value)
        return;
    matrix->column[place] = to;
    matrix->value[place] = -conductance;
    matrix->value[start] += conductance;
    matrix->right_side[row] -= conductance * head;
}

static void connect(mrcm_matrix *matrix, int from, int to, double conductance, double head)
{
    add_half(matrix, from, to, conductance, head);
    add_half(matrix, to, from, conductance, -head);
}

/* Two cells may be connected twice, but neither CHOLMOD nor hypre takes an entry twice. */
static void merge_last_entry(mrcm_matrix *matrix, int unknown)
{
    const int row = unknown - matrix->first;
    if (!matrix->value || row < 0 || row >= matrix->size)
        return;
    const int last = matrix->row_start[row] + matrix->row_length[row] - 1;
    int entry = matrix->row_start[row];
    while (matrix->column[entry] != matrix->column[last])
        entry++;
    if (entry < last) {
        matrix->value[entry] += matrix->value[last];
        matrix->row_length[row]--;
    }
}

/* A well's row needs its perforations on every rank. */
static mrcm_status connect_wells(mrcm_matrix *matrix, const mrcm_darcy *darcy, mrcm_arena *scratch, mrcm_error *error)
{
    perforation *own;
    int count = 0;
    MRCM_NEW(scratch, own, darcy->link_count, error);
    for (const mrcm_link *link = darcy->links; link < darcy->links + darcy->link_count; link++)
        if (link->well >= 0)
            own[count++] =
                (perforation){matrix->first_well + link->well, matrix->number[link->cell],
                              mrcm_darcy_has_bore(darcy, link->well) ? link->conductance : 0.0, link->pressure};
    mrcm_gathered gathered;
    MRCM_TRY(mrcm_ranks_gather(matrix->ranks, own, count, sizeof *own, scratch, &gathered, error));
    const perforation *all = gathered.items;
    for (int index = 0; index < gathered.count; index++)
        connect(matrix, all[index].well, all[index].cell, all[index].conductance, all[index].head);
    return MRCM_OK;
}

static mrcm_status connect_all(mrcm_matrix *matrix, const mrcm_darcy *darcy, mrcm_error *error)
{
    const mrcm_grid *grid = &darcy->model->grid;
    for (int row = 0; row < matrix->size; row++)
        matrix->row_length[row] = 1;
    int cell = 0;
    MRCM_FOR_BOX (at, grid->cells) {
        for (int axis = 0; axis < 3; axis++)
            if (at[axis] + 1 < grid->cells[axis] && mrcm_model_is_open(darcy->model, axis, cell))
                connect(matrix, matrix->number[cell], matrix->number[cell + grid->stride[axis]],
                        darcy->transmissibility[axis][cell], mrcm_darcy_head(darcy, axis, cell));
        cell++;
    }
    const mrcm_connections *connections = &darcy->model->connections;
    for (int index = 0; index < connections->count; index++) {
        const int from = matrix->number[connections->cell[2 * index]];
        const int to = matrix->number[connections->cell[2 * index + 1]];
        connect(matrix, from, to, darcy->connection_transmissibility[index], darcy->connection_head[index]);
        merge_last_entry(matrix, from);
        merge_last_entry(matrix, to);
    }
    mrcm_arena scratch = {0};
    const mrcm_status status = connect_wells(matrix, darcy, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}

static bool has_well_rows(const mrcm_matrix *matrix)
{
    return mrcm_rank(matrix->ranks) == mrcm_rank_count(matrix->ranks) - 1;
}

static mrcm_status number_unknowns(mrcm_matrix *matrix, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    int count = matrix->size = mrcm_volume(grid->own.size) + (has_well_rows(matrix) ? model->wells->count : 0);
    MRCM_TRY(mrcm_ranks_count_off(grid->ranks, &count, &matrix->first, error));
    matrix->first_well = count - model->wells->count;
    MRCM_NEW(arena, matrix->number, grid->cell_count, error);
    int next = matrix->first;
    MRCM_FOR_OWN (run, grid, 0, grid->cell_count)
        for (int cell = run.first; cell < run.end; cell++)
            matrix->number[cell] = next++;
    return mrcm_grid_exchange_integers(grid, matrix->number, error);
}

mrcm_status mrcm_matrix_init(mrcm_matrix *matrix, const mrcm_darcy *darcy, mrcm_arena *arena, mrcm_error *error)
{
    *matrix = (mrcm_matrix){.ranks = darcy->model->grid.ranks};
    MRCM_TRY(number_unknowns(matrix, darcy->model, arena, error));
    const int size = matrix->size;
    MRCM_NEW(arena, matrix->row_start, size + 1, error);
    MRCM_NEW(arena, matrix->row_length, size, error);
    MRCM_NEW(arena, matrix->right_side, size, error);
    MRCM_NEW(arena, matrix->ground, size, error);
    MRCM_TRY(connect_all(matrix, darcy, error));
    for (int row = 0; row < size; row++)
        matrix->row_start[row + 1] = matrix->row_start[row] + matrix->row_length[row];
    MRCM_NEW(arena, matrix->column, matrix->row_start[size], error);
    MRCM_NEW(arena, matrix->value, matrix->row_start[size], error);
    return MRCM_OK;
}

static void add_storage(mrcm_matrix *matrix, const mrcm_darcy *darcy)
{
    int row = 0;
    MRCM_FOR_OWN (run, &darcy->model->grid, 0, darcy->model->grid.cell_count) {
        for (int cell = run.first; cell < run.end; cell++, row++) {
            matrix->value[matrix->row_start[row]] += darcy->storage[cell];
            matrix->ground[row] += darcy->storage[cell];
            matrix->right_side[row] += darcy->release[cell];
        }
    }
}

mrcm_status mrcm_matrix_assemble(mrcm_matrix *matrix, const mrcm_darcy *darcy, mrcm_error *error)
{
    for (int row = 0; row < matrix->size; row++) {
        const int well = matrix->first + row - matrix->first_well;
        matrix->column[matrix->row_start[row]] = matrix->first + row;
        matrix->value[matrix->row_start[row]] = matrix->ground[row] = 0.0;
        matrix->right_side[row] = mrcm_darcy_has_bore(darcy, well) ? darcy->drive.value[MRCM_SIDES + well] : 0.0;
    }
    MRCM_TRY(connect_all(matrix, darcy, error));
    for (const mrcm_link *link = darcy->links; link < darcy->links + darcy->link_count; link++) {
        if (mrcm_darcy_has_bore(darcy, link->well))
            continue;
        const int row = matrix->number[link->cell] - matrix->first;
        matrix->value[matrix->row_start[row]] += link->conductance;
        matrix->ground[row] += link->conductance;
        matrix->right_side[row] += link->rate + link->conductance * link->pressure;
    }
    if (darcy->storage)
        add_storage(matrix, darcy);
    /* Inactive cells, and wells with no unknown, get the equation p = 0. */
    for (int row = 0; row < matrix->size; row++)
        if (matrix->value[matrix->row_start[row]] == 0.0)
            matrix->value[matrix->row_start[row]] = matrix->ground[row] = 1.0;
    return MRCM_OK;
}

mrcm_status mrcm_matrix_unpack(const mrcm_matrix *matrix, const mrcm_model *model, const double *unknowns,
                               mrcm_solution *solution, mrcm_error *error)
{
    MRCM_FOR_OWN (run, &model->grid, 0, model->grid.cell_count) {
        memcpy(solution->pressure + run.first, unknowns, (run.end - run.first) * sizeof *unknowns);
        unknowns += run.end - run.first;
    }
    const size_t well_bytes = model->wells->count * sizeof *unknowns;
    if (has_well_rows(matrix))
        memcpy(solution->bore, unknowns, well_bytes);
    MRCM_TRY(mrcm_ranks_share(matrix->ranks, has_well_rows(matrix), solution->bore, well_bytes, error));
    return mrcm_grid_exchange(&model->grid, solution->pressure, error);
}
