/* All communication between ranks. NULL stands for a serial run, where every call here returns at once.
 *
 * A rank that fails alone simply returns its error, up to a call of mrcm_ranks_agree. The others learn of it in their
 * next collective call, which starts by asking whether all are well, and fails if not. So none is left waiting, as long
 * as a rank that has failed makes no other collective call before it agrees.
 *
 * A build without MPI takes these functions from without_mpi.c. */
#ifndef MRCM_BASE_PARALLEL_RANKS_H
#define MRCM_BASE_PARALLEL_RANKS_H

#include "base/memory.h"
#include "mrcm/parallel.h"

typedef enum mrcm_reduction { MRCM_SUM, MRCM_LEAST, MRCM_GREATEST } mrcm_reduction;

/* What one rank has of a cell array, and what it wants. */
typedef struct mrcm_holding {
    mrcm_box has, wants;
} mrcm_holding;

int mrcm_rank(const mrcm_ranks *ranks);
int mrcm_rank_count(const mrcm_ranks *ranks);
int mrcm_ranks_on_this_machine(const mrcm_ranks *ranks);

/* For hypre and ScaLAPACK: the communicator, as MPI_Comm_c2f gives it. `ranks` is not NULL. */
int mrcm_ranks_communicator(const mrcm_ranks *ranks);

/* Not collective. Whether MPI was started so that the calling thread may use it. */
bool mrcm_ranks_allow_this_thread(const mrcm_ranks *ranks);

enum { MRCM_NO_GROUP = -1 };

/* The ranks with the same `label` as a group of their own, in the order of their `key` and then of their rank. */
mrcm_status mrcm_ranks_split(mrcm_ranks *ranks, int label, int key, mrcm_ranks **group, mrcm_error *error);

/* The first `count` ranks as a group of their own. It is NULL on the others, and if `count` is 1. */
mrcm_status mrcm_ranks_first(mrcm_ranks *ranks, int count, mrcm_ranks **group, mrcm_error *error);

/* Fails if any rank has failed. Needed only before mrcm_ranks_send, or a library's own communication. */
mrcm_status mrcm_ranks_check(mrcm_ranks *ranks, mrcm_error *error);

/* In place, with the same result on all ranks. Only a sum is sure to pass NaN on. */
mrcm_status mrcm_ranks_reduce(mrcm_ranks *ranks, mrcm_reduction reduction, double *values, int count,
                              mrcm_error *error);
mrcm_status mrcm_ranks_reduce_integers(mrcm_ranks *ranks, mrcm_reduction reduction, int *values, int count,
                                       mrcm_error *error);

/* Numbers the things of all ranks in turn: turns `count` into their total, and gives this rank's first number. */
mrcm_status mrcm_ranks_count_off(mrcm_ranks *ranks, int *count, int *first, mrcm_error *error);

/* Every rank's items in turn, in a new array. */
typedef struct mrcm_gathered {
    void *items;
    int count, first_own;
} mrcm_gathered;

mrcm_status mrcm_ranks_gather(mrcm_ranks *ranks, const void *items, int count, size_t size, mrcm_arena *arena,
                              mrcm_gathered *all, mrcm_error *error);

/* As mrcm_ranks_move, where all ranks' holdings are known. `values` cover the box `extent`, which contains what this
 * rank has. They may be the same array as `result`, if `extent` is what it wants. `ranks` is not NULL. */
mrcm_status mrcm_ranks_deliver(mrcm_ranks *ranks, const mrcm_holding *holdings, const mrcm_box *extent,
                               const double *values, double *result, int components, mrcm_error *error);

/* Between two ranks, and blocking. Nothing may fail from the last mrcm_ranks_check until all such messages are through.
 */
void mrcm_ranks_send(mrcm_ranks *ranks, int to, const double *values, size_t count);
void mrcm_ranks_receive(mrcm_ranks *ranks, int from, double *values, size_t count);

/* Values for each rank, or from each. */
typedef struct mrcm_parcels {
    double *values;
    int *counts, *starts;
} mrcm_parcels;

/* From every rank to every rank, on the terms of mrcm_ranks_send. */
void mrcm_ranks_trade(mrcm_ranks *ranks, const mrcm_parcels *sent, const mrcm_parcels *received);

#endif
