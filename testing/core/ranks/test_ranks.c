/* Two, three and four ranks against one. The program runs on four. */
#include "parts.h"

#include "model/rock/rock.h"

#include <mpi.h>
#include <stdlib.h>
#include <unistd.h>

#define SHORT "Threads = 1; ReportSteps = 3; OutputFaceFlux = 1; Contrast = 1e4;"
#define PLANE SHORT "Cells = 41 34 1; Subdomains = 5 4 1;"
#define BLOCK SHORT "Cells = 14 13 12; Subdomains = 2 2 3; Porosity = 0.3;"
#define CLOSED "XMinCondition = NoFlow; XMaxCondition = NoFlow;"
#define WELLS                                                                                                          \
    CLOSED "Wells = I i=2 j=2 rate=1 radius=0.002\nP i=13 j=12 bhp=0 radius=0.002\nS i=7 j=7 rate=-0.2\nI from=0.1 "   \
           "rate=0.7;"

/* Switches off a share of the cells, singly and in a wall that seals off the last corner. */
static void make_holes(mrcm_rock *rock, double share, uint64_t seed)
{
    const mrcm_grid *grid = &rock->grid;
    double *porosity = malloc(grid->cell_count * sizeof *porosity);
    for (int cell = 0; cell < grid->cell_count; cell++) {
        const int x = mrcm_grid_index(grid, cell, 0), y = mrcm_grid_index(grid, cell, 1);
        const bool in_wall = grid->cells[0] - x + grid->cells[1] - y == 3;
        const double chance = random_uniform(&seed);
        porosity[cell] = in_wall || (cell > 0 && chance < share) ? 0.0 : chance > 0.99 ? 1e-6 : 0.1 + 0.2 * chance;
    }
    assert_ok(mrcm_rock_set_porosity(rock, porosity, &error));
    free(porosity);
}

/* Destroys the options. */
static void compare_ranks(mrcm_options *options, double holes, int fewest, int most)
{
    mrcm_rock *rock;
    mrcm_results *whole;
    assert_ok(mrcm_rock_from_options(options, NULL, &rock, &error));
    if (holes > 0.0)
        make_holes(rock, holes, 7);
    assert_ok(mrcm_simulate(rock, NULL, options, NULL, &whole, &error));
    for (int count = fewest; count <= most; count++) {
        participant own = start_part(count);
        share_rock(&own, rock, options);
        assert_ok(simulate_part(&own, NULL, options, NULL, &error));
        double worst = assert_part_of(&own, whole, mrcm_results_frame_count(whole), 1e-8);
        MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
        if (world_rank() == 0)
            print_message("%d ranks: saturations within %.1e\n", count, worst);
        end_part(&own);
    }
    mrcm_results_destroy(whole);
    mrcm_rock_destroy(rock);
    mrcm_options_destroy(options);
}

static void a_plane_agrees(void **state)
{
    (void)state;
    compare_ranks(options_with(PLANE "Contrast = 1e8"), 0.0, 2, 4);
    compare_ranks(options_with(PLANE WELLS "Gravity = 0.002 -0.004 0; Scheme = SFI"), 0.1, 2, 4);
}

static void a_block_agrees(void **state)
{
    (void)state;
    compare_ranks(options_with(BLOCK WELLS), 0.2, 2, 4);
    compare_ranks(options_with(BLOCK WELLS "Gravity = 0 0 0.004; Scheme = SFI; ReportSteps = 2; EndTime = 0.05"), 0.1,
                  2, 4);
}

static void every_method_agrees(void **state)
{
    (void)state;
    const char *const choices[] = {
        PLANE "FlowSolver = Fine; XMinCondition = Pressure; XMinValue = 2; XMaxCondition = Pressure",
        BLOCK WELLS "FlowSolver = Fine; Gravity = 0 0 -0.004",
        PLANE "FlowInformed = 0; PressureSpace = Physics; FluxSpace = Physics; Robin = Adaptive; Rock = Channels",
        BLOCK "FlowInformed = 0; Downscaling = Mean; PressureSpace = Quadratic",
        PLANE "Subdomains = 2 2 1; PatchWidth = 9; StepControl = Adaptive",
        PLANE WELLS "TransportSolver = Explicit; Gravity = 0 -0.004 0; EndTime = 0.01",
        PLANE "StepControl = CFL; CFLMultiple = 40; MemoryLimit = 0; Threads = 2",
        SHORT "Cells = 9 1 7; Subdomains = 9 1 7; Gravity = 0 0 0.004",
        SHORT "Cells = 30 1 1; Subdomains = 3 1 1",
        SHORT "Cells = 5 4 1",
    };
    for (size_t index = 0; index < sizeof choices / sizeof *choices; index++)
        compare_ranks(options_with("%s", choices[index]), strstr(choices[index], "Wells") ? 0.1 : 0.0, 4, 4);
}

static int up_to(uint64_t *seed, int most)
{
    return 1 + (int)(most * random_uniform(seed));
}

/* Boxes thinner than the halo, many sealed regions, and wells that cross ranks or miss them. */
static void random_cases_agree(void **state)
{
    (void)state;
    const char *const methods[] = {"",
                                   "FlowInformed = 0",
                                   "Downscaling = Mean",
                                   "PressureSpace = Full; FluxSpace = Full",
                                   "PressureSpace = Physics; Robin = Adaptive",
                                   "PatchWidth = 1"};
    for (uint64_t index = 0; index < 24; index++) {
        uint64_t seed = index;
        int cells[3], subdomains[3];
        for (int axis = 0; axis < 3; axis++) {
            cells[axis] = axis < 2 ? 4 + up_to(&seed, 14) : index % 2 ? 1 : up_to(&seed, 9);
            subdomains[axis] = up_to(&seed, cells[axis] < 5 ? cells[axis] : 5);
        }
        const double gravity = index % 3 ? 0.0 : 0.005 * random_uniform(&seed), holes = 0.4 * random_uniform(&seed);
        const int count = 1 + up_to(&seed, 3);
        compare_ranks(options_with(SHORT "Cells = %d %d %d; Subdomains = %d %d %d; Seed = %d; Gravity = 0 %g %g; %s;"
                                         "XMinCondition = Pressure; XMinValue = 3; XMaxCondition = Pressure; XMaxValue "
                                         "= 0; TimeUnit = Time; EndTime = 0.2; Wells = W i=1 j=1 rate=0.3 radius=0.001",
                                   cells[0], cells[1], cells[2], subdomains[0], subdomains[1], subdomains[2],
                                   (int)index, gravity, -gravity, methods[index / 4 % 6]),
                      holes, count, count);
    }
}

static void rock_is_the_same_in_parts(void **state)
{
    (void)state;
    if (world_rank() == 0)
        write_text(
            "rock.grdecl",
            "DIMENS\n6 4 2 /\nPERMX\n20*1 28*5 /\nPERMZ\n30*2 18*3 /\nPORO\n7*0.1 41*0.2 /\nACTNUM\n9*1 30*0 9*1 /\n");
    const char *const rocks[] = {PLANE, BLOCK "Rock = Channels", "Cells = 1 50 31; Rock = Channels",
                                 "Rock = File; FileName = rock.grdecl; Subdomains = 3 2 1"};
    for (int index = 0; index < 8; index++) {
        participant own = start_part(3 + index % 2);
        mrcm_options *options = options_with("%s", rocks[index / 2]);
        mrcm_rock *whole;
        assert_ok(mrcm_rock_from_options(options, NULL, &whole, &error));
        assert_ok(mrcm_rock_part_from_options(own.ranks, options, NULL, &own.layout, &own.rock, &error));
        if (own.rock) {
            assert_true(!own.ranks || own.rock->grid.ranks);
            assert_true(part_difference(&own, own.rock->permeability, whole->permeability, whole->components) == 0.0);
            assert_true(!whole->porosity || part_difference(&own, own.rock->porosity, whole->porosity, 1) == 0.0);
            for (int cell = 0; cell < own.rock->grid.cell_count; cell++)
                assert_int_equal(mrcm_rock_is_active(own.rock, cell),
                                 mrcm_rock_is_active(whole, (int)mrcm_grid_whole_cell(&own.rock->grid, cell)));
        }
        mrcm_rock_destroy(whole);
        mrcm_options_destroy(options);
        end_part(&own);
    }
}

/* Destroys the options. */
static mrcm_status run_part(participant *own, mrcm_options *options, watcher *state, mrcm_error *error)
{
    const mrcm_monitor monitor = state ? watch(state) : (mrcm_monitor){0};
    mrcm_status status =
        own->ranks ? mrcm_rock_part_from_options(own->ranks, options, &monitor, &own->layout, &own->rock, error)
                   : MRCM_OK;
    if (status == MRCM_OK)
        status = simulate_part(own, NULL, options, state, error);
    mrcm_options_destroy(options);
    return status;
}

static void a_run_resumes_on_other_numbers_of_ranks(void **state)
{
    (void)state;
#define RESUMABLE EVENTFUL_CASE "Scheme = SI; Subdomains = 4 3 1; PressureSpace = Physics;"
    mrcm_results *whole = results_of(options_with(RESUMABLE));
    const int counts[] = {3, 1, 4, 2};
    for (int leg = 1; leg <= 4; leg++) {
        participant own = start_part(counts[leg - 1]);
        assert_ok(run_part(
            &own,
            options_with(RESUMABLE
                         "ResultFileName = run.h5; Resume = 1; MemoryLimit = 0; EndTime = %g; ReportSteps = %d",
                         0.06 * leg, 2 * leg),
            NULL, &error));
        assert_part_of(&own, whole, 2 * leg + 1, 1e-8);
        end_part(&own);
    }
    participant own = start_part(4);
    assert_ok(mrcm_results_open_part(own.ranks, "run.h5", NULL, &own.layout, &own.results, &error));
    assert_part_of(&own, whole, 9, 1e-8);
    end_part(&own);
    assert_string_equal(folder_listing(), "run.h5 run.xdmf ");

    own = start_part(4);
    assert_refused(
        run_part(&own, options_with(RESUMABLE "ResultFileName = run.h5; Resume = 1; Seed = 2"), NULL, &error),
        "Seed is '2'");
    end_part(&own);
    mrcm_results_destroy(whole);
}

static void a_failure_on_one_rank_ends_the_run_on_all(void **state)
{
    (void)state;
    static double saturation[41 * 34] = {[41 * 34 - 1] = 2.0};
    mrcm_options *options = options_with(PLANE);
    participant own = start_part(4);
    assert_ok(mrcm_rock_part_from_options(own.ranks, options, NULL, &own.layout, &own.rock, &error));
    assert_refused(simulate_part(&own, saturation, options, NULL, &error), "cell (41, 34, 1): saturation 2");
    assert_ok(simulate_part(&own, NULL, options, NULL, &error));
    mrcm_options_destroy(options);
    end_part(&own);

    const char *const mistakes[][2] = {{PLANE "Wells = W i=41 j=34 rate=0 radius=1", "well W: radius=1"},
                                       {PLANE "XMaxValue = 2", "do not balance"},
                                       {PLANE "ResultFileName = nowhere/run.h5", "cannot write"},
                                       {"Rock = File; FileName = missing.txt", "missing.txt"}};
    for (int index = 0; index < 4; index++) {
        own = start_part(4);
        assert_refused(run_part(&own, options_with("%s", mistakes[index][0]), NULL, &error), mistakes[index][1]);
        end_part(&own);
    }
}

static void one_rank_can_cancel_and_all_keep_the_same_frames(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(PLANE));
    watcher cancelling = {.cue = world_rank() == 2 ? "Finished frame 1" : NULL};
    participant own = start_part(4);
    assert_int_equal(run_part(&own, options_with(PLANE), &cancelling, NULL), MRCM_CANCELLED);
    assert_part_of(&own, whole, 2, 1e-8);
    end_part(&own);
    mrcm_results_destroy(whole);
}

static void newton_solvers_run_on_the_first_rank_and_say_so(void **state)
{
    (void)state;
    mrcm_results *whole = results_of(options_with(PLANE "TransportSolver = Dogleg"));
    watcher warnings = {0};
    participant own = start_part(4);
    assert_ok(run_part(&own, options_with(PLANE "TransportSolver = Dogleg"), &warnings, &error));
    assert_non_null(strstr(warnings.warning, "TransportSolver Dogleg cannot be spread"));
    assert_int_equal(own.rock != NULL, world_rank() == 0);
    assert_part_of(&own, whole, 4, 0.0);
    end_part(&own);
    mrcm_results_destroy(whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_common_folder(rock_is_the_same_in_parts),
        cmocka_unit_test(a_plane_agrees),
        cmocka_unit_test(a_block_agrees),
        cmocka_unit_test(every_method_agrees),
        cmocka_unit_test(random_cases_agree),
        test_in_common_folder(a_run_resumes_on_other_numbers_of_ranks),
        test_in_common_folder(a_failure_on_one_rank_ends_the_run_on_all),
        cmocka_unit_test(one_rank_can_cancel_and_all_keep_the_same_frames),
        cmocka_unit_test(newton_solvers_run_on_the_first_rank_and_say_so),
    };
    return cmocka_run_group_tests(tests, start_mpi, end_mpi);
}
