#include "base/parallel/ranks.h"

#include "base/box.h"

#include <limits.h>
#include <mpi.h>
#include <string.h>

struct mrcm_ranks {
    mrcm_arena arena;
    MPI_Comm communicator;
    int rank, count, on_this_machine;
    mrcm_error failure; /* one that all ranks have heard of, and that this rank has yet to agree on */

    /* Room for one of each for every rank, so that no call fails for want of it. */
    MPI_Request *requests;
    mrcm_holding *holdings;
    int *counts, *starts;
};

enum { MOVE_TAG, SEND_TAG, LONGEST_MESSAGE = 1 << 27 };

int mrcm_rank(const mrcm_ranks *ranks)
{
    return ranks ? ranks->rank : 0;
}

int mrcm_rank_count(const mrcm_ranks *ranks)
{
    return ranks ? ranks->count : 1;
}

int mrcm_ranks_on_this_machine(const mrcm_ranks *ranks)
{
    return ranks ? ranks->on_this_machine : 1;
}

int mrcm_ranks_communicator(const mrcm_ranks *ranks)
{
    return MPI_Comm_c2f(ranks->communicator);
}

bool mrcm_ranks_allow_this_thread(const mrcm_ranks *ranks)
{
    int level, is_main;
    if (!ranks)
        return true;
    MPI_Query_thread(&level);
    MPI_Is_thread_main(&is_main);
    return is_main || level >= MPI_THREAD_SERIALIZED;
}

/* Leaves the lowest failed rank's error in every rank's `failure`. */
static void share_failure(MPI_Comm communicator, mrcm_error *failure)
{
    int first = INT_MAX;
    if (failure->status != MRCM_OK)
        MPI_Comm_rank(communicator, &first);
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, communicator);
    if (first < INT_MAX)
        MPI_Bcast(failure, sizeof *failure, MPI_BYTE, first, communicator);
}

static mrcm_status pass_on(const mrcm_error *failure, mrcm_error *error)
{
    if (failure->status != MRCM_OK && error)
        *error = *failure;
    return failure->status;
}

mrcm_status mrcm_ranks_check(mrcm_ranks *ranks, mrcm_error *error)
{
    if (!ranks)
        return MRCM_OK;
    if (ranks->failure.status == MRCM_OK)
        share_failure(ranks->communicator, &ranks->failure);
    return pass_on(&ranks->failure, error);
}

mrcm_status mrcm_ranks_agree(mrcm_ranks *ranks, mrcm_status status, mrcm_error *error)
{
    if (!ranks)
        return status;
    if (ranks->failure.status == MRCM_OK) {
        ranks->failure = status != MRCM_OK && error ? *error : (mrcm_error){.message = "another rank failed"};
        ranks->failure.status = status;
        share_failure(ranks->communicator, &ranks->failure);
    }
    status = pass_on(&ranks->failure, error);
    ranks->failure.status = MRCM_OK;
    return status;
}

static mrcm_status allocate(MPI_Comm communicator, mrcm_ranks **result, mrcm_error *error)
{
    MPI_Comm machine;
    int on_this_machine;
    MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &on_this_machine);
    MPI_Comm_free(&machine);

    MRCM_NEW_OBJECT(*result, error);
    mrcm_ranks *ranks = *result;
    ranks->on_this_machine = on_this_machine;
    ranks->communicator = communicator;
    MPI_Comm_rank(communicator, &ranks->rank);
    MPI_Comm_size(communicator, &ranks->count);
    MRCM_NEW(&ranks->arena, ranks->requests, ranks->count, error);
    MRCM_NEW(&ranks->arena, ranks->holdings, ranks->count, error);
    MRCM_NEW(&ranks->arena, ranks->counts, ranks->count, error);
    MRCM_NEW(&ranks->arena, ranks->starts, ranks->count, error);
    return MRCM_OK;
}

static mrcm_status split(MPI_Comm parent, int label, int key, mrcm_ranks **ranks, mrcm_error *error)
{
    MPI_Comm communicator;
    mrcm_error failure = {0};
    const bool included = label != MRCM_NO_GROUP;
    MPI_Comm_split(parent, included ? label : MPI_UNDEFINED, key, &communicator);
    if (included)
        allocate(communicator, ranks, &failure);
    share_failure(parent, &failure);
    if (included && failure.status != MRCM_OK) {
        MPI_Comm_free(&communicator);
        if (*ranks)
            mrcm_arena_release(&(*ranks)->arena);
        *ranks = NULL;
    }
    return pass_on(&failure, error);
}

mrcm_status mrcm_ranks_create(int communicator, mrcm_ranks **ranks, mrcm_error *error)
{
    int started, finished;
    *ranks = NULL;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    if (!started || finished)
        return mrcm_fail(error, MRCM_BAD_INPUT, "a run on several ranks needs MPI to be initialised");
    return split(MPI_Comm_f2c(communicator), 0, 0, ranks, error);
}

mrcm_status mrcm_ranks_split(mrcm_ranks *ranks, int label, int key, mrcm_ranks **group, mrcm_error *error)
{
    *group = NULL;
    MRCM_TRY(mrcm_ranks_check(ranks, error));
    return ranks ? split(ranks->communicator, label, key, group, error) : MRCM_OK;
}

mrcm_status mrcm_ranks_first(mrcm_ranks *ranks, int count, mrcm_ranks **group, mrcm_error *error)
{
    return mrcm_ranks_split(ranks, count > 1 && mrcm_rank(ranks) < count ? 0 : MRCM_NO_GROUP, 0, group, error);
}

void mrcm_ranks_destroy(mrcm_ranks *ranks)
{
    if (!ranks)
        return;
    int finished;
    MPI_Finalized(&finished);
    if (!finished)
        MPI_Comm_free(&ranks->communicator);
    mrcm_arena_release(&ranks->arena);
}

static mrcm_status reduce(mrcm_ranks *ranks, mrcm_reduction reduction, void *values, int count, MPI_Datatype type,
                          mrcm_error *error)
{
    MRCM_TRY(mrcm_ranks_check(ranks, error));
    MPI_Op operation = reduction == MRCM_SUM ? MPI_SUM : reduction == MRCM_LEAST ? MPI_MIN : MPI_MAX;
    if (ranks)
        MPI_Allreduce(MPI_IN_PLACE, values, count, type, operation, ranks->communicator);
    return MRCM_OK;
}

mrcm_status mrcm_ranks_reduce(mrcm_ranks *ranks, mrcm_reduction reduction, double *values, int count, mrcm_error *error)
{
    return reduce(ranks, reduction, values, count, MPI_DOUBLE, error);
}

mrcm_status mrcm_ranks_reduce_integers(mrcm_ranks *ranks, mrcm_reduction reduction, int *values, int count,
                                       mrcm_error *error)
{
    return reduce(ranks, reduction, values, count, MPI_INT, error);
}

mrcm_status mrcm_ranks_count_off(mrcm_ranks *ranks, int *count, int *first, mrcm_error *error)
{
    *first = 0;
    MRCM_TRY(mrcm_ranks_check(ranks, error));
    if (!ranks)
        return MRCM_OK;
    MPI_Allgather(count, 1, MPI_INT, ranks->counts, 1, MPI_INT, ranks->communicator);
    *count = 0;
    for (int rank = 0; rank < ranks->count; *count += ranks->counts[rank++]) {
        if (ranks->counts[rank] > INT_MAX - *count)
            return mrcm_fail(error, MRCM_NO_MEMORY, "the grid is too large: more than %d items to number", INT_MAX);
        ranks->starts[rank] = *count;
    }
    *first = ranks->starts[ranks->rank];
    return MRCM_OK;
}

/* The length of the next message, of `count` items of which `done` have gone. */
static int next_length(size_t done, size_t count)
{
    return count - done < LONGEST_MESSAGE ? (int)(count - done) : LONGEST_MESSAGE;
}

mrcm_status mrcm_ranks_share(mrcm_ranks *ranks, bool has, void *data, size_t bytes, mrcm_error *error)
{
    int source = has ? mrcm_rank(ranks) : INT_MAX;
    MRCM_TRY(mrcm_ranks_reduce_integers(ranks, MRCM_LEAST, &source, 1, error));
    for (size_t done = 0; ranks && source < INT_MAX && done < bytes; done += LONGEST_MESSAGE)
        MPI_Bcast((char *)data + done, next_length(done, bytes), MPI_BYTE, source, ranks->communicator);
    return MRCM_OK;
}

mrcm_status mrcm_ranks_gather(mrcm_ranks *ranks, const void *items, int count, size_t size, mrcm_arena *arena,
                              mrcm_gathered *all, mrcm_error *error)
{
    *all = (mrcm_gathered){.count = count};
    MRCM_TRY(mrcm_ranks_count_off(ranks, &all->count, &all->first_own, error));
    all->items = mrcm_allocate(arena, all->count, size, error);
    if (!all->items)
        return MRCM_NO_MEMORY;
    if (count > 0)
        memcpy((char *)all->items + all->first_own * size, items, count * size);
    MRCM_TRY(mrcm_ranks_check(ranks, error));
    if (ranks) {
        MPI_Datatype item;
        MPI_Type_contiguous((int)size, MPI_BYTE, &item);
        MPI_Type_commit(&item);
        MPI_Allgatherv(MPI_IN_PLACE, 0, item, all->items, ranks->counts, ranks->starts, item, ranks->communicator);
        MPI_Type_free(&item);
    }
    return MRCM_OK;
}

/* The cells that two boxes share, within an array over `extent`. Returns false if there are none. */
static bool shared_cells(const mrcm_box *first, const mrcm_box *second, const mrcm_box *extent, int components,
                         MPI_Datatype *type)
{
    const mrcm_box part = mrcm_box_overlap(first, second);
    if (mrcm_box_is_empty(&part))
        return false;
    int sizes[4] = {components}, part_sizes[4] = {components}, starts[4] = {0};
    for (int axis = 0; axis < 3; axis++) {
        sizes[axis + 1] = extent->size[axis];
        part_sizes[axis + 1] = part.size[axis];
        starts[axis + 1] = part.start[axis] - extent->start[axis];
    }
    MPI_Type_create_subarray(4, sizes, part_sizes, starts, MPI_ORDER_FORTRAN, MPI_DOUBLE, type);
    MPI_Type_commit(type);
    return true;
}

mrcm_status mrcm_ranks_deliver(mrcm_ranks *ranks, const mrcm_holding *holdings, const mrcm_box *extent,
                               const double *values, double *result, int components, mrcm_error *error)
{
    MRCM_TRY(mrcm_ranks_check(ranks, error));
    const mrcm_holding *own = &holdings[ranks->rank];
    const int in_place = values == result ? ranks->rank : -1;
    int sent = 0;
    MPI_Datatype type;
    for (int rank = 0; rank < ranks->count; rank++) {
        if (rank != in_place && shared_cells(&own->has, &holdings[rank].wants, extent, components, &type)) {
            MPI_Isend(values, 1, type, rank, MOVE_TAG, ranks->communicator, &ranks->requests[sent++]);
            MPI_Type_free(&type);
        }
    }
    for (int rank = 0; rank < ranks->count; rank++) { /* one at a time, since they may overlap */
        if (rank != in_place && shared_cells(&holdings[rank].has, &own->wants, &own->wants, components, &type)) {
            MPI_Recv(result, 1, type, rank, MOVE_TAG, ranks->communicator, MPI_STATUS_IGNORE);
            MPI_Type_free(&type);
        }
    }
    MPI_Waitall(sent, ranks->requests, MPI_STATUSES_IGNORE);
    return MRCM_OK;
}

mrcm_status mrcm_ranks_move(mrcm_ranks *ranks, const mrcm_box *has, const double *values, const mrcm_box *wants,
                            double *result, int components, mrcm_error *error)
{
    if (!ranks) {
        mrcm_box_copy(has, values, wants, result, components);
        return MRCM_OK;
    }
    const mrcm_holding own = {*has, *wants};
    MRCM_TRY(mrcm_ranks_check(ranks, error));
    MPI_Allgather(&own, sizeof own, MPI_BYTE, ranks->holdings, sizeof own, MPI_BYTE, ranks->communicator);
    return mrcm_ranks_deliver(ranks, ranks->holdings, has, values, result, components, error);
}

void mrcm_ranks_send(mrcm_ranks *ranks, int to, const double *values, size_t count)
{
    for (size_t done = 0; done < count; done += LONGEST_MESSAGE)
        MPI_Send(values + done, next_length(done, count), MPI_DOUBLE, to, SEND_TAG, ranks->communicator);
}

void mrcm_ranks_receive(mrcm_ranks *ranks, int from, double *values, size_t count)
{
    for (size_t done = 0; done < count; done += LONGEST_MESSAGE)
        MPI_Recv(values + done, next_length(done, count), MPI_DOUBLE, from, SEND_TAG, ranks->communicator,
                 MPI_STATUS_IGNORE);
}

void mrcm_ranks_trade(mrcm_ranks *ranks, const mrcm_parcels *sent, const mrcm_parcels *received)
{
    MPI_Alltoallv(sent->values, sent->counts, sent->starts, MPI_DOUBLE, received->values, received->counts,
                  received->starts, MPI_DOUBLE, ranks->communicator);
}
