// ParaView's MPI ranks, for the core. In a serial session there is one, and nothing here communicates.
#ifndef MRCM_PLUGIN_RANKS_H
#define MRCM_PLUGIN_RANKS_H

#include "Core.h"

#include <array>
#include <vector>

namespace mrcm
{
using Extent = std::array<int, 6>;

class Ranks
{
public:
    static int Own();
    static int Count();
    static bool AreSeveral()
    {
        return Count() > 1;
    }

    // Runs `step`, and if it throws on any rank, throws the same failure on all. All else here is collective too, and
    // belongs inside such a step. Steps do not nest.
    template <class Step> void Together(Step step)
    {
        Connect();
        Agree(FailureOf(step));
    }

    // For a collective call of the core: throws first if another rank has failed.
    mrcm_ranks *Checked() const;

    // From the lowest rank that has the value. Returns whether any has.
    template <class Plain> bool Share(bool has, Plain &value) const
    {
        Call(mrcm_ranks_share, Group.get(), has, &value, sizeof value);
        return Any(has);
    }
    bool Share(bool has, std::string &text) const;
    bool Any(bool truth) const;

    // The values of all ranks in turn, on the first.
    std::vector<double> Gather(const double *own, size_t count) const;

    // Around the extents of all ranks.
    Extent Bounds(const Extent &own) const;

private:
    void Connect();
    void Agree(const std::optional<Failure> &failure) const;

    Handle<mrcm_ranks, mrcm_ranks_destroy> Group;
};
} // namespace mrcm

#endif
