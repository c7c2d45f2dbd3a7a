/* Takes the place of the files that use MPI, hypre or ScaLAPACK, in a build without them. There mrcm_ranks_create
 * refuses, so `ranks` is always NULL: a run on one rank. */
#include "flow/fine/boomeramg.h"
#include "flow/multiscale/interfaces/distributed.h"

#include <string.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters, readability-non-const-parameter) */

static mrcm_status refuse(mrcm_error *error)
{
    return mrcm_fail(error, MRCM_BAD_INPUT,
                     "a run on several ranks needs MPI, and MRCM was built without it (MRCM_WITH_MPI=OFF)");
}

mrcm_status mrcm_ranks_create(int communicator, mrcm_ranks **ranks, mrcm_error *error)
{
    *ranks = NULL;
    return refuse(error);
}

void mrcm_ranks_destroy(mrcm_ranks *ranks) {}

int mrcm_rank(const mrcm_ranks *ranks)
{
    return 0;
}

int mrcm_rank_count(const mrcm_ranks *ranks)
{
    return 1;
}

int mrcm_ranks_on_this_machine(const mrcm_ranks *ranks)
{
    return 1;
}

bool mrcm_ranks_allow_this_thread(const mrcm_ranks *ranks)
{
    return true;
}

mrcm_status mrcm_ranks_check(mrcm_ranks *ranks, mrcm_error *error)
{
    return MRCM_OK;
}

mrcm_status mrcm_ranks_agree(mrcm_ranks *ranks, mrcm_status status, mrcm_error *error)
{
    return status;
}

mrcm_status mrcm_ranks_first(mrcm_ranks *ranks, int count, mrcm_ranks **group, mrcm_error *error)
{
    *group = NULL;
    return MRCM_OK;
}

mrcm_status mrcm_ranks_reduce(mrcm_ranks *ranks, mrcm_reduction reduction, double *values, int count, mrcm_error *error)
{
    return MRCM_OK;
}

mrcm_status mrcm_ranks_reduce_integers(mrcm_ranks *ranks, mrcm_reduction reduction, int *values, int count,
                                       mrcm_error *error)
{
    return MRCM_OK;
}

mrcm_status mrcm_ranks_count_off(mrcm_ranks *ranks, int *count, int *first, mrcm_error *error)
{
    *first = 0;
    return MRCM_OK;
}

mrcm_status mrcm_ranks_share(mrcm_ranks *ranks, bool has, void *data, size_t bytes, mrcm_error *error)
{
    return MRCM_OK;
}

mrcm_status mrcm_ranks_gather(mrcm_ranks *ranks, const void *items, int count, size_t size, mrcm_arena *arena,
                              mrcm_gathered *all, mrcm_error *error)
{
    *all = (mrcm_gathered){.items = mrcm_allocate(arena, count, size, error), .count = count};
    if (all->items && count > 0)
        memcpy(all->items, items, count * size);
    return all->items ? MRCM_OK : MRCM_NO_MEMORY;
}

mrcm_status mrcm_ranks_move(mrcm_ranks *ranks, const mrcm_box *has, const double *values, const mrcm_box *wants,
                            double *result, int components, mrcm_error *error)
{
    mrcm_box_copy(has, values, wants, result, components);
    return MRCM_OK;
}

void mrcm_teams_release(mrcm_teams *teams) {}

/* Only a run on several ranks calls the rest. */

mrcm_status mrcm_ranks_deliver(mrcm_ranks *ranks, const mrcm_holding *holdings, const mrcm_box *extent,
                               const double *values, double *result, int components, mrcm_error *error)
{
    return refuse(error);
}

void mrcm_ranks_send(mrcm_ranks *ranks, int to, const double *values, size_t count) {}

void mrcm_ranks_receive(mrcm_ranks *ranks, int from, double *values, size_t count) {}

void mrcm_ranks_trade(mrcm_ranks *ranks, const mrcm_parcels *sent, const mrcm_parcels *received) {}

mrcm_status mrcm_teams_init(mrcm_teams *teams, mrcm_ranks *ranks, const int parts[3], mrcm_error *error)
{
    return refuse(error);
}

mrcm_status mrcm_distributed_tree_create(const mrcm_teams *teams, const mrcm_tree_node *root, mrcm_arena *arena,
                                         mrcm_distributed_tree **top, mrcm_error *error)
{
    return refuse(error);
}

bool mrcm_distributed_tree_eliminate(const mrcm_distributed_tree *top)
{
    return false;
}

mrcm_status mrcm_distributed_tree_substitute(const mrcm_distributed_tree *top, double *solution, mrcm_error *error)
{
    return refuse(error);
}

mrcm_status mrcm_boomeramg_solve(const mrcm_matrix *matrix, mrcm_boomeramg_settings settings, double *solution,
                                 mrcm_error *error)
{
    return refuse(error);
}

/* NOLINTEND(misc-unused-parameters, readability-non-const-parameter) */
