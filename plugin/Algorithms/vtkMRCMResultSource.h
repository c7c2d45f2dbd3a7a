// Serves the results of one run: a frame on port 0, and the whole history, which has no time steps, on port 1. Only the
// first rank outputs the history.
//
// An update waits for the run to end, unless a viewer says that it need not. The run is then live: it goes on beside
// the caller, and each update serves what is finished.
#ifndef vtkMRCMResultSource_h
#define vtkMRCMResultSource_h

#include "vtkMRCMAlgorithm.h"

#include "LiveRun.h"
#include "Pieces.h"

#include <vtkTable.h>

#include <functional>

namespace mrcm
{
// What an update waits for.
enum class Need { Nothing, FirstFrame, WholeRun };
using Viewer = std::function<Need()>;

struct RunState {
    int Number = 0; // counts the live runs
    int Frames = 0;
    bool IsRunning = false;
    double Time = 0; // of the last frame

    bool operator==(const RunState &other) const
    {
        return Number == other.Number && Frames == other.Frames && IsRunning == other.IsRunning;
    }
};
} // namespace mrcm

class VTKMRCMALGORITHMS_EXPORT vtkMRCMResultSource : public vtkMRCMAlgorithm
{
public:
    vtkTypeMacro(vtkMRCMResultSource, vtkMRCMAlgorithm);

    // Ends a live run at once. Its finished frames become the only time steps.
    void Stop();
    void RunAgain();
    const char *GetRunStatus();

#ifndef __VTK_WRAP__
    void SetViewer(mrcm::Viewer viewer);
    mrcm::RunState GetRunState();

    // Makes the next update serve what a live run has finished since the last.
    void Refresh();

    // Stops, and waits for the thread.
    void Quit();
#endif

    int ComputePipelineMTime(vtkInformation *request, vtkInformationVector **inputs, vtkInformationVector *outputs,
                             int port, vtkMTimeType *time) override;

protected:
    explicit vtkMRCMResultSource(int inputPorts);

    // Calls Simulate, unless Describe has already passed results to Keep. Runs once, on all ranks together, until
    // something changes.
    virtual void Run() {}

    // Collective. `results` are null on a rank that has no box.
    void Keep(mrcm::Results results);

    // Collective, with a null `rock` on such a rank. Keeps the finished frames, even if it then throws. A live run has
    // only begun when this returns, and `rock` must last until Forget.
    void Simulate(const mrcm_rock *rock, const double *saturation, const mrcm_options *options);

    // Calls Fill with the piece that the frame goes on: by default, the rank's own box. An `index` of -1 asks for the
    // rock of a live run that has no frame yet.
    virtual void ProduceFrame(vtkInformation *output, int index);
    void Fill(mrcm::Piece piece, vtkInformation *output, int index);

    void DescribeTimes(std::vector<double> times, vtkInformationVector *outputs);
    static std::vector<double> ReportTimes(const mrcm_options *options);

    void Forget() override;
    void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) override;
    int FillOutputPortInformation(int port, vtkInformation *information) override;

    mrcm::Layout Layout;

private:
    mrcm::Need GetNeed() const;
    bool IsLive() const;
    int NearestFrame(double time) const;
    void RunOnce();
    void Await(mrcm::Need need);
    void CatchUp();
    const mrcm_rock *RunsRock() const;
    const mrcm_options *RunsOptions() const;
    void FillConstants(const mrcm::Piece &piece);
    std::string StopMessage() const;

    std::vector<double> Times;
    int PlannedFrames = 0;
    mrcm::Results Results;
    int FinishedFrames = 0;
    std::optional<mrcm::Failure> RunFailure;
    vtkSmartPointer<vtkDataSet> Constants;
    vtkSmartPointer<vtkTable> History;

    mrcm::Viewer Viewer;
    std::unique_ptr<mrcm::LiveRun> Live;
    std::unique_ptr<mrcm::LiveRun> Dropped; // cancelled, and left for the next run to wait for
    const mrcm_rock *LiveRock = nullptr;
    mrcm::Options LiveOptions;
    int LiveRuns = 0;
    bool IsStopped = false;
    std::string Status;
};

#endif
