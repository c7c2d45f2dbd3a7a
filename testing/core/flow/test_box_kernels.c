/* Each vector kernel that this processor can run, against LAPACK on the dense matrix. */
#include "flow/multiscale/multiscale.h"
#include "support/flows.h"

#include <lapacke.h>
#include <stdlib.h>

typedef struct dense_system {
    int cells, rows;
    double *matrix, *border; /* by columns: cells x cells, and cells x rows */
} dense_system;

static double *border_input(const mrcm_task *task, int lane, int row, int cell)
{
    const mrcm_box_plan *plan = task->batch->plan;
    if (row < MRCM_FIRST_OWN_ROW)
        return mrcm_task_lane(task, (row == MRCM_GROUND_ROW ? plan->ground : plan->source) + cell, lane);
    if (row >= plan->first_junction_row) {
        const int junction = row - plan->first_junction_row;
        const mrcm_box one = mrcm_box_cell(plan->size, cell);
        return mrcm_boxes_meet(&plan->border.junction_reach[junction], &one)
                   ? mrcm_task_lane(task, mrcm_junction_input(plan, junction, cell), lane)
                   : NULL;
    }
    int side = 5;
    while (row < plan->first_side_row[side])
        side--;
    const int faces = plan->cell_count / plan->size[side / 2], index = row - plan->first_side_row[side];
    for (int face = 0; face < faces; face++)
        if (plan->side_cells[side][face] == cell && (!plan->border.by_face || face == index))
            return mrcm_task_lane(task, plan->side_input[side] + (plan->border.by_face ? 0 : index * faces) + face,
                                  lane);
    return NULL;
}

static void connect(dense_system *dense, int first, int second, double *input, uint64_t *seed)
{
    const int cells = dense->cells;
    *input = exp(4 * random_uniform(seed));
    dense->matrix[first < second ? first * cells + second : second * cells + first] -= *input;
    dense->matrix[first * cells + first] += *input;
    dense->matrix[second * cells + second] += *input;
}

/* Puts the same random network into a lane and into a dense system. */
static dense_system fill_lane(const mrcm_task *task, int lane, uint64_t *seed)
{
    const mrcm_box_plan *plan = task->batch->plan;
    const int cells = plan->cell_count, rows = plan->first_junction_row + plan->border.junction_rows;
    dense_system dense = {cells, rows, calloc((size_t)cells * (cells + 2 * rows), sizeof(double)), NULL};
    dense.border = dense.matrix + cells * cells;
    for (int cell = 0; cell < cells; cell++) {
        for (int axis = 0; axis < 3; axis++)
            if (cell / plan->stride[axis] % plan->size[axis] + 1 < plan->size[axis])
                connect(&dense, cell, cell + plan->stride[axis],
                        mrcm_task_lane(task, plan->conductance[axis] + cell, lane), seed);
        for (int row = 0; row < rows; row++) {
            double *input = border_input(task, lane, row, cell);
            if (input)
                dense.border[row * cells + cell] = *input = random_uniform(seed) - (row == MRCM_GROUND_ROW ? 0.0 : 0.5);
        }
        dense.matrix[cell * cells + cell] += dense.border[MRCM_GROUND_ROW * cells + cell];
    }
    for (int index = 0; index < plan->border.connection_count; index++)
        connect(&dense, plan->border.connected[2 * index], plan->border.connected[2 * index + 1],
                mrcm_task_lane(task, plan->connection_input + index, lane), seed);
    return dense;
}

static void check_lane(const mrcm_task *task, int lane, dense_system dense)
{
    const mrcm_box_plan *plan = task->batch->plan;
    const int cells = dense.cells;
    double *solved = memcpy(dense.border + cells * dense.rows, dense.border, sizeof(double) * cells * dense.rows);
    assert_int_equal(LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', cells, dense.rows, dense.matrix, cells, solved, cells), 0);
    for (int cell = 0; cell < cells && dense.rows == MRCM_FIRST_OWN_ROW; cell++)
        assert_near(*mrcm_task_lane(task, plan->pressure + cell, lane), solved[MRCM_SOURCE_ROW * cells + cell], 1e-11);
    for (int row = 0; row < dense.rows; row++) {
        for (int column = 0; column <= row; column++) {
            double product = 0.0;
            for (int cell = 0; cell < cells; cell++)
                product += dense.border[row * cells + cell] * solved[column * cells + cell];
            const size_t entry = plan->fronts[plan->front_count - 1].update + mrcm_triangle(row) + column;
            assert_near(*mrcm_task_lane(task, entry, lane), product, 1e-10);
        }
    }
    free(dense.matrix);
}

static void check_box(const mrcm_kernel *kernel, const int size[3], mrcm_border border, uint64_t *seed)
{
    mrcm_arena arena = {0};
    mrcm_box_plan plan;
    assert_ok(mrcm_box_plan_init(&plan, size, &border, kernel->tile, &arena, &error));
    double *work = mrcm_allocate(&arena, plan.work_size * kernel->lanes, sizeof *work, NULL);
    const mrcm_task task = {&(mrcm_batch){.plan = &plan}, kernel, work, NULL};
    dense_system dense[MRCM_MAX_LANES];
    const int lanes = kernel->lanes;
    for (int lane = 0; lane < lanes; lane++)
        dense[lane] = fill_lane(&task, lane, seed);
    kernel->eliminate(&plan, work);
    if (plan.first_junction_row + border.junction_rows == MRCM_FIRST_OWN_ROW)
        kernel->substitute(&plan, work);
    for (int lane = 0; lane < lanes; lane++)
        check_lane(&task, lane, dense[lane]);
    mrcm_arena_release(&arena);
}

static void kernels_match_dense_algebra(void **state)
{
    (void)state;
    static const int sizes[][3] = {{1, 1, 1}, {7, 1, 1}, {2, 2, 2}, {11, 9, 1}, {1, 13, 5}, {5, 4, 6}};
    uint64_t seed = 1;
    for (int lanes = 2; lanes <= MRCM_MAX_LANES; lanes *= 2) {
        for (const int(*size)[3] = sizes; size < sizes + sizeof sizes / sizeof *sizes; size++) {
            const int x = (*size)[0], y = (*size)[1], z = (*size)[2];
            const int cells = x * y * z;
            mrcm_box reach[2] = {{.size = {x, y, z}}, mrcm_box_cell(*size, cells / 2)};
            int connected[2 * 60];
            for (int end = 0; end < 2 * 60; end += 2) {
                connected[end] = (int)(random_uniform(&seed) * cells);
                connected[end + 1] = (connected[end] + 1 + (int)(random_uniform(&seed) * (cells - 1))) % cells;
            }
            for (int count = 0; count <= (cells > 1 ? 60 : 0); count += count ? 55 : 5) {
                const mrcm_kernel *kernel = mrcm_kernel_for(lanes);
                check_box(kernel, *size, (mrcm_border){{0}, false, 0, count, NULL, connected, NULL}, &seed);
                check_box(kernel, *size, (mrcm_border){{3, 0, 2}, false, 2, count, reach, connected, NULL}, &seed);
                check_box(kernel, *size, (mrcm_border){{y * z, x * z, 0}, true, 0, count, NULL, connected, NULL},
                          &seed);
            }
        }
    }
}

/* Below the flow solver, which would mend an imbalance and so hide it. */
static void every_kernel_gives_the_same_balanced_flux(void **state)
{
    (void)state;
    for (int seed = 0; seed < 40; seed++) {
        flow_case problem =
            random_flow_case((flow_recipe){4000 + seed, 2 + seed % 2, 1e4, seed % 3 ? 0.0 : 0.3, false});
        mrcm_options *options =
            options_with("%s; FlowInformed = 0; PressureSpace = %s; Downscaling = %s", problem.subdomains,
                         seed % 5 < 2 ? "Physics" : "Constant", seed % 7 < 3 ? "Mean" : "Stitch");
        mrcm_arena arena = {0};
        mrcm_darcy darcy;
        mrcm_solution solutions[3];
        assert_ok(mrcm_darcy_init(&darcy, problem.model, 1, &arena, &error));
        assert_ok(mrcm_darcy_update(&darcy, problem.saturation, 0.0, &error));
        for (int index = 0; index < 3; index++) {
            mrcm_multiscale method = {0};
            assert_ok(mrcm_solution_init(&solutions[index], problem.model, &arena, &error));
            assert_ok(mrcm_multiscale_init(&method, &darcy, options, mrcm_kernel_for(2 << index), &error));
            mrcm_spaces_refresh(&method.spaces, true);
            assert_ok(mrcm_multiscale_solve(&method, &solutions[index], &(mrcm_stopwatch){0}, &error));
            assert_at_most(largest_imbalance(problem.model, &solutions[index].fluxes), 1e-9);
            assert_at_most(largest_flux_difference(problem.model, &solutions[index].fluxes, &solutions[0].fluxes),
                           1e-8);
            mrcm_arena_release(&method.arena);
        }
        mrcm_arena_release(&arena);
        mrcm_options_destroy(options);
        release_flow_case(&problem);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kernels_match_dense_algebra),
        cmocka_unit_test(every_kernel_gives_the_same_balanced_flux),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
