/* Geometry from corners, against values worked out by hand. */
#include "support/saved_runs.h"

enum { MOST_CELLS = 64, MOST_PAIRS = 400 };

/* Moves a corner, which starts at its place in a grid of unit cubes. `at` is its cell. */
typedef void shaper(const int at[3], double point[3]);

static watcher seen;
static long long pair_count, from[MOST_PAIRS], to[MOST_PAIRS];
static double transmissibility[MOST_PAIRS];

/* Of permeability 1 and porosity 0.5, with its pairs listed above. */
static mrcm_rock *shaped(int nx, int ny, int nz, shaper *shape)
{
    double corners[MOST_CELLS][8][3], permeability[MOST_CELLS], porosity[MOST_CELLS];
    for (int cell = 0; cell < nx * ny * nz; cell++) {
        const int at[3] = {cell % nx, cell / nx % ny, cell / nx / ny};
        for (int corner = 0; corner < 8; corner++) {
            for (int axis = 0; axis < 3; axis++)
                corners[cell][corner][axis] = at[axis] + (corner >> axis & 1);
            shape(at, corners[cell][corner]);
        }
        permeability[cell] = 1.0;
        porosity[cell] = 0.5;
    }
    mrcm_rock *rock;
    seen = (watcher){0};
    const mrcm_monitor monitor = watch(&seen);
    assert_ok(mrcm_rock_create((int[]){nx, ny, nz}, (double[]){1, 1, 1}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, permeability, 1, &error));
    assert_ok(mrcm_rock_set_porosity(rock, porosity, &error));
    assert_ok(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_CORNERS, corners[0][0], &error));
    assert_ok(mrcm_rock_derive_geometry(rock, &monitor, &error));
    assert_ok(mrcm_rock_transmissibilities(rock, &pair_count, NULL, NULL, NULL, &error));
    assert_in_range(pair_count, 0, MOST_PAIRS);
    assert_ok(mrcm_rock_transmissibilities(rock, &pair_count, from, to, transmissibility, &error));
    return rock;
}

static double between(int first, int second)
{
    for (int pair = 0; pair < pair_count; pair++)
        if (from[pair] == first && to[pair] == second)
            return transmissibility[pair];
    return 0.0;
}

static int turn;

/* Cells of 2 x 3 x 5 with a throw of half a cell after the first column, in each of the 48 ways to lay them along the
 * axes. */
static void turned(const int at[3], double point[3])
{
    const double own[3] = {2 * point[0], 3 * point[1], 5 * point[2] + (at[0] > 0 ? 2.5 : 0.0)};
    for (int axis = 0; axis < 3; axis++)
        point[(turn / 8 + (turn < 24 ? axis : 3 - axis)) % 3] = 1e6 + (turn >> axis & 1 ? -own[axis] : own[axis]);
}

static void any_direction_and_handedness_gives_the_same(void **state)
{
    (void)state;
    for (turn = 0; turn < 48; turn++) {
        mrcm_rock *rock = shaped(3, 2, 2, turned);
        assert_string_equal(seen.warning, "");
        assert_int_equal(pair_count, 8 + 6 + 6 + 2);
        assert_near(between(1, 2), 15.0 / 2, 1e-9);
        assert_near(between(0, 3), 10.0 / 3, 1e-9);
        assert_near(between(0, 6), 6.0 / 5, 1e-9);
        assert_near(between(0, 1), 7.5 / 2, 1e-9);
        assert_near(between(1, 6), 7.5 / 2, 1e-9);
        assert_near(mrcm_rock_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, NULL)[7], 15.0, 1e-9);
        double spacing[3];
        mrcm_rock_get_grid(rock, NULL, spacing, NULL);
        assert_at_most(largest_difference(spacing, (double[]){2, 3, 5}, 3), 1e-9);
        mrcm_rock_destroy(rock);
    }
}

/* The second column rises by 1 at y = 0, and falls by 1 at y = 1. */
static void scissors(const int at[3], double point[3])
{
    point[2] += at[0] * (1.0 - 2.0 * point[1]);
}

/* The throw t is uniform in [-1, 1], and cells d layers apart share 1 - |t - d|: a half, or a quarter. */
static void edges_that_cross_share_their_true_area(void **state)
{
    (void)state;
    mrcm_rock *rock = shaped(2, 1, 3, scissors);
    assert_near(between(2, 3), 0.5, 1e-14);
    assert_near(between(1, 2), 0.25, 1e-14);
    assert_near(between(2, 5), 0.25, 1e-14);
    assert_near(between(0, 5) + between(1, 4), 0.0, 0.0);
    assert_near(mrcm_rock_geometry(rock, MRCM_GEOMETRY_DEPTH, NULL)[3], -1.5, 1e-14);
    mrcm_rock_destroy(rock);
}

/* Inner corners of a cube of side 4 go anywhere nearby, so that no face is flat. */
static void jumbled(const int at[3], double point[3])
{
    (void)at;
    uint64_t seed = (uint64_t)(point[0] + 5 * point[1] + 25 * point[2]);
    for (int axis = 0; axis < 3; axis++)
        point[axis] += point[axis] > 0 && point[axis] < 4 ? 0.4 * (random_uniform(&seed) - 0.5) : 0.0;
}

/* One corner of the top is 1 higher, which adds a quarter. */
static void warped(const int at[3], double point[3])
{
    (void)at;
    point[2] += point[0] * point[1] * point[2];
}

static void warped_cells_have_their_exact_volume(void **state)
{
    (void)state;
    mrcm_rock *rock = shaped(4, 4, 4, jumbled);
    double sum = 0.0;
    for (int cell = 0; cell < 64; cell++)
        sum += mrcm_rock_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, NULL)[cell];
    assert_near(sum, 32.0, 1e-12);
    assert_int_equal(pair_count, 3 * 48);
    mrcm_rock_destroy(rock);
    rock = shaped(1, 1, 1, warped);
    assert_near(mrcm_rock_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, NULL)[0], 0.625, 1e-14);
    mrcm_rock_destroy(rock);
}

/* The third cell runs backwards, and the fourth has no width. */
static void folded(const int at[3], double point[3])
{
    (void)at;
    point[0] = point[0] > 2 ? 1.5 : point[0];
}

static void flat_and_inverted_cells_are_switched_off(void **state)
{
    (void)state;
    mrcm_rock *rock = shaped(4, 1, 1, folded);
    assert_non_null(strstr(seen.warning, "cell (3, 1, 1) has crossed corners"));
    for (int cell = 0; cell < 4; cell++)
        assert_int_equal(mrcm_rock_is_active(rock, cell), cell < 2);

    /* A face and the connections beside it are one pair. */
    const mrcm_connection more[] = {{{1, 0}, {4, 4}}, {{0, 1}, {3, 6}}, {{0, 3}, {1, 1}}};
    assert_ok(mrcm_rock_set_connections(rock, more, 3, &error));
    assert_ok(mrcm_rock_transmissibilities(rock, &pair_count, from, to, transmissibility, &error));
    assert_int_equal(pair_count, 1);
    assert_near(between(0, 1), 5.0, 1e-14);
    mrcm_rock_destroy(rock);

    assert_ok(mrcm_rock_create((int[]){1, 1, 1}, (double[]){1, 1, 1}, NULL, &rock, &error));
    assert_refused(mrcm_rock_derive_geometry(rock, NULL, &error), "corners");
    mrcm_rock_destroy(rock);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_direction_and_handedness_gives_the_same),
                                       cmocka_unit_test(edges_that_cross_share_their_true_area),
                                       cmocka_unit_test(warped_cells_have_their_exact_volume),
                                       cmocka_unit_test(flat_and_inverted_cells_are_switched_off)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
