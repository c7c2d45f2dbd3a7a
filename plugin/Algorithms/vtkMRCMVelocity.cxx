#include "vtkMRCMVelocity.h"

#include "Outputs.h"
#include "Rocks.h"

#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>

#include <cmath>

namespace
{
std::string ModelOf(const mrcm_options *options)
{
    return mrcm::FormatSettings(options, MRCM_GROUP_MODEL);
}
} // namespace

vtkStandardNewMacro(vtkMRCMVelocity);

vtkMRCMVelocity::vtkMRCMVelocity() : vtkMRCMAlgorithm(1, 1) {}

// A model that is set here gives way to the input's own, but not to one that a filter has dropped on the way.
bool vtkMRCMVelocity::AdoptModel(const mrcm::Inheritance &inheritance, mrcm_options *options)
{
    const std::string ownModel = ModelOf(options);
    const bool isSetHere = ownModel != ModelOf(mrcm::Create<mrcm::Options>(mrcm_options_create).get());
    if (!UseInputSettings || inheritance.Settings.empty() || (isSetHere && !inheritance.Way.IsCarried))
        return false;
    inheritance.AdoptModel(options);
    if (isSetHere && ownModel != ModelOf(options))
        WarnOnce("the fluids, sides and wells come from the input; turn UseInputSettings off to use those set here");
    return true;
}

void vtkMRCMVelocity::PrepareFlow(const mrcm::Input &input, const mrcm_options *options)
{
    const std::string settings = mrcm::FormatSettings(options, MRCM_GROUP_ALL);
    mrcm::SharedRock rock = mrcm::RockOf(input, Arrays, options, CanSpread(), &MonitorOnce);
    mrcm::InheritFileOrigin(input, rock.Part.get());
    const bool isSame = settings == FlowSettings && mrcm::GridOf(rock.Plan.get()) == mrcm::GridOf(Layout.get()) &&
                        mrcm::SameRock(rock.Part.get(), FlowRock.get());
    if (!Ranks.Any(!isSame))
        return;
    FlowSettings.clear(); // until all is ready
    Flow.reset();
    FlowRock = std::move(rock.Part);
    Layout = std::move(rock.Plan);
    if (FlowRock)
        Flow = mrcm::Create<mrcm::Flow>(mrcm_flow_create, FlowRock.get(), options, &MonitorOnce);
    FlowSettings = settings;
}

// As the core has settled them.
std::string vtkMRCMVelocity::OwnSettings()
{
    std::string settings;
    if (Flow)
        settings = mrcm::FormatSettings(mrcm_flow_options(Flow.get()), MRCM_GROUP_MODEL | MRCM_GROUP_FLOW);
    Ranks.Share(bool(Flow), settings);
    return settings;
}

vtkSmartPointer<vtkDataSet> vtkMRCMVelocity::Solve(mrcm::Input input)
{
    const auto options = MakeOptions();
    const mrcm::Inheritance inheritance(input);
    const bool inherits = AdoptModel(inheritance, options.get());
    const double *corner = input.Whole.Origin;
    mrcm::Stamp stamp = {input.Whole, {corner[0], corner[1], corner[2]}, input.Time};
    if (inherits) {
        stamp = inheritance.Way.Source;
        inheritance.PlaceWells(input, options.get(), &MonitorOnce);
    }
    PrepareFlow(input, options.get());
    const mrcm::Piece piece = input.PieceFor(Layout.get());
    const auto saturation = mrcm::SaturationOf(input, Arrays, Layout.get());
    const mrcm_fields *fields = nullptr;
    Ranks.Checked();
    if (Flow) {
        mrcm::Call(mrcm_flow_solve, Flow.get(), mrcm::Values(saturation), stamp.Time, &fields);
        mrcm_flow_warn(Flow.get(), &MonitorOnce);
    }
    double bound = Flow ? mrcm_flow_error_bound(Flow.get()) : 0;
    Ranks.Share(bool(Flow), bound);

    mrcm::AddRock(FlowRock.get(), Layout.get(), piece);
    mrcm::AddFields(Flow ? mrcm_flow_constants(Flow.get()) : nullptr, piece);
    mrcm::AddFields(fields, piece);
    mrcm::AttachSettings(inherits ? inheritance.Settings : OwnSettings(), piece.Data);
    stamp.Time = std::isnan(stamp.Time) ? 0 : stamp.Time; // the solve has shown that it does not matter
    mrcm::AttachStamp(stamp, piece.Data);
    mrcm::AddFieldDatum("FlowErrorBound", bound, piece.Data);
    piece.Data->GetCellData()->SetActiveScalars("Pressure");
    piece.Data->GetPointData()->SetActiveScalars(nullptr);
    AddDerived(Flow.get(), piece);
    return piece.Data;
}

void vtkMRCMVelocity::Produce(vtkDataObject *, vtkInformationVector *outputs, int)
{
    vtkSmartPointer<vtkDataSet> solved;
    Ranks.Together([&] { solved = Solve(mrcm::Input(this, Ranks)); });
    vtkDataObject::GetData(outputs)->ShallowCopy(solved);
}
