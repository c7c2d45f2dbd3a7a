#include "vtkMRCMAlgorithm.h"

#include "ColumnNames.h"
#include "Input.h"

#include <vtkDataObjectTypes.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTable.h>

#include <algorithm>
#include <filesystem>

using Pipeline = vtkStreamingDemandDrivenPipeline;

vtkMRCMAlgorithm::vtkMRCMAlgorithm(int inputPorts, int outputPorts)
{
    vtkAlgorithm::SetNumberOfInputPorts(inputPorts);
    vtkAlgorithm::SetNumberOfOutputPorts(outputPorts);
    Monitor.context = this;
    Monitor.progress = [](void *self, double fraction, const char *text) {
        return static_cast<vtkMRCMAlgorithm *>(self)->ReportProgress(fraction, text ? text : "");
    };
    Monitor.warning = [](void *self, const char *text) { static_cast<vtkMRCMAlgorithm *>(self)->Warn(text); };
    MonitorOnce = Monitor;
    MonitorOnce.warning = [](void *self, const char *text) { static_cast<vtkMRCMAlgorithm *>(self)->WarnOnce(text); };
}

template <class Value>
void vtkMRCMAlgorithm::Store(std::map<std::string, Value> &values, const char *name, const Value &value)
{
    if (values.count(name) && values[name] == value)
        return;
    values[name] = value;
    Modified();
}

void vtkMRCMAlgorithm::SetOption(const char *name, double value)
{
    Store(Numbers, name, {value});
}

void vtkMRCMAlgorithm::SetOption(const char *name, double x, double y, double z)
{
    Store(Numbers, name, {x, y, z});
}

void vtkMRCMAlgorithm::SetOption(const char *name, double i1, double i2, double j1, double j2, double k1, double k2)
{
    Store(Numbers, name, {i1, i2, j1, j2, k1, k2});
}

void vtkMRCMAlgorithm::SetTextOption(const char *name, const char *text)
{
    Store(Texts, name, {text ? text : ""});
}

void vtkMRCMAlgorithm::SetInputArray(const char *role, int, int, int, int association, const char *name)
{
    Store(Arrays, role, {name ? name : "", association});
}

// Once the work is done, the flag would only stop the next update.
void vtkMRCMAlgorithm::SetAbortExecute(vtkTypeBool abort)
{
    AbortExecute = abort && GetProgress() < 1;
}

const char *vtkMRCMAlgorithm::GetLastError()
{
    return LastFailure ? LastFailure->what() : "";
}

mrcm::Options vtkMRCMAlgorithm::MakeOptions() const
{
    auto options = mrcm::Create<mrcm::Options>(mrcm_options_create);
    for (const auto &[name, values] : Numbers)
        mrcm::Call(mrcm_options_set_numbers, options.get(), name.c_str(), values.data(), int(values.size()));
    for (const auto &[name, text] : Texts)
        mrcm::Call(mrcm_options_set, options.get(), name.c_str(), text.c_str());
    return options;
}

std::string vtkMRCMAlgorithm::FileName() const
{
    return Texts.count("FileName") ? Texts.at("FileName") : "";
}

mrcm::Rock vtkMRCMAlgorithm::MakeRock(const mrcm_options *options, mrcm::Layout &layout)
{
    mrcm::Rock rock;
    Ranks.Together([&] {
        rock = mrcm::CreatePart<mrcm::Rock>(layout, mrcm_rock_part_from_options, Ranks.Checked(), options, &Monitor);
    });
    return rock;
}

// Any input is let in, so that the wrong kind gets a message in LastError.
int vtkMRCMAlgorithm::FillInputPortInformation(int, vtkInformation *information)
{
    information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
    return 1;
}

int vtkMRCMAlgorithm::FillOutputPortInformation(int, vtkInformation *information)
{
    information->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkDataSet");
    return 1;
}

// A filter's output has the input's shape.
int vtkMRCMAlgorithm::OutputType(vtkDataObject *input)
{
    return mrcm::FormOf(input).value_or(mrcm::Form::Image) == mrcm::Form::Image ? VTK_IMAGE_DATA
                                                                                : input->GetDataObjectType();
}

void vtkMRCMAlgorithm::UpdateType(vtkDataObject *input, vtkInformation *output)
{
    if (std::strcmp(GetOutputPortInformation(0)->Get(vtkDataObject::DATA_TYPE_NAME()), "vtkDataSet") != 0)
        return;
    const int type = OutputType(input);
    vtkDataObject *data = vtkDataObject::GetData(output);
    if (!data || data->GetDataObjectType() != type)
        output->Set(vtkDataObject::DATA_OBJECT(), vtk::TakeSmartPointer(vtkDataObjectTypes::NewDataObject(type)));
}

// A failure still returns 1: filters downstream then see an empty input, rather than keep an old result.
vtkTypeBool vtkMRCMAlgorithm::ProcessRequest(vtkInformation *request, vtkInformationVector **inputs,
                                             vtkInformationVector *outputs)
{
    vtkInformation *input = GetNumberOfInputPorts() > 0 ? inputs[0]->GetInformationObject(0) : nullptr;
    const int port = std::max(request->Get(vtkExecutive::FROM_OUTPUT_PORT()), 0);
    // Each rank has one piece. A serial writer may ask for several, and gets all the cells in the first.
    const bool hasPiece =
        mrcm::Ranks::AreSeveral() || outputs->GetInformationObject(port)->Get(Pipeline::UPDATE_PIECE_NUMBER()) == 0;

    if (request->Has(Pipeline::REQUEST_DATA_OBJECT()))
        UpdateType(vtkDataObject::GetData(input), outputs->GetInformationObject(0));
    else if (request->Has(Pipeline::REQUEST_INFORMATION()))
        UpdateDescription(outputs);
    else if (request->Has(Pipeline::REQUEST_UPDATE_EXTENT()) && input && hasPiece)
        RequestInput(input);
    else if (request->Has(Pipeline::REQUEST_DATA()) && hasPiece)
        UpdateOutputs(vtkDataObject::GetData(input), outputs, port);
    return 1;
}

template <class Step> void vtkMRCMAlgorithm::Attempt(Step step)
{
    LastFailure.reset();
    Terminal.Start();
    LastFailure = mrcm::FailureOf(step);
    Terminal.Erase();
    SetProgressText(nullptr);
    // Ranks could see a file change at different moments, and must all run or none.
    StampsAtFailure = LastFailure && !mrcm::Ranks::AreSeveral() ? FileStamps() : "";
    Unfinished |= LastFailure && LastFailure->Status == MRCM_CANCELLED;
    AbortExecute = 0; // VTK would leave it set for every later update
    AttemptTime.Modified();
}

// Logs nothing: ParaView asks for a description before the user has filled in the panel.
void vtkMRCMAlgorithm::UpdateDescription(vtkInformationVector *outputs)
{
    std::optional<mrcm::Failure> standing = LastFailure;
    if (HasChanged()) {
        Forget();
        standing.reset();
        Logged.clear();
        Warned.clear();
    }
    Attempt([&] { Describe(outputs); });
    Described = !LastFailure;

    for (int port = 0; port < GetNumberOfOutputPorts() && mrcm::Ranks::AreSeveral(); port++)
        outputs->GetInformationObject(port)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
    vtkInformation *output = outputs->GetInformationObject(0);
    output->Set(Pipeline::UNRESTRICTED_UPDATE_EXTENT(), 1);
    if (Described)
        LastFailure = standing;
    if (vtkDataObject::GetData(output)->GetExtentType() != VTK_3D_EXTENT) {
        output->Remove(Pipeline::WHOLE_EXTENT());
    } else if (!Described) {
        const int empty[6] = {0, -1, 0, -1, 0, -1};
        output->Set(Pipeline::WHOLE_EXTENT(), empty, 6);
    }
}

void vtkMRCMAlgorithm::RequestInput(vtkInformation *input)
{
    input->Set(Pipeline::UPDATE_PIECE_NUMBER(), mrcm::Ranks::Own());
    input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), mrcm::Ranks::Count());
    if (input->Has(Pipeline::WHOLE_EXTENT()))
        input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
}

void vtkMRCMAlgorithm::UpdateOutputs(vtkDataObject *input, vtkInformationVector *outputs, int port)
{
    if (Described)
        Attempt([&] { Produce(input, outputs, port); });
    // Or VTK would take a piece for less than was asked, and run this again on some ranks only.
    vtkInformation *output = outputs->GetInformationObject(0);
    if (mrcm::Ranks::AreSeveral() && output->Has(Pipeline::WHOLE_EXTENT()))
        vtkDataObject::GetData(output)->GetInformation()->Set(vtkDataObject::ALL_PIECES_EXTENT(),
                                                              output->Get(Pipeline::WHOLE_EXTENT()), 6);
    if (LastFailure && Logged != GetLastError() && (!LastFailure->IsShared || mrcm::Ranks::Own() == 0))
        LogFailure();
    Logged = GetLastError();
    ProtectColumnNames();
}

void vtkMRCMAlgorithm::LogFailure()
{
    if (LastFailure->Status == MRCM_CANCELLED)
        Warn(GetLastError());
    else
        vtkErrorMacro(<< GetLastError());
}

void vtkMRCMAlgorithm::Warn(const std::string &text)
{
    Terminal.Erase();
    if (mrcm::Ranks::Own() == 0)
        vtkWarningMacro(<< text);
}

void vtkMRCMAlgorithm::WarnOnce(const std::string &text)
{
    if (Warned.insert(text).second)
        Warn(text);
}

void vtkMRCMAlgorithm::ProtectColumnNames()
{
    vtkTable *table = GetNumberOfOutputPorts() > 1 ? vtkTable::GetData(GetOutputInformation(1)) : nullptr;
    if (const char *name = mrcm::EscapeNamesForWriters(table))
        WarnOnce(std::string("column ") + name +
                 ": a server garbles a name with \", < or & in saved CSV and XML. Rename the well");
}

bool vtkMRCMAlgorithm::ReportProgress(double fraction, const char *text)
{
    if (mrcm::Ranks::Own() == 0)
        Terminal.Show(fraction, text);
    SetProgressText(text);
    UpdateProgress(fraction);
    return !GetAbortExecute();
}

bool vtkMRCMAlgorithm::HasChanged()
{
    auto *upstream = GetNumberOfInputPorts() > 0 ? Pipeline::SafeDownCast(GetInputExecutive()) : nullptr;
    return std::max(GetMTime(), upstream ? upstream->GetPipelineMTime() : 0) > AttemptTime;
}

// Tries again, with no change of any property, after a cancelled run or once a refused file has been edited.
int vtkMRCMAlgorithm::ComputePipelineMTime(vtkInformation *, vtkInformationVector **, vtkInformationVector *, int,
                                           vtkMTimeType *time)
{
    ProtectColumnNames(); // a writer of data that are ready makes no other call here
    if (Unfinished)
        RetryTime.Modified();
    else if (!StampsAtFailure.empty() && StampsAtFailure != FileStamps())
        Modified();
    Unfinished = false;
    *time = std::max(GetMTime(), RetryTime.GetMTime());
    return 1;
}

std::string vtkMRCMAlgorithm::FileStamps() const
{
    std::string stamps;
    std::error_code missing;
    for (const char *option : {"FileName", "PorosityFileName", "TableFileName"})
        if (const auto path = Texts.find(option); path != Texts.end())
            stamps +=
                std::to_string(std::filesystem::file_size(path->second, missing)) + " " +
                std::to_string(std::filesystem::last_write_time(path->second, missing).time_since_epoch().count());
    return stamps;
}
