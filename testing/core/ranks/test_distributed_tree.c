/* Interface systems with a known solution, on teams of many shapes. The program runs on twelve ranks. */
#include "parts.h"

#include "flow/multiscale/interfaces/tree.h"

enum { SPAN = 2, MOST_UNKNOWNS = 8192 };

typedef struct problem {
    participant own;
    mrcm_teams teams;
    mrcm_arena arena;
    mrcm_tree tree;
    mrcm_tree_unknown unknowns[MOST_UNKNOWNS];
    int count;
} problem;

/* Up to a dozen unknowns of either sign between neighbouring subdomains, and a well through each column of them. */
static void list_unknowns(problem *system, const int size[3])
{
    uint64_t seed = 1;
    MRCM_FOR_BOX (at, size) {
        for (int axis = 0; axis < 3; axis++) {
            mrcm_box reach = {{at[0], at[1], at[2]}, {1, 1, 1}};
            reach.size[axis] = 2;
            for (int left = (int)(13 * random_uniform(&seed)); left > 0 && at[axis] + 1 < size[axis]; left--)
                system->unknowns[system->count++] = (mrcm_tree_unknown){reach, random_uniform(&seed) < 0.4};
        }
        if (at[2] == 0)
            system->unknowns[system->count++] = (mrcm_tree_unknown){{{at[0], at[1], 0}, {1, 1, size[2]}}, false};
    }
}

/* Returns false on a rank that has no part. */
static bool set_up(problem *system, const int parts[3])
{
    *system = (problem){.own = start_part(mrcm_volume(parts))};
    if (!system->own.ranks)
        return false;
    mrcm_tree_shape shape = {.ranks = system->own.ranks, .teams = &system->teams, .span = SPAN};
    for (int axis = 0, rank = world_rank(); axis < 3; rank /= parts[axis++]) {
        shape.parts[axis] = parts[axis];
        shape.own = mrcm_box_layers(shape.own, axis, rank % parts[axis] * SPAN, SPAN);
    }
    list_unknowns(system, (int[]){SPAN * parts[0], SPAN * parts[1], SPAN * parts[2]});
    assert_ok(mrcm_teams_init(&system->teams, shape.ranks, parts, &error));
    assert_ok(mrcm_tree_init(&system->tree, &shape, system->count, system->unknowns, 1, &system->arena, &error));
    return true;
}

static void tear_down(problem *system)
{
    mrcm_arena_release(&system->arena);
    mrcm_teams_release(&system->teams);
    end_part(&system->own);
}

/* The solution is the sine of each unknown's number. */
static void fill_leaves(const problem *system, double diagonal)
{
    uint64_t seed = world_rank();
    for (int index = 0; index < SPAN * SPAN * SPAN; index++) {
        const mrcm_tree_node *leaf = system->tree.leaves[index];
        for (int row = 0; row < leaf->rest; row++) {
            *mrcm_leaf_entry(leaf, row, row) = system->unknowns[leaf->unknown[row]].negative ? -diagonal : diagonal;
            for (int column = 0; column < row; column++)
                *mrcm_leaf_entry(leaf, row, column) = random_uniform(&seed) - 0.5;
        }
        for (int row = 0; row < leaf->rest; row++) {
            double *side = mrcm_leaf_entry(leaf, leaf->rest, row);
            *side = 0.0;
            for (int column = 0; column < leaf->rest; column++)
                *side += *mrcm_leaf_entry(leaf, row, column) * sin(leaf->unknown[column]);
        }
    }
}

static void assert_solved(const problem *system)
{
    double solution[MOST_UNKNOWNS] = {0};
    fill_leaves(system, 8.0);
    assert_ok(mrcm_tree_solve(&system->tree, solution, &error));
    for (int index = 0; index < SPAN * SPAN * SPAN; index++) {
        const mrcm_tree_node *leaf = system->tree.leaves[index];
        for (int row = 0; row < leaf->rest; row++)
            assert_near(solution[leaf->unknown[row]], sin(leaf->unknown[row]), 1e-13);
    }
}

static void teams_of_any_shape_find_the_solution(void **state)
{
    (void)state;
    static problem system;
    const int shapes[][3] = {{2, 1, 1}, {1, 1, 3}, {1, 5, 1}, {2, 2, 2}, {3, 3, 1}, {11, 1, 1}, {2, 3, 2}};
    for (size_t index = 0; index < sizeof shapes / sizeof *shapes; index++) {
        if (set_up(&system, shapes[index]))
            assert_solved(&system);
        tear_down(&system);
    }
}

/* The last rank spoils an unknown that it shares, so only one team's front fails. */
static void one_singular_front_fails_all_ranks_once(void **state)
{
    (void)state;
    static problem system;
    double solution[MOST_UNKNOWNS];
    if (!set_up(&system, (int[]){3, 2, 2}))
        stop_test("rank %d has no part", world_rank());
    fill_leaves(&system, 8.0);
    const mrcm_tree_node *leaf = system.tree.leaves[0];
    for (int row = 0; row < leaf->rest && world_rank() == 11; row++) {
        const mrcm_box *reach = &system.unknowns[leaf->unknown[row]].reach;
        if (reach->start[0] < 2 * SPAN)
            *mrcm_leaf_entry(leaf, row, row) *= -100.0;
    }
    mrcm_error failure;
    assert_int_equal(mrcm_tree_solve(&system.tree, solution, &failure), MRCM_NOT_CONVERGED);
    assert_solved(&system);
    tear_down(&system);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(teams_of_any_shape_find_the_solution),
        cmocka_unit_test(one_singular_front_fails_all_ranks_once),
    };
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
