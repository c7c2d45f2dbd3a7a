#include "Ranks.h"

#include <vtkMultiProcessController.h>
#ifdef MRCM_USES_PARAVIEW_MPI
#include <vtkMPI.h>
#include <vtkMPICommunicator.h>
#endif

#include <numeric>

namespace mrcm
{
int Ranks::Count()
{
    vtkMultiProcessController *controller = vtkMultiProcessController::GetGlobalController();
    return controller ? controller->GetNumberOfProcesses() : 1;
}

int Ranks::Own()
{
    return AreSeveral() ? vtkMultiProcessController::GetGlobalController()->GetLocalProcessId() : 0;
}

void Ranks::Connect()
{
    if (Group || !AreSeveral())
        return;
#ifdef MRCM_USES_PARAVIEW_MPI
    if (auto *mpi =
            vtkMPICommunicator::SafeDownCast(vtkMultiProcessController::GetGlobalController()->GetCommunicator()))
        Group = Create<decltype(Group)>(mrcm_ranks_create, int(MPI_Comm_c2f(*mpi->GetMPIComm()->GetHandle())));
#endif
    if (!Group)
        throw Failure("ParaView has several processes, but the plugin was built without its MPI");
}

void Ranks::Agree(const std::optional<Failure> &failure) const
{
    mrcm_error error{};
    if (failure)
        std::string(failure->what()).copy(error.message, sizeof error.message - 1);
    if (const mrcm_status status = mrcm_ranks_agree(Group.get(), failure ? failure->Status : MRCM_OK, &error)) {
        Failure shared(Group ? error.message : failure->what(), status);
        shared.IsShared = true;
        throw Failure(shared);
    }
}

mrcm_ranks *Ranks::Checked() const
{
    Any(false);
    return Group.get();
}

bool Ranks::Any(bool truth) const
{
    Call(mrcm_ranks_share, Group.get(), truth, &truth, sizeof truth);
    return truth;
}

bool Ranks::Share(bool has, std::string &text) const
{
    size_t size = text.size();
    if (!Share(has, size))
        return false;
    text.resize(size);
    Call(mrcm_ranks_share, Group.get(), has, text.data(), size);
    return true;
}

std::vector<double> Ranks::Gather(const double *own, size_t count) const
{
    const auto length = vtkIdType(count);
    std::vector<vtkIdType> lengths(Count()), offsets(Count() + 1);
    if (!Checked())
        return {own, own + count};
    vtkMultiProcessController *controller = vtkMultiProcessController::GetGlobalController();
    controller->AllGather(&length, lengths.data(), 1);
    std::partial_sum(lengths.begin(), lengths.end(), offsets.begin() + 1);
    if (offsets.back() > VTK_INT_MAX)
        throw Failure("Input: its grid has too many cells to be gathered on the first rank");
    std::vector<double> all(Own() == 0 ? offsets.back() : 0);
    Checked();
    controller->GatherV(own, all.data(), length, lengths.data(), offsets.data(), 0);
    return all;
}

Extent Ranks::Bounds(const Extent &own) const
{
    Extent least = own, bounds = own;
    if (!Checked())
        return bounds;
    vtkMultiProcessController *controller = vtkMultiProcessController::GetGlobalController();
    controller->AllReduce(own.data(), least.data(), 6, vtkCommunicator::MIN_OP);
    controller->AllReduce(own.data(), bounds.data(), 6, vtkCommunicator::MAX_OP);
    for (int axis = 0; axis < 3; axis++)
        bounds[2 * axis] = least[2 * axis];
    return bounds;
}
} // namespace mrcm
