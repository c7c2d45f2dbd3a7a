/* Running a case on some of the ranks, and comparing each one's part with a serial run of its own. */
#ifndef MRCM_TESTING_PARTS_H
#define MRCM_TESTING_PARTS_H

#include "support/saved_runs.h"

typedef struct participant {
    mrcm_ranks *ranks; /* NULL on a rank that sits out */
    mrcm_layout *layout;
    mrcm_rock *rock;
    mrcm_results *results;
} participant;

/* The set-up and tear-down of a group of tests. */
int start_mpi(void **state);
int end_mpi(void **state);

int world_rank(void);

/* Collective over all ranks, of which the first `count` take part. */
participant start_part(int count);
void end_part(participant *own);

/* Gives the part its share of `whole`. */
void share_rock(participant *own, const mrcm_rock *whole, const mrcm_options *options);

/* Ends alike on all the ranks that take part. */
mrcm_status simulate_part(participant *own, const double *saturation, const mrcm_options *options, watcher *state,
                          mrcm_error *error);

/* The largest difference in the part's cells, halo included. */
double part_difference(const participant *own, const double *values, const double *whole, int components);

/* The part has the first `frame_count` frames of `whole` and their history. Returns the largest difference of
 * saturation. */
double assert_part_of(const participant *own, mrcm_results *whole, int frame_count, double tolerance);

/* A cmocka test in which all ranks work in the first one's empty folder. */
#define test_in_common_folder(test) cmocka_unit_test_setup_teardown(test, enter_common_folder, leave_common_folder)
int enter_common_folder(void **state);
int leave_common_folder(void **state);

#endif
