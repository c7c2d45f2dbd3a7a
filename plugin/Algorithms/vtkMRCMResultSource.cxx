#include "vtkMRCMResultSource.h"

#include "Outputs.h"
#include "Settings.h"

#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace
{
enum Port { FieldsPort, HistoryPort };

constexpr int RecordedGroups = MRCM_GROUP_MODEL | MRCM_GROUP_FLOW | MRCM_GROUP_TRANSPORT | MRCM_GROUP_TIME;
} // namespace

vtkMRCMResultSource::vtkMRCMResultSource(int inputPorts) : vtkMRCMAlgorithm(inputPorts, 2) {}

int vtkMRCMResultSource::FillOutputPortInformation(int port, vtkInformation *information)
{
    information->Set(vtkDataObject::DATA_TYPE_NAME(), port == HistoryPort ? "vtkTable" : "vtkDataSet");
    return 1;
}

void vtkMRCMResultSource::Forget()
{
    Results.reset();
    FinishedFrames = 0;
    RunFailure.reset();
    Constants = nullptr;
    History = nullptr;
}

std::vector<double> vtkMRCMResultSource::ReportTimes(const mrcm_options *options)
{
    double steps = 0;
    mrcm::Call(mrcm_options_get_numbers, options, "ReportSteps", &steps, 1);
    std::vector<double> times;
    for (int index = 0; index <= int(steps); index++)
        times.push_back(mrcm_report_time(options, index));
    return times;
}

void vtkMRCMResultSource::DescribeTimes(std::vector<double> times, vtkInformationVector *outputs)
{
    Times = std::move(times);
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
    Results = std::move(results);
    Constants = nullptr;
    FinishedFrames = Results ? mrcm_results_frame_count(Results.get()) : 0;
    Ranks.Share(mrcm::Ranks::Own() == 0, FinishedFrames);
    History = Results && mrcm::Ranks::Own() == 0 ? mrcm::HistoryTable(Results.get()) : vtkSmartPointer<vtkTable>::New();
}

int vtkMRCMResultSource::NearestFrame(double time) const
{
    const auto after = std::lower_bound(Times.begin(), Times.end() - 1, time);
    const bool before = after != Times.begin() && time - after[-1] < *after - time;
    return int(after - Times.begin()) - before;
}

void vtkMRCMResultSource::RunOnce()
{
    if (FinishedFrames == 0 && !RunFailure)
        RunFailure = mrcm::FailureOf([&] { Ranks.Together([&] { Run(); }); });
}

void vtkMRCMResultSource::Produce(vtkDataObject *, vtkInformationVector *outputs, int port)
{
    const int wanted = NearestFrame(outputs->GetInformationObject(port)->Get(Pipeline::UPDATE_TIME_STEP()));

    // A cancelled run serves what it has, and starts again when asked for a frame that it lacks.
    if (RunFailure && RunFailure->Status == MRCM_CANCELLED && port == FieldsPort && wanted >= FinishedFrames)
        vtkMRCMResultSource::Forget();
    RunOnce();

    if (FinishedFrames > 0) {
        if (History)
            vtkTable::GetData(outputs, HistoryPort)->ShallowCopy(History);
        ProduceFrame(outputs->GetInformationObject(FieldsPort), std::min(wanted, FinishedFrames - 1));
    }
    if (RunFailure)
        throw mrcm::Failure(*RunFailure);
}

void vtkMRCMResultSource::ProduceFrame(vtkInformation *output, int index)
{
    Fill(mrcm::OwnPiece(Layout.get(), output), output, index);
}

void vtkMRCMResultSource::Fill(mrcm::Piece piece, vtkInformation *output, int index)
{
    const mrcm_results *results = Results.get();
    if (!Constants || mrcm::Ranks::AreSeveral()) {            // there, each request may ask for other ghost cells
        piece.Data->GetFieldData()->RemoveArray("TimeValue"); // of the file that the input came from
        mrcm::AddRock(results ? mrcm_results_rock(results) : nullptr, Layout.get(), piece);
        mrcm::AddFields(results ? mrcm_results_constants(results) : nullptr, piece);
        if (results)
            mrcm::AttachSettings(mrcm::FormatSettings(mrcm_results_options(results), RecordedGroups), piece.Data);
        if (results && mrcm_options_get_text(mrcm_results_options(results), "Rock") == std::string("File"))
            mrcm::AttachFileOrigin(Layout.get(), piece.Data);
        Constants = piece.Data;
    }
    const mrcm_fields *fields = nullptr;
    if (results)
        mrcm::Call(mrcm_results_frame, Results.get(), index, &fields);
    piece.Data = mrcm::Shared(Constants);
    mrcm::AddFields(fields, piece);
    if (results) {
        mrcm::Stamp stamp = {mrcm::GridOf(Layout.get()), {}, mrcm_results_frame_time(results, index)};
        mrcm_rock_get_grid(mrcm_results_rock(results), nullptr, nullptr, stamp.WellOrigin.data());
        mrcm::AttachStamp(stamp, piece.Data);
    }
    piece.Data->GetCellData()->SetActiveScalars("Saturation");
    piece.Data->GetPointData()->SetActiveScalars(nullptr); // ParaView would rather colour by those
    vtkDataObject *frame = vtkDataObject::GetData(output);
    frame->ShallowCopy(piece.Data);
    frame->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(),
                                 results ? mrcm_results_frame_time(results, index) : Times[index]);
}
