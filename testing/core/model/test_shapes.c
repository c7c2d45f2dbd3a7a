/* Rock that has corners: its mesh, its velocity and gravity in x, y and z, its wells, and changes to its values. */
#include "support/geometries.h"

enum { NX = 4, NY = 3, NZ = 3, CELLS = NX * NY * NZ };

#define CLOSED "FlowSolver = Fine; OilViscosity = 1; XMinCondition = NoFlow; XMaxCondition = NoFlow;"

static const double UPRIGHT[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, -1}};
static const double SKEWED[3][3] = {{0.8, -0.3, 0.2}, {0.6, 1.1, 0.1}, {0.3, -0.2, -0.5}};

static const double *filled(double value)
{
    static double values[CELLS];
    for (int cell = 0; cell < CELLS; cell++)
        values[cell] = value;
    return values;
}

static mrcm_rock *shaped_rock(const double map[3][3], double throw)
{
    mrcm_rock *rock;
    assert_ok(mrcm_rock_create((int[]){NX, NY, NZ}, (double[]){1, 1, 1}, NULL, &rock, &error));
    assert_ok(mrcm_rock_set_permeability(rock, filled(2.0), 1, &error));
    assert_ok(mrcm_rock_set_porosity(rock, filled(0.25), &error));
    shear_and_throw(rock, map, throw);
    assert_ok(mrcm_rock_derive_geometry(rock, NULL, &error));
    return rock;
}

/* Destroys the options. */
static mrcm_flow *flow_on(const mrcm_rock *rock, mrcm_options *options, const mrcm_fields **fields)
{
    mrcm_flow *flow;
    assert_ok(mrcm_flow_create(rock, options, NULL, &flow, &error));
    assert_ok(mrcm_flow_solve(flow, NULL, 0.0, fields, &error));
    mrcm_options_destroy(options);
    return flow;
}

static void hexahedra_are_positive_and_share_all_but_a_fault(void **state)
{
    (void)state;
    const double mirrored[3][3] = {{1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
    for (int trial = 0; trial < 4; trial++) {
        mrcm_rock *rock = shaped_rock(trial % 2 ? mirrored : SKEWED, trial < 2 ? 0.0 : 0.5);
        const double *corners = mrcm_rock_geometry(rock, MRCM_GEOMETRY_CORNERS, NULL);
        bool is_used[8 * CELLS] = {0};
        int points = 0;
        long long vertices[8];
        for (int cell = 0; cell < CELLS; cell++) {
            double drawn[24];
            assert_true(mrcm_rock_hexahedron(rock, cell, vertices));
            for (int vertex = 0; vertex < 8; vertex++) {
                memcpy(drawn + 3 * (vertex ^ (vertex >> 1 & 1)), corners + 3 * vertices[vertex], 3 * sizeof *drawn);
                points += !is_used[vertices[vertex]];
                is_used[vertices[vertex]] = true;
            }
            assert_near(mrcm_corners_volume(drawn), trial % 2 ? 1.0 : 0.613, 1e-12);
        }
        assert_int_equal(points, (NX + 1 + trial / 2) * (NY + 1) * (NZ + 1));
        assert_false(mrcm_rock_hexahedron(rock, CELLS, vertices));
        mrcm_rock_destroy(rock);
    }
}

/* Uniform flow along i carries the whole rate through a section, whose area across the flow is volume over length. */
static void velocity_is_a_vector_along_skewed_cells(void **state)
{
    (void)state;
    mrcm_rock *rock = shaped_rock(SKEWED, 0.0);
    const mrcm_fields *fields;
    mrcm_flow *flow = flow_on(rock, options_with("FlowSolver = Fine; OutputFaceFlux = 1"), &fields);
    const double *velocity = mrcm_fields_values(fields, "Velocity", NULL);
    const double rate = mrcm_fields_values(fields, "FaceFlux", NULL)[1];
    assert_true(rate > 0.1);
    for (int index = 0; index < 3 * CELLS; index++)
        assert_near(velocity[index], rate * SKEWED[index % 3][0] / 0.613, 1e-10);
    mrcm_flow_destroy(flow);
    mrcm_rock_destroy(rock);
}

static void gravity_is_a_vector_unless_there_are_depths(void **state)
{
    (void)state;
    mrcm_rock *rock = shaped_rock(SKEWED, 0.0);
    for (int has_depths = 1; has_depths >= 0; has_depths--) {
        const mrcm_fields *fields;
        mrcm_flow *flow = flow_on(rock, options_with(CLOSED "Gravity = 0 3 4; OilDensity = 1"), &fields);
        const double *pressure = mrcm_fields_values(fields, "Pressure", NULL);
        for (int axis = 0, stride = 1; axis < 3; stride *= axis++ ? NY : NX)
            assert_near(pressure[stride] - pressure[0],
                        has_depths ? -5 * SKEWED[2][axis] : 3 * SKEWED[1][axis] + 4 * SKEWED[2][axis], 1e-10);
        mrcm_flow_destroy(flow);
        assert_ok(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_DEPTH, NULL, &error));
    }
    mrcm_rock_destroy(rock);
}

static void wells_are_found_by_their_true_position(void **state)
{
    (void)state;
    mrcm_rock *rock = shaped_rock(SKEWED, 0.0);
    const mrcm_fields *fields;
    /* The centres of cells (3, 2, 1) and (1, 3, 2). */
    mrcm_options *options = options_with(CLOSED "Wells = A x=1.65 y=3.2 rate=1\nB x=-0.05 j=3 k=2:3 rate=-1");
    mrcm_flow *flow = flow_on(rock, options, &fields);
    const char *settled = mrcm_options_get_text(mrcm_flow_options(flow), "Wells");
    assert_true(strstr(settled, "A i=3 j=2 k=1:3") && strstr(settled, "B i=1 j=3 k=2:3"));

    mrcm_wells *wells;
    double path[6 * NZ];
    assert_ok(
        mrcm_wells_create((int[]){NX, NY, NZ}, (double[]){1, 1, 1}, NULL, mrcm_flow_options(flow), &wells, &error));
    assert_int_equal(mrcm_wells_get_path(wells, 1, rock, path), 4);
    for (int axis = 0; axis < 3; axis++)
        assert_near(path[9 + axis], 0.5 * SKEWED[axis][0] + 2.5 * SKEWED[axis][1] + 3 * SKEWED[axis][2], 1e-12);
    assert_int_equal(mrcm_wells_get_path(wells, 2, rock, path), 0);
    mrcm_wells_destroy(wells);
    mrcm_flow_destroy(flow);

    options = options_with(CLOSED "Wells = \nOUT x=3 y=0.5 rate=0"); /* within the grid's bounds */
    assert_refused(mrcm_flow_create(rock, options, NULL, &flow, &error), "well OUT: its position is outside");
    mrcm_options_destroy(options);
    mrcm_rock_destroy(rock);
}

static void assert_same_geometry(const mrcm_rock *rock, const mrcm_rock *expected)
{
    for (int array = 0, components; array <= MRCM_GEOMETRY_CORNERS; array++) {
        const double *values = mrcm_rock_geometry(rock, array, &components);
        assert_at_most(largest_difference(values, mrcm_rock_geometry(expected, array, NULL), components * CELLS),
                       1e-12);
    }
    int count, expected_count;
    const mrcm_connection *found = mrcm_rock_connections(rock, &count);
    const mrcm_connection *right = mrcm_rock_connections(expected, &expected_count);
    assert_true(count > 0 && count == expected_count);
    for (int end = 0; end < 2 * count; end++)
        assert_near(found[end / 2].half_transmissibility[end % 2], right[end / 2].half_transmissibility[end % 2],
                    1e-12);
}

static void revised_rock_is_as_if_derived_from_the_new_values(void **state)
{
    (void)state;
    uint64_t seed = 1;
    double permeability[3 * CELLS], porosity[CELLS];
    for (int index = 0; index < 3 * CELLS; index++)
        porosity[index / 3] = 0.1 * (permeability[index] = 0.1 + random_uniform(&seed));
    mrcm_rock *rock = shaped_rock(UPRIGHT, 1.5), *expected = shaped_rock(UPRIGHT, 1.5);
    assert_ok(mrcm_rock_set_permeability(expected, permeability, 3, &error));
    assert_ok(mrcm_rock_set_porosity(expected, porosity, &error));
    assert_ok(mrcm_rock_derive_geometry(expected, NULL, &error));
    assert_ok(mrcm_rock_revise(rock, permeability, 3, porosity, NULL, NULL, &error));
    assert_same_geometry(rock, expected);

    double sealed[3 * CELLS];
    for (int index = 0; index < 3 * CELLS; index++)
        sealed[index] = index % 3; /* along i, and so across the fault */
    assert_ok(mrcm_rock_set_permeability(rock, sealed, 3, &error));
    assert_ok(mrcm_rock_set_porosity(rock, filled(0.0), &error));
    assert_ok(mrcm_rock_derive_geometry(rock, NULL, &error));
    assert_ok(mrcm_rock_revise(rock, permeability, 3, porosity, NULL, NULL, &error));
    assert_same_geometry(rock, expected);

    assert_refused(mrcm_rock_revise(rock, filled(-1.0), 1, NULL, NULL, NULL, &error), "cell (1, 1, 1): permeability");
    mrcm_rock_destroy(rock);
    mrcm_rock_destroy(expected);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hexahedra_are_positive_and_share_all_but_a_fault),
        cmocka_unit_test(velocity_is_a_vector_along_skewed_cells),
        cmocka_unit_test(gravity_is_a_vector_unless_there_are_depths),
        cmocka_unit_test(wells_are_found_by_their_true_position),
        cmocka_unit_test(revised_rock_is_as_if_derived_from_the_new_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
