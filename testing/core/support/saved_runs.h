/* For the tests of result files: runs that can be watched and stopped, compared, and given a folder to write in. */
#ifndef MRCM_TESTING_SAVED_RUNS_H
#define MRCM_TESTING_SAVED_RUNS_H

#include "support/check.h"

/* 8 report steps that use all that a run remembers: adaptive steps, SFI, informed spaces, gravity, and wells whose
 * controls change at a report time and between two. */
#define EVENTFUL_CASE                                                                                                  \
    "Cells = 16 12 1; Contrast = 1e3; Porosity = 0.3; Subdomains = 2 2 1; FlowTolerance = 0.002; Threads = 1;"         \
    "Gravity = 0 -0.01 0; XMinCondition = NoFlow; XMaxCondition = NoFlow; Scheme = SFI; StepControl = Adaptive;"       \
    "SaturationChange = 0.15; EndTime = 0.24; ReportSteps = 8; OutputFaceFlux = 1;"                                    \
    "Wells = I/<&>\xc3\xa9 i=1 j=1 rate=1 radius=0.002\nP i=16 j=12 bhp=0 radius=0.002\n"                              \
    "I/<&>\xc3\xa9 from=0.06 rate=0.4\nJ i=2 j=11 from=0.1 rate=0.7;"

/* 6 report steps, as cheap as can be. */
#define PLAIN_CASE "Cells = 9 7 1; Contrast = 100; Subdomains = 3 2 1; Threads = 1; EndTime = 0.3; ReportSteps = 6;"

/* Follows a run's progress, and keeps its last warning. */
typedef struct watcher {
    const char *cue;    /* at the first progress text that starts with this, */
    void (*act)(void);  /* calls this, or cancels the run if it is NULL */
    int reports, saved; /* the progress texts seen, and the frames reported as saved */
    char warning[1024];
} watcher;

mrcm_monitor watch(watcher *state);

/* Simulates, and destroys the rock and the options. With `results` NULL, destroys those too. */
mrcm_status run_on(mrcm_rock *rock, mrcm_options *options, watcher *state, mrcm_results **results, mrcm_error *error);

/* The same, on the options' own rock. */
mrcm_status run_options(mrcm_options *options, watcher *state, mrcm_results **results, mrcm_error *error);

/* The same, for a run that must succeed. */
mrcm_results *results_of(mrcm_options *options);
mrcm_results *results_in(const char *path);

/* Asserts that `results` holds the first `frame_count` frames of `whole` and their history, and no more frames. A
 * `tolerance` of zero asks for the same bits, and any other is relative to each array's size. Destroys `results`. */
void assert_start_of(mrcm_results *results, mrcm_results *whole, int frame_count, double tolerance);

/* A cmocka test that runs in an empty folder of its own. */
#define test_in_folder(test) cmocka_unit_test_setup_teardown(test, enter_empty_folder, leave_folder)
int enter_empty_folder(void **state);
int leave_folder(void **state);
void empty_folder(void);

/* The names in the present folder, sorted, each followed by a space. Valid until the next call. */
const char *folder_listing(void);

/* A hash of a file's bytes. */
uint64_t fingerprint(const char *path);

void copy_file(const char *source, const char *copy);
void write_text(const char *path, const char *text);
int open_file_count(void);

#endif
