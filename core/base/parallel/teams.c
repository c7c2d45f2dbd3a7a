#include "base/parallel/teams.h"

#include "base/parallel/scalapack.h"

void mrcm_team_shape(int size, int shape[2])
{
    shape[0] = 1;
    for (int rows = 2; rows * rows <= size; rows++)
        if (size % rows == 0)
            shape[0] = rows;
    shape[1] = size / shape[0];
}

/* Fills in the teams' halves. Returns this rank's number in the first team. */
static int plan_halves(mrcm_teams *teams, int rank, const int whole[3])
{
    int parts[3] = {whole[0], whole[1], whole[2]}, seat = 0, axis, middle;
    int at[3] = {rank % parts[0], rank / parts[0] % parts[1], rank / parts[0] / parts[1]};
    while ((middle = mrcm_team_cut(parts, &axis)) > 0) {
        const int size = mrcm_volume(parts), lower = size / parts[axis] * middle, upper = at[axis] >= middle;
        teams->team[teams->count++] = (mrcm_team){.half_size = {lower, size - lower}, .own_half = upper};
        seat += upper * lower;
        at[axis] -= upper * middle;
        parts[axis] = upper ? parts[axis] - middle : middle;
    }
    return seat;
}

static int make_context(const mrcm_ranks *ranks)
{
    const int handle = Csys2blacs_handle(MPI_Comm_f2c(mrcm_ranks_communicator(ranks)));
    int shape[2], context = handle;
    mrcm_team_shape(mrcm_rank_count(ranks), shape);
    Cblacs_gridinit(&context, "Row", shape[0], shape[1]);
    Cfree_blacs_system_handle(handle);
    return context;
}

/* A rank that is alone in its half takes part in the last split, and gets no team. */
static mrcm_status form(mrcm_teams *teams, mrcm_ranks *ranks, int seat, mrcm_error *error)
{
    for (int level = 0, group = 0; level < teams->count; level++) {
        mrcm_team *team = &teams->team[level];
        MRCM_TRY(mrcm_ranks_split(ranks, group, seat, &team->ranks, error));
        team->context = make_context(team->ranks);
        ranks = team->ranks;
        group = team->own_half;
    }
    mrcm_ranks *none;
    return mrcm_rank_count(ranks) > 2 ? mrcm_ranks_split(ranks, MRCM_NO_GROUP, 0, &none, error) : MRCM_OK;
}

mrcm_status mrcm_teams_init(mrcm_teams *teams, mrcm_ranks *ranks, const int parts[3], mrcm_error *error)
{
    const int seat = plan_halves(teams, mrcm_rank(ranks), parts);
    return mrcm_ranks_agree(ranks, form(teams, ranks, seat, error), error);
}

void mrcm_teams_release(mrcm_teams *teams)
{
    int finished = 0;
    while (teams->count > 0) {
        const mrcm_team *team = &teams->team[--teams->count];
        MPI_Finalized(&finished);
        if (team->ranks && !finished) {
            Cblacs_freebuff(team->context, 1);
            Cblacs_gridexit(team->context);
        }
        mrcm_ranks_destroy(team->ranks);
    }
}
