#include "simulation/acceleration.h"
#include "support/check.h"

enum { SIZE = 12 };

/* Iterates g(x) = fixed + slope (x - fixed), whose slopes repeat with `period`, and returns the final error. */
static double error_after(int iterations, mrcm_acceleration method, const double *slope, int period)
{
    mrcm_arena arena = {0};
    mrcm_accelerator accelerator;
    const mrcm_grid grid = {.cell_count = SIZE};
    assert_ok(mrcm_accelerator_init(&accelerator, method, &grid, 1, &arena, &error));
    double fixed[SIZE], iterate[SIZE], image[SIZE];
    for (int attempt = 0; attempt < 2; attempt++) { /* the second must owe nothing to the first */
        uint64_t seed = attempt + 1;
        mrcm_accelerator_restart(&accelerator);
        for (int index = 0; index < SIZE; index++) {
            fixed[index] = 0.45 + 0.1 * random_uniform(&seed);
            iterate[index] = 0.5;
        }
        for (int iteration = 0; iteration < iterations; iteration++) {
            for (int index = 0; index < SIZE; index++)
                image[index] = fixed[index] + slope[index % period] * (iterate[index] - fixed[index]);
            assert_ok(mrcm_accelerate(&accelerator, image, iterate, &error));
        }
    }
    mrcm_arena_release(&arena);
    for (int index = 0; index < SIZE; index++)
        assert_true(iterate[index] >= 0.0 && iterate[index] <= 1.0);
    return largest_difference(iterate, fixed, SIZE);
}

/* On a linear map Anderson's method is GMRES, which ends after one step for each distinct eigenvalue. */
static void anderson_solves_a_divergent_linear_map(void **state)
{
    (void)state;
    const double slope[] = {-1.5, 0.3, 0.9};
    assert_at_most(error_after(4, MRCM_ACCELERATE_ANDERSON, slope, 3), 1e-6);
    assert_at_most(error_after(40, MRCM_ACCELERATE_ANDERSON, slope, 3), 1e-12);
    assert_at_most(0.3, error_after(40, MRCM_ACCELERATE_NONE, slope, 3));
}

static void aitken_is_exact_for_one_eigenvalue(void **state)
{
    (void)state;
    const double slope[] = {-1.5};
    assert_at_most(error_after(2, MRCM_ACCELERATE_AITKEN, slope, 1), 1e-14);
    assert_at_most(error_after(10, MRCM_ACCELERATE_AITKEN, slope, 1), 1e-14);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(anderson_solves_a_divergent_linear_map),
        cmocka_unit_test(aitken_is_exact_for_one_eigenvalue),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
