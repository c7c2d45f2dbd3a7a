#include "support/check.h"

#include <stdlib.h>

/* Takes over `options`. */
static mrcm_rock *generate(mrcm_options *options)
{
    mrcm_rock *rock;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    mrcm_options_destroy(options);
    return rock;
}

static void fields_have_the_asked_mean_and_contrast(void **state)
{
    (void)state;
    const char *const kinds[] = {"Gaussian", "Channels"};
    const int shapes[][3] = {{64, 64, 1}, {13, 7, 5}, {1, 31, 1}, {17, 1, 9}, {2, 1, 1}, {2, 2, 2}};
    for (int kind = 0; kind < 2; kind++)
        for (size_t shape = 0; shape < sizeof shapes / sizeof *shapes; shape++) {
            const int *cells = shapes[shape], count = cells[0] * cells[1] * cells[2];
            mrcm_rock *rock = generate(options_with("Rock = %s; Cells = %d %d %d; DomainSize = 300 100 7; "
                                                    "Permeability = 25; Contrast = 1e5",
                                                    kinds[kind], cells[0], cells[1], cells[2]));
            const double *values = mrcm_rock_permeability(rock, NULL);
            double least = INFINITY, greatest = 0.0, logarithms = 0.0;
            for (int cell = 0; cell < count; cell++) {
                least = fmin(least, values[cell]);
                greatest = fmax(greatest, values[cell]);
                logarithms += log(values[cell]);
            }
            assert_near(exp(logarithms / count), 25.0, 1e-10);
            assert_near(greatest / least, 1e5, 1e-7);
            mrcm_rock_destroy(rock);
        }
}

static void one_value_is_exact(void **state)
{
    (void)state;
    const char *const cases[] = {"Rock = Uniform", "Contrast = 1", "Cells = 1 1 1", "Rock = Channels; Cells = 1 1 1"};
    for (int index = 0; index < 4; index++) {
        mrcm_rock *rock = generate(options_with("Cells = 5 4 3; Permeability = 0.3; %s", cases[index]));
        int cells[3];
        mrcm_rock_get_grid(rock, cells, NULL, NULL);
        for (int cell = 0; cell < cells[0] * cells[1] * cells[2]; cell++)
            assert_true(mrcm_rock_permeability(rock, NULL)[cell] == 0.3);
        mrcm_rock_destroy(rock);
    }
}

/* The mean square difference of log permeability between cells `lag` apart along `axis`. */
static double variogram(const mrcm_rock *rock, int axis, int lag)
{
    int cells[3];
    mrcm_rock_get_grid(rock, cells, NULL, NULL);
    const int stride[3] = {1, cells[0], cells[0] * cells[1]};
    const double *values = mrcm_rock_permeability(rock, NULL);
    double sum = 0.0;
    int pairs = 0;
    for (int cell = 0; cell < stride[2] * cells[2]; cell++)
        if (cell / stride[axis] % cells[axis] + lag < cells[axis]) {
            sum += pow(log(values[cell + lag * stride[axis]] / values[cell]), 2);
            pairs++;
        }
    return sum / pairs;
}

/* With covariance r^(-1/2), the variogram rises half as much from 4 r to 8 r as from r to 2 r. */
static void gaussian_covariance_is_the_power_law(void **state)
{
    (void)state;
    double near = 0.0, far = 0.0;
    for (int seed = 1; seed <= 4; seed++) {
        mrcm_rock *rock = generate(options_with("Cells = 300 300 1; Seed = %d", seed));
        for (int axis = 0; axis < 2; axis++) {
            near += variogram(rock, axis, 4) - variogram(rock, axis, 2);
            far += variogram(rock, axis, 16) - variogram(rock, axis, 8);
        }
        mrcm_rock_destroy(rock);
    }
    assert_near(far / near, 0.5, 0.05);
}

static void gaussian_covariance_follows_distance_not_cells(void **state)
{
    (void)state;
    mrcm_rock *rock = generate(options_with("Cells = 96 48 48; DomainSize = 1 1 1"));
    const double along_x = variogram(rock, 0, 8);
    assert_near(variogram(rock, 1, 4) / along_x, 1.0, 0.05);
    assert_near(variogram(rock, 2, 4) / along_x, 1.0, 0.05);
    mrcm_rock_destroy(rock);
}

/* Sweeps until no more cells above `threshold` join those that are linked by faces to the side x = 0. */
static bool good_rock_spans(const mrcm_rock *rock, int size, double threshold)
{
    const double *values = mrcm_rock_permeability(rock, NULL);
    bool *linked = calloc((size_t)size * size, sizeof *linked), spans = false;
    assert_non_null(linked);
    for (bool grew = true; grew;) {
        grew = false;
        for (int cell = 0; cell < size * size; cell++) {
            const int i = cell % size, j = cell / size;
            if (!linked[cell] && values[cell] > threshold &&
                (i == 0 || linked[cell - 1] || (j > 0 && linked[cell - size]) ||
                 (j < size - 1 && linked[cell + size]))) {
                linked[cell] = grew = true;
                spans |= i == size - 1;
            }
        }
    }
    free(linked);
    return spans;
}

static void channels_cross_the_domain(void **state)
{
    (void)state;
    for (int seed = 0; seed < 20; seed++) {
        const int size = 24 + 4 * seed;
        mrcm_rock *rock = generate(options_with("Rock = Channels; Cells = %d %d 1; Seed = %d", size, size, seed));
        assert_true(good_rock_spans(rock, size, 30.0));
        mrcm_rock_destroy(rock);
    }
}

/* Not evidence that the fields are right, but a guard: users' saved states name their rock by its seed alone. */
static void released_fields_never_change(void **state)
{
    (void)state;
    const struct {
        const char *settings;
        double first, hundredth;
    } fields[] = {
        {"Seed = 1", 0.673312989099, 0.542299589717},
        {"Seed = 2; Cells = 9 8 7; DomainSize = 3 2 1", 1.57009558504, 4.71171470189},
        {"Rock = Channels", 0.145664503576, 5.01277674144},
        {"Rock = Channels; Seed = 2; Cells = 9 8 7", 69.1882241656, 54.3374867852},
    };
    for (size_t index = 0; index < sizeof fields / sizeof *fields; index++) {
        mrcm_rock *rock = generate(options_with("%s", fields[index].settings));
        const double *values = mrcm_rock_permeability(rock, NULL);
        assert_near(values[0] / fields[index].first, 1.0, 1e-10);
        assert_near(values[99] / fields[index].hundredth, 1.0, 1e-10);
        mrcm_rock_destroy(rock);
    }
}

static void threads_do_not_change_a_field(void **state)
{
    (void)state;
    mrcm_rock *rocks[2];
    for (int index = 0; index < 2; index++)
        rocks[index] = generate(options_with("Rock = Channels; Cells = 67 45 23; Threads = %d", 1 + 2 * index));
    assert_memory_equal(mrcm_rock_permeability(rocks[0], NULL), mrcm_rock_permeability(rocks[1], NULL),
                        sizeof(double) * 67 * 45 * 23);
    mrcm_rock_destroy(rocks[0]);
    mrcm_rock_destroy(rocks[1]);
}

static void impossible_rock_is_refused(void **state)
{
    (void)state;
    const char *const cases[][2] = {{"Cells = 100000 100000 1", "too large for memory"},
                                    {"Permeability = 1e200", "Permeability 1e+200"}};
    for (int index = 0; index < 2; index++) {
        mrcm_options *options = options_with("%s", cases[index][0]);
        mrcm_rock *rock;
        assert_refused(mrcm_rock_from_options(options, NULL, &rock, &error), cases[index][1]);
        assert_null(rock);
        mrcm_options_destroy(options);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_have_the_asked_mean_and_contrast),
        cmocka_unit_test(one_value_is_exact),
        cmocka_unit_test(gaussian_covariance_is_the_power_law),
        cmocka_unit_test(gaussian_covariance_follows_distance_not_cells),
        cmocka_unit_test(channels_cross_the_domain),
        cmocka_unit_test(released_fields_never_change),
        cmocka_unit_test(threads_do_not_change_a_field),
        cmocka_unit_test(impossible_rock_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
