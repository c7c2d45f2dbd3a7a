/* The kernel's code, compiled once for each width of vector. The including file defines LANES, TILE (a tile of
 * TILE x TILE vectors must fit the registers), TARGET (the functions' attributes) and KERNEL (the result's name). */
#include "flow/multiscale/subdomains/kernel.h"

#include <math.h>

typedef double vector __attribute__((vector_size(LANES * sizeof(double)), may_alias));

#define INLINE static inline __attribute__((always_inline)) TARGET
#define FOR_UNROLLED(index, first, end) _Pragma("GCC unroll 8") for (int(index) = (first); (index) < (end); (index)++)

/* The C library's memset is slow to start, and the empty statement keeps the compiler from calling it. */
INLINE void clear(vector *values, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        values[index] = (vector){0};
        __asm__("");
    }
}

INLINE vector gather(const double *values, const int *corner)
{
    vector result = {0};
    FOR_UNROLLED (lane, 0, LANES)
        result[lane] = values[corner[lane]];
    return result;
}

/* Loops over the first cells of a box's rows along x: `cell` in the box, and `offset` from its corner in the grid. */
#define FOR_ROWS(cell, offset, plan, grid, end)                                                                        \
    for (int z = 0; z < (end)[2]; z++)                                                                                 \
        for (int y = 0, (cell) = z * (plan)->stride[2], (offset) = z * (grid)->stride[2]; y < (end)[1];                \
             y++, (cell) += (plan)->stride[1], (offset) += (grid)->stride[1])

TARGET static void load_faces(const mrcm_batch *batch, const mrcm_darcy *darcy, int axis, const double *flux,
                              vector *work)
{
    const mrcm_box_plan *plan = batch->plan;
    const double *transmissibility = darcy->transmissibility[axis], *head = darcy->head[axis];
    vector *conductance = work + plan->conductance[axis], *source = work + plan->source;
    const int step = plan->stride[axis];
    int end[3] = {plan->size[0], plan->size[1], plan->size[2]};
    end[axis]--;
    FOR_ROWS (first, offset, plan, &darcy->model->grid, end) {
        for (int x = 0, cell = first; x < end[0]; x++, cell++) {
            conductance[cell] = gather(transmissibility + offset + x, batch->corner);
            if (!flux && !head)
                continue;
            vector carried = flux ? gather(flux + offset + x, batch->corner) : (vector){0};
            if (head)
                carried -= conductance[cell] * gather(head + offset + x, batch->corner);
            source[cell] += carried;
            source[cell + step] -= carried;
        }
    }
}

TARGET static void load(const mrcm_batch *batch, const mrcm_darcy *darcy, const mrcm_fluxes *fluxes, double *memory)
{
    const mrcm_box_plan *plan = batch->plan;
    vector *work = (vector *)memory;
    clear(work + plan->ground, plan->input_end - plan->ground);
    for (int axis = 0; axis < 3; axis++)
        load_faces(batch, darcy, axis, fluxes ? fluxes->face[axis] : NULL, work);
}

INLINE void assemble_panel(const mrcm_front *front, vector *work)
{
    vector *panel = work + front->panel;
    const size_t width = front->width;
    clear(panel, (front->rows + TILE - 1) * width);
    for (const mrcm_front_entry *entry = front->entries; entry < front->entries + front->entry_count; entry++)
        panel[entry->to] += work[entry->from];
    for (int half = 0; half < 2 && front->child[half]; half++) {
        const mrcm_front *child = front->child[half];
        const int *place = child->place, shared = child->shared, rows = child->rows - child->pivots;
        const vector *from = work + child->update;
        for (int row = 0; row < rows; from += ++row) {
            vector *to = panel + place[row] * width;
            for (int column = 0; column < (row < shared ? row : shared); column++)
                to[place[column]] += from[column];
        }
    }
}

/* Adds to `sum` the products of a tile of the panel's rows with another, over the first `depth` columns. */
INLINE void multiply_tiles(const vector *left, const vector *right, size_t width, int depth, bool lower_only,
                           vector sum[TILE][TILE])
{
    for (int pivot = 0; pivot < depth; pivot++)
        FOR_UNROLLED (row, 0, TILE)
            FOR_UNROLLED (column, 0, TILE)
                if (!lower_only || column <= row)
                    sum[row][column] += left[row * width + pivot] * right[column * width + pivot];
}

/* Brings the tile of columns from `first` up to date with the columns before it. */
INLINE void catch_up(const mrcm_front *front, vector *panel, int first)
{
    const size_t width = front->width;
    for (int top = first; top < front->rows; top += TILE) {
        vector sum[TILE][TILE], *tile = panel + top * width + first;
        FOR_UNROLLED (row, 0, TILE)
            FOR_UNROLLED (column, 0, TILE)
                sum[row][column] = tile[row * width + column];
        multiply_tiles(panel + top * width, panel + first * width, width, first, false, sum);
        FOR_UNROLLED (row, 0, TILE)
            FOR_UNROLLED (column, 0, TILE)
                tile[row * width + column] = sum[row][column];
    }
}

INLINE vector inverse_root(vector pivot)
{
    vector root = {0};
#pragma omp simd
    for (int lane = 0; lane < LANES; lane++)
        root[lane] = sqrt(pivot[lane]);
    const __typeof__(pivot > 0.0) conducts = pivot > 0.0;
    return (vector)((__typeof__(conducts))(1.0 / root) & conducts);
}

/* Factors `count` columns from `first`. A pivot is the sum of its cell's conductances, as in the method of Grassmann,
 * Taksar and Heyman: nothing is subtracted, so no contrast costs a digit, and a singular pivot is exactly zero. */
INLINE void factor_columns(const mrcm_front *front, vector *panel, int first, const int count)
{
    const size_t width = front->width;
    vector *corner = panel + first * width + first, *below = corner + count * width;
    vector outward[TILE] = {{0}}, factor[TILE][TILE] = {{{0}}};
    for (const vector *row = below; row <= panel + (front->cells + MRCM_GROUND_ROW) * width + first; row += width)
        FOR_UNROLLED (column, 0, count)
            outward[column] += row[column];
    FOR_UNROLLED (row, 1, count)
        FOR_UNROLLED (column, 0, row)
            factor[row][column] = corner[row * width + column];

    FOR_UNROLLED (column, 0, count) {
        vector pivot = outward[column];
        FOR_UNROLLED (row, column + 1, count)
            pivot += factor[row][column];
        const vector scale = corner[column * width + column] = factor[column][column] = inverse_root(pivot);
        FOR_UNROLLED (row, column + 1, count) {
            corner[row * width + column] = factor[row][column] *= scale;
            outward[row] += outward[column] * scale * factor[row][column];
            FOR_UNROLLED (later, column + 1, row)
                factor[row][later] += factor[row][column] * factor[later][column];
        }
    }

    for (vector *row = below; row < panel + front->rows * width; row += width) {
        vector solved[TILE];
        FOR_UNROLLED (column, 0, count) {
            solved[column] = row[column];
            FOR_UNROLLED (earlier, 0, column)
                solved[column] += solved[earlier] * factor[column][earlier];
            row[column] = solved[column] *= factor[column][column];
        }
    }
}

INLINE void factor_panel(const mrcm_front *front, vector *panel)
{
    for (int first = 0; first < front->pivots; first += TILE) {
        const int left = front->pivots - first;
        if (first > 0)
            catch_up(front, panel, first);
        FOR_UNROLLED (count, 1, TILE + 1) /* so that each count is compiled apart */
            if (count == (left < TILE ? left : TILE))
                factor_columns(front, panel, first, count);
    }
}

INLINE void write_update_tile(const mrcm_front *front, vector *work, int top, int left, const bool on_diagonal)
{
    const size_t width = front->width;
    const vector *rows = work + front->panel + front->pivots * width;
    vector sum[TILE][TILE] = {{{0}}}, *to = work + front->update + mrcm_triangle(top) + left;
    multiply_tiles(rows + top * width, rows + left * width, width, front->pivots, on_diagonal, sum);
    FOR_UNROLLED (row, 0, TILE) {
        FOR_UNROLLED (column, 0, TILE)
            if (!on_diagonal || column <= row)
                to[column] = sum[row][column];
        to += top + row + 1;
    }
}

INLINE void form_update(const mrcm_front *front, vector *work)
{
    for (int top = 0; top < front->rows - front->pivots; top += TILE) {
        for (int left = 0; left < top; left += TILE)
            write_update_tile(front, work, top, left, false);
        write_update_tile(front, work, top, top, true);
    }
    for (int half = 0; half < 2 && front->child[half]; half++) {
        const mrcm_front *child = front->child[half];
        const int *place = child->place, shared = child->shared, rows = child->rows - child->pivots;
        for (int row = shared; row < rows; row++) {
            const vector *from = work + child->update + mrcm_triangle(row);
            vector *to = work + front->update + mrcm_triangle(place[row] - front->pivots) - front->pivots;
            for (int column = shared; column <= row; column++)
                to[place[column]] += from[column];
        }
    }
}

TARGET static void eliminate(const mrcm_box_plan *plan, double *memory)
{
    vector *work = (vector *)memory;
    for (int index = 0; index < plan->front_count; index++) {
        const mrcm_front front = plan->fronts[index]; /* a copy, which no store to `work` can change */
        assemble_panel(&front, work);
        factor_panel(&front, work + front.panel);
        form_update(&front, work);
    }
}

TARGET static void substitute(const mrcm_box_plan *plan, double *memory)
{
    vector *work = (vector *)memory, *pressure = work + plan->pressure;
    for (int index = plan->front_count - 1; index >= 0; index--) {
        const mrcm_front front = plan->fronts[index];
        const size_t width = front.width;
        vector *panel = work + front.panel, *sum = panel + (front.cells + MRCM_SOURCE_ROW) * width;
        for (int row = front.cells - 1; row >= 0; row--) {
            const vector *factor = panel + row * width;
            if (row < front.pivots)
                pressure[front.unknown[row]] = sum[row] * factor[row];
            const vector known = pressure[front.unknown[row]];
            for (int column = 0; column < (row < front.pivots ? row : front.pivots); column++)
                sum[column] += factor[column] * known;
        }
    }
}

INLINE void scatter(vector values, const mrcm_batch *batch, double *to)
{
    FOR_UNROLLED (lane, 0, LANES)
        if (lane < batch->count)
            to[batch->corner[lane]] = values[lane];
}

TARGET static void store(const mrcm_batch *batch, const mrcm_darcy *darcy, const double *memory, mrcm_fluxes *fluxes,
                         double *grid_pressure)
{
    const mrcm_box_plan *plan = batch->plan;
    const mrcm_grid *grid = &darcy->model->grid;
    const vector *work = (const vector *)memory, *pressure = work + plan->pressure;
    if (grid_pressure)
        FOR_ROWS (first, offset, plan, grid, plan->size)
            for (int x = 0; x < plan->size[0]; x++)
                scatter(pressure[first + x], batch, grid_pressure + offset + x);
    for (int axis = 0; axis < 3; axis++) {
        const vector *conductance = work + plan->conductance[axis];
        const double *head = darcy->head[axis];
        const int step = plan->stride[axis];
        int end[3] = {plan->size[0], plan->size[1], plan->size[2]};
        end[axis]--;
        FOR_ROWS (first, offset, plan, grid, end) {
            for (int x = 0, cell = first; x < end[0]; x++, cell++) {
                vector drop = pressure[cell] - pressure[cell + step];
                if (head)
                    drop += gather(head + offset + x, batch->corner);
                scatter(conductance[cell] * drop, batch, fluxes->face[axis] + offset + x);
            }
        }
    }
}

const mrcm_kernel KERNEL = {LANES, TILE, load, eliminate, substitute, store};
