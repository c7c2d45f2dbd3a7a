/* Counts the core's memory, and makes each of its allocations fail in turn, with those of CHOLMOD and KLU. */
#include "support/saved_runs.h"

#include <SuiteSparse_config.h>
#include <malloc.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_BLOCKS = 8192 };

static void *blocks[MAX_BLOCKS];
static int block_count, countdown; /* the allocation that brings it to zero fails */
static bool sparse_has_failed;
static size_t bytes_held, peak_bytes;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
void *__real_calloc(size_t count, size_t size);
void __real_free(void *block);
void *__wrap_calloc(size_t count, size_t size);
void __wrap_free(void *block);
int __wrap_fdatasync(int descriptor);
int __wrap_fsync(int descriptor) __attribute__((alias("__wrap_fdatasync")));

void *__wrap_calloc(size_t count, size_t size)
{
    void *block = NULL;
#pragma omp critical(blocks)
    if (--countdown != 0 && block_count < MAX_BLOCKS) {
        blocks[block_count++] = block = __real_calloc(count, size);
        bytes_held += malloc_usable_size(block);
        peak_bytes = bytes_held > peak_bytes ? bytes_held : peak_bytes;
    }
    return block;
}

void __wrap_free(void *block)
{
#pragma omp critical(blocks)
    for (int index = block_count - 1; index >= 0; index--) {
        if (blocks[index] == block) {
            bytes_held -= malloc_usable_size(block);
            blocks[index] = blocks[--block_count];
            break;
        }
    }
    __real_free(block);
}

/* Waiting for the disk would take most of these tests' time. */
int __wrap_fdatasync(int descriptor)
{
    (void)descriptor;
    return 0;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void *sparse_calloc(size_t count, size_t size)
{
    void *block = __wrap_calloc(count, size);
    sparse_has_failed |= !block;
    return block;
}

static void *sparse_malloc(size_t size)
{
    return sparse_calloc(1, size);
}

static void *sparse_realloc(void *old, size_t size)
{
    void *block = sparse_malloc(size);
    if (block && old) {
        memcpy(block, old, size < malloc_usable_size(old) ? size : malloc_usable_size(old));
        __wrap_free(old);
    }
    return block;
}

static void watch_sparse_solvers(void)
{
#if SUITESPARSE_MAIN_VERSION >= 7
    SuiteSparse_config_malloc_func_set(sparse_malloc);
    SuiteSparse_config_calloc_func_set(sparse_calloc);
    SuiteSparse_config_realloc_func_set(sparse_realloc);
    SuiteSparse_config_free_func_set(__wrap_free);
#else
    SuiteSparse_config.malloc_func = sparse_malloc;
    SuiteSparse_config.calloc_func = sparse_calloc;
    SuiteSparse_config.realloc_func = sparse_realloc;
    SuiteSparse_config.free_func = __wrap_free;
#endif
}

/* A task runs on `settings`, and releases all that it makes. */
typedef mrcm_status task(const mrcm_options *settings, mrcm_error *error);

static mrcm_status read_all_frames(mrcm_results *results, mrcm_error *error)
{
    mrcm_status status = MRCM_OK;
    const mrcm_fields *frame;
    for (int index = 0; results && status == MRCM_OK && index < mrcm_results_frame_count(results); index++)
        status = mrcm_results_frame(results, index, &frame, error);
    mrcm_results_destroy(results);
    return status;
}

static mrcm_status simulate(const mrcm_options *settings, mrcm_error *error)
{
    mrcm_options *options;
    mrcm_results *results = NULL;
    mrcm_status status = mrcm_options_copy(settings, &options, error);
    if (status == MRCM_OK)
        status = run_options(options, NULL, &results, error);
    const mrcm_status reading = read_all_frames(results, error);
    return status != MRCM_OK ? status : reading;
}

static mrcm_status extend(const mrcm_options *settings, mrcm_error *error)
{
    copy_file("start.h5", "run.h5");
    const mrcm_status status = simulate(settings, error);
    assert_string_equal(folder_listing(), access("run.xdmf", F_OK) == 0 ? "run.h5 run.xdmf start.h5 start.xdmf "
                                                                        : "run.h5 start.h5 start.xdmf ");
    const int paused = countdown;
    countdown = 0;
    mrcm_results *left = results_in("run.h5");
    assert_in_range(mrcm_results_frame_count(left), 2, 4);
    mrcm_results_destroy(left);
    countdown = paused;
    return status;
}

static mrcm_status diagnose(const mrcm_options *settings, mrcm_error *error)
{
    mrcm_rock *rock = NULL;
    mrcm_flow *flow = NULL;
    mrcm_wells *wells = NULL;
    const mrcm_fields *fields;
    double lorenz;
    mrcm_status status = mrcm_rock_from_options(settings, NULL, &rock, error);
    if (status == MRCM_OK)
        status = mrcm_wells_create((int[]){16, 12, 1}, (double[]){1, 1, 1}, NULL, settings, &wells, error);
    if (status == MRCM_OK)
        status = mrcm_flow_create(rock, settings, NULL, &flow, error);
    if (status == MRCM_OK)
        status = mrcm_flow_solve(flow, NULL, 0.0, &fields, error);
    if (status == MRCM_OK)
        status = mrcm_flow_diagnose(flow, &fields, &lorenz, error);
    mrcm_flow_destroy(flow);
    mrcm_wells_destroy(wells);
    mrcm_rock_destroy(rock);
    return status;
}

/* Destroys `settings`. */
static void fail_each_allocation(task *attempt, mrcm_options *settings)
{
    const int blocks_before = block_count, files_before = open_file_count();
    for (int failing = 1;; failing++) {
        mrcm_error error = {0};
        countdown = failing;
        sparse_has_failed = false;
        const mrcm_status status = attempt(settings, &error);
        const bool has_failed = countdown <= 0;
        countdown = 0;
        if (block_count != blocks_before || open_file_count() != files_before)
            stop_test("failing allocation %d leaks %d blocks and %d files", failing, block_count - blocks_before,
                      open_file_count() - files_before);
        if (sparse_has_failed && status == MRCM_OK) /* these libraries can do without some of their memory */
            continue;
        if (has_failed ? status != MRCM_NO_MEMORY || !strstr(error.message, "out of memory") : status != MRCM_OK)
            stop_test("failing allocation %d gives status %d: '%s'", failing, status, error.message);
        if (!has_failed) {
            print_message("%d allocations\n", failing - 1);
            break;
        }
    }
    mrcm_options_destroy(settings);
}

#define SMALL EVENTFUL_CASE "OuterTolerance = 0.01; EndTime = 0.004; ReportSteps = 1;"

static void a_run_survives_any_failed_allocation(void **state)
{
    (void)state;
    write_text("curves.txt", "0 0 1\n0.5 0.2 0.3\n1 1 0\n");
    write_text("rock.grdecl", "DIMENS\n4 3 2 /\nPERMX\n12*1 12*50 /\nPORO\n24*0.2 /\nACTNUM\n5*1 0 18*1 /\n");
    const char *const variants[] = {
        SMALL "ResultFileName = run.h5",
        SMALL "Rock = Channels; FlowSolver = Fine; TransportSolver = Reflective; Scheme = SI; MemoryLimit = 0",
        PLAIN_CASE "PressureSpace = Physics; FluxSpace = Physics; Robin = Adaptive; Downscaling = Mean; Threads = 2;"
                   "TransportSolver = Dogleg; EndTime = 0.01; ReportSteps = 1",
        PLAIN_CASE "Rock = File; FileName = rock.grdecl; Subdomains = 2 1 2; RelativePermeability = Table;"
                   "TableFileName = curves.txt; TransportSolver = Explicit; ReportSteps = 1",
    };
    for (size_t index = 0; index < sizeof variants / sizeof *variants; index++)
        fail_each_allocation(simulate, options_with("%s", variants[index]));
}

static void resuming_survives_any_failed_allocation(void **state)
{
    (void)state;
    mrcm_results_destroy(results_of(options_with(PLAIN_CASE "ResultFileName = start.h5; ReportSteps = 1")));
    fail_each_allocation(
        extend, options_with(PLAIN_CASE "ResultFileName = run.h5; Resume = 1; EndTime = 0.9; ReportSteps = 3"));
}

static void flow_diagnostics_survive_any_failed_allocation(void **state)
{
    (void)state;
    fail_each_allocation(diagnose, options_with(SMALL));
}

static double peak_megabytes(int frames, const char *settings)
{
    mrcm_options *options = options_with("Cells = 48 48 1; Contrast = 10; Threads = 1; EndTime = %g; ReportSteps = %d;"
                                         "%s",
                                         1e-4 * frames, frames, settings);
    peak_bytes = bytes_held;
    assert_ok(simulate(options, &error));
    mrcm_options_destroy(options);
    return (double)peak_bytes / 1e6;
}

/* A frame takes 0.09 MB. Only the history grows, by less than that. */
static void memory_does_not_grow_with_the_frames(void **state)
{
    (void)state;
    const double few = peak_megabytes(20, "MemoryLimit = 0.5");
    assert_at_most(peak_megabytes(200, "MemoryLimit = 0.5"), few + 0.09);
    assert_at_most(peak_megabytes(200, "MemoryLimit = 0.5; ResultFileName = run.h5"),
                   peak_megabytes(20, "MemoryLimit = 0.5; ResultFileName = run.h5") + 0.09);
    assert_at_most(few + 1, peak_megabytes(20, "MemoryLimit = 2048"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(a_run_survives_any_failed_allocation),
        test_in_folder(resuming_survives_any_failed_allocation),
        cmocka_unit_test(flow_diagnostics_survive_any_failed_allocation),
        test_in_folder(memory_does_not_grow_with_the_frames),
    };
    watch_sparse_solvers();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
