#include "vtkMRCMResultSource.h"

#include "Outputs.h"
#include "Settings.h"

#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cmath>

using Pipeline = vtkStreamingDemandDrivenPipeline;
using namespace std::chrono_literals;

namespace
{
enum Port { FieldsPort, HistoryPort };

constexpr int RecordedGroups = MRCM_GROUP_MODEL | MRCM_GROUP_FLOW | MRCM_GROUP_TRANSPORT | MRCM_GROUP_TIME;

// Long enough for a small case to be refused, or to give its first frame, within Apply.
constexpr auto FirstPatience = 150ms;
} // namespace

vtkMRCMResultSource::vtkMRCMResultSource(int inputPorts) : vtkMRCMAlgorithm(inputPorts, 2) {}

int vtkMRCMResultSource::FillOutputPortInformation(int port, vtkInformation *information)
{
    information->Set(vtkDataObject::DATA_TYPE_NAME(), port == HistoryPort ? "vtkTable" : "vtkDataSet");
    return 1;
}

void vtkMRCMResultSource::Forget()
{
    if (Live) {
        Live->Cancel();
        Dropped = std::move(Live);
    }
    LiveRock = nullptr;
    IsStopped = false;
    Results.reset();
    FinishedFrames = 0;
    RunFailure.reset();
    Constants = nullptr;
    History = nullptr;
}

std::vector<double> vtkMRCMResultSource::ReportTimes(const mrcm_options *options)
{
    int count = 0;
    mrcm::Call(mrcm_report_times, options, nullptr, &count);
    std::vector<double> times(count);
    mrcm::Call(mrcm_report_times, options, times.data(), &count);
    return times;
}

void vtkMRCMResultSource::DescribeTimes(std::vector<double> times, vtkInformationVector *outputs)
{
    Times = std::move(times);
    PlannedFrames = int(Times.size());
    if (IsStopped)
        Times.resize(std::max(FinishedFrames, 1));
    const double range[2] = {Times.front(), Times.back()};
    outputs->GetInformationObject(FieldsPort)->Set(Pipeline::TIME_STEPS(), Times.data(), int(Times.size()));
    outputs->GetInformationObject(FieldsPort)->Set(Pipeline::TIME_RANGE(), range, 2);

    // A filter's ports start with a copy of its input's description.
    vtkInformation *history = outputs->GetInformationObject(HistoryPort);
    history->Remove(Pipeline::TIME_STEPS());
    history->Remove(Pipeline::TIME_RANGE());
    history->Remove(Pipeline::WHOLE_EXTENT());
}

void vtkMRCMResultSource::Simulate(const mrcm_rock *rock, const double *saturation, const mrcm_options *options)
{
    if (GetNeed() != mrcm::Need::WholeRun) {
        LiveOptions = mrcm::Create<mrcm::Options>(mrcm_options_copy, options);
        Live = std::make_unique<mrcm::LiveRun>(rock, saturation, options, std::move(Dropped));
        LiveRock = rock;
        LiveRuns++;
        Live->ReportAfter(FirstPatience);
        return;
    }
    Dropped.reset();
    mrcm_results *results = nullptr;
    mrcm_error error{};
    Ranks.Checked();
    const mrcm_status status = rock ? mrcm_simulate(rock, saturation, options, &Monitor, &results, &error) : MRCM_OK;
    Keep(mrcm::Results(results));
    if (status != MRCM_OK)
        throw mrcm::Failure(error.message, status);
}

void vtkMRCMResultSource::Keep(mrcm::Results results)
{
    if (!Live || !Results) // a live run's later results only add to its first
        Constants = nullptr;
    Results = std::move(results);
    FinishedFrames = Results ? mrcm_results_frame_count(Results.get()) : 0;
    Ranks.Share(mrcm::Ranks::Own() == 0, FinishedFrames);
    History = Results && mrcm::Ranks::Own() == 0 ? mrcm::HistoryTable(Results.get()) : vtkSmartPointer<vtkTable>::New();
}

void vtkMRCMResultSource::SetViewer(mrcm::Viewer viewer)
{
    Viewer = std::move(viewer);
}

mrcm::Need vtkMRCMResultSource::GetNeed() const
{
    return Viewer && !mrcm::Ranks::AreSeveral() ? Viewer() : mrcm::Need::WholeRun;
}

bool vtkMRCMResultSource::IsLive() const
{
    return Live && !IsStopped;
}

mrcm::RunState vtkMRCMResultSource::GetRunState()
{
    const bool isRunning = IsLive() && !Live->ReportAfter().HasEnded;
    const int frames = IsLive() ? Live->FrameCount() : FinishedFrames;
    return {LiveRuns, frames, isRunning, frames > 0 && frames <= int(Times.size()) ? Times[frames - 1] : 0};
}

std::string vtkMRCMResultSource::StopMessage() const
{
    return "Stopped with " + std::to_string(FinishedFrames) + " of " + std::to_string(PlannedFrames) + " frames";
}

const char *vtkMRCMResultSource::GetRunStatus()
{
    const auto report = IsLive() ? Live->ReportAfter() : mrcm::LiveRun::Report{};
    if (IsStopped)
        Status = StopMessage();
    else if (IsLive() && !report.HasEnded)
        Status = "Running: " + std::to_string(int(100 * report.Fraction)) + "%";
    else if (report.Ending || *GetLastError())
        Status = "Failed: see Output Messages";
    else
        Status = IsLive() || FinishedFrames > 0 ? "Finished" : "Not started";
    return Status.c_str();
}

void vtkMRCMResultSource::Refresh()
{
    Unfinished |= IsLive();
}

void vtkMRCMResultSource::Stop()
{
    if (!GetRunState().IsRunning)
        return;
    Live->Cancel();
    RunFailure = mrcm::FailureOf([&] { Keep(Live->ResultsSoFar()); });
    IsStopped = FinishedFrames < PlannedFrames;
    Unfinished = true;
}

void vtkMRCMResultSource::RunAgain()
{
    Modified();
}

void vtkMRCMResultSource::Quit()
{
    Stop();
    Live.reset();
    Dropped.reset();
}

// Outputs that were good enough for a viewer are out of date for a script or a writer.
int vtkMRCMResultSource::ComputePipelineMTime(vtkInformation *request, vtkInformationVector **inputs,
                                              vtkInformationVector *outputs, int port, vtkMTimeType *time)
{
    Unfinished |= Live && GetNeed() == mrcm::Need::WholeRun;
    return Superclass::ComputePipelineMTime(request, inputs, outputs, port, time);
}

void vtkMRCMResultSource::Await(mrcm::Need need)
{
    while (need == mrcm::Need::WholeRun || (need == mrcm::Need::FirstFrame && Live->FrameCount() == 0)) {
        const auto report = Live->ReportAfter(20ms);
        if (report.HasEnded)
            return;
        if (!Monitor.progress(Monitor.context, report.Fraction, report.Text.c_str()))
            Live->Cancel();
    }
}

void vtkMRCMResultSource::CatchUp()
{
    const auto report = Live->ReportAfter(); // first, so that an ended run's results are all there
    for (const std::string &warning : Live->TakeWarnings())
        Warn(warning);
    if (report.HasEnded || Live->FrameCount() > FinishedFrames)
        Keep(Live->ResultsSoFar());
    if (report.HasEnded) {
        RunFailure = report.Ending;
        Live.reset();
    }
}

int vtkMRCMResultSource::NearestFrame(double time) const
{
    const auto after = std::lower_bound(Times.begin(), Times.end() - 1, time);
    const bool before = after != Times.begin() && time - after[-1] < *after - time;
    return int(after - Times.begin()) - before;
}

void vtkMRCMResultSource::RunOnce()
{
    if (FinishedFrames == 0 && !RunFailure && !Live && !IsStopped)
        RunFailure = mrcm::FailureOf([&] { Ranks.Together([&] { Run(); }); });
}

void vtkMRCMResultSource::Produce(vtkDataObject *, vtkInformationVector *outputs, int port)
{
    const int wanted = NearestFrame(outputs->GetInformationObject(port)->Get(Pipeline::UPDATE_TIME_STEP()));

    // A run that a script has cancelled serves what it has, and starts again when asked for a frame that it lacks.
    if (RunFailure && RunFailure->Status == MRCM_CANCELLED && port == FieldsPort && wanted >= FinishedFrames)
        vtkMRCMResultSource::Forget();
    RunOnce();
    if (IsLive()) {
        Await(GetNeed());
        CatchUp();
    }

    if (History && !(Live && History->GetNumberOfRows() < 2)) // a chart complains of a line of one point
        vtkTable::GetData(outputs, HistoryPort)->ShallowCopy(History);
    if (FinishedFrames > 0 || Live)
        ProduceFrame(outputs->GetInformationObject(FieldsPort), std::min(wanted, FinishedFrames - 1));
    if (RunFailure)
        throw mrcm::Failure(*RunFailure);
    if (IsStopped && GetNeed() == mrcm::Need::WholeRun)
        throw mrcm::Failure(StopMessage() + ", so this is only a part of the run", MRCM_CANCELLED);
}

void vtkMRCMResultSource::ProduceFrame(vtkInformation *output, int index)
{
    Fill(mrcm::OwnPiece(Layout.get(), output), output, index);
}

const mrcm_rock *vtkMRCMResultSource::RunsRock() const
{
    return Results ? mrcm_results_rock(Results.get()) : LiveRock;
}

const mrcm_options *vtkMRCMResultSource::RunsOptions() const
{
    return Results ? mrcm_results_options(Results.get()) : LiveRock ? LiveOptions.get() : nullptr;
}

void vtkMRCMResultSource::FillConstants(const mrcm::Piece &piece)
{
    piece.Data->GetFieldData()->RemoveArray("TimeValue"); // of the file that the input came from
    mrcm::AddRock(RunsRock(), Layout.get(), piece);
    mrcm::AddIndices(piece);
    mrcm::AddField(mrcm_rock_array_name(MRCM_ARRAY_ROCK_TYPE),
                   RunsRock() ? mrcm_rock_get_array(RunsRock(), MRCM_ARRAY_ROCK_TYPE) : nullptr, 1, piece);
    mrcm::AddFields(Results ? mrcm_results_constants(Results.get()) : nullptr, piece);
    if (const mrcm_options *options = RunsOptions()) {
        mrcm::AttachSettings(mrcm::FormatSettings(options, RecordedGroups), piece.Data);
        mrcm::AttachEndPoints(options, piece.Data);
        if (mrcm_options_get_text(options, "Rock") == std::string("File"))
            mrcm::AttachFileOrigin(Layout.get(), piece.Data);
    }
    Constants = piece.Data;
}

void vtkMRCMResultSource::Fill(mrcm::Piece piece, vtkInformation *output, int index)
{
    if (!Constants || mrcm::Ranks::AreSeveral()) // there, each request may ask for other ghost cells
        FillConstants(piece);
    piece.Data = mrcm::Shared(Constants);
    const mrcm_fields *fields = nullptr;
    if (Results)
        mrcm::Call(mrcm_results_frame, Results.get(), index, &fields);
    mrcm::AddFields(fields, piece);
    if (index < 0) // not yet known, but a view keeps its colouring
        mrcm::AddField("Saturation", std::vector<double>(mrcm::CellCount(piece.Held), NAN).data(), 1, piece);
    mrcm::AddOilSaturation(piece.Data);
    for (const char *name : {"Saturation", "OilSaturation", "Pressure", "Velocity"})
        if (Viewer && fields)
            mrcm::NoteRanges(mrcm::AsDoubles(piece.Data->GetCellData()->GetArray(name)));

    const double time = Results ? mrcm_results_frame_time(Results.get(), index) : Times[std::max(index, 0)];
    if (const mrcm_rock *rock = RunsRock()) {
        mrcm::Stamp stamp = {mrcm::GridOf(Layout.get()), {}, time};
        mrcm_rock_get_grid(rock, nullptr, nullptr, stamp.WellOrigin.data());
        mrcm::AttachStamp(stamp, piece.Data);
        mrcm::AttachDate(RunsOptions(), time, piece.Data);
    }
    piece.Data->GetCellData()->SetActiveScalars("Saturation");
    piece.Data->GetPointData()->SetActiveScalars(nullptr); // ParaView would rather colour by those
    vtkDataObject *frame = vtkDataObject::GetData(output);
    frame->ShallowCopy(piece.Data);
    frame->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);
}
