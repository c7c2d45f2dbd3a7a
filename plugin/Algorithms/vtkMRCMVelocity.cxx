#include "vtkMRCMVelocity.h"

#include "Outputs.h"

#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>

#include <algorithm>
#include <cmath>

namespace
{
bool SameValues(const double *a, const double *b, size_t count)
{
    return a && b ? std::equal(a, a + count, b) : a == b;
}

// Both lie on the same `count` cells, or are null.
bool SameRock(const mrcm_rock *a, const mrcm_rock *b, vtkIdType count)
{
    if (!a || !b)
        return a == b;
    int components = 0, otherComponents = 0;
    const double *permeability = mrcm_rock_permeability(a, &components);
    const double *otherPermeability = mrcm_rock_permeability(b, &otherComponents);
    if (components != otherComponents)
        return false;

    for (int cell = 0; cell < count; cell++)
        if (mrcm_rock_is_active(a, cell) != mrcm_rock_is_active(b, cell))
            return false;
    return SameValues(permeability, otherPermeability, size_t(count) * components) &&
           SameValues(mrcm_rock_porosity(a), mrcm_rock_porosity(b), count);
}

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
    const bool keepsLayout = !Ranks.Any(settings != FlowSettings || !(input.Whole == FlowGrid));
    FlowSettings.clear(); // until all is ready
    if (!keepsLayout) {
        Flow.reset();
        Layout = input.ShareOut(CanSpread() ? options : nullptr, &Monitor);
    }
    const mrcm::Piece piece = input.PieceFor(Layout.get());
    mrcm::Rock rock = mrcm::RockOf(piece, Layout.get(), Arrays);
    mrcm::InheritFileOrigin(this, Ranks, rock.get());
    if (Ranks.Any(!keepsLayout || !SameRock(rock.get(), FlowRock.get(), mrcm::CellCount(piece.Held)))) {
        Flow.reset();
        FlowRock = std::move(rock);
        if (FlowRock)
            Flow = mrcm::Create<mrcm::Flow>(mrcm_flow_create, FlowRock.get(), options, &MonitorOnce);
    }
    FlowGrid = input.Whole;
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

vtkSmartPointer<vtkImageData> vtkMRCMVelocity::Solve(mrcm::Input input)
{
    const auto options = MakeOptions();
    const mrcm::Inheritance inheritance(this, input, Ranks);
    const bool inherits = AdoptModel(inheritance, options.get());
    const double *corner = input.Whole.Origin;
    mrcm::Stamp stamp = {input.Whole, {corner[0], corner[1], corner[2]}, input.Time};
    if (inherits) {
        stamp = inheritance.Way.Source;
        inheritance.PlaceWells(input, options.get(), &MonitorOnce);
    }
    PrepareFlow(input, options.get());
    const mrcm::Piece piece = input.PieceFor(Layout.get());
    const auto saturation = mrcm::SaturationOf(piece, Arrays);
    const mrcm_fields *fields = nullptr;
    Ranks.Checked();
    if (Flow) {
        mrcm::Call(mrcm_flow_solve, Flow.get(), mrcm::Values(saturation), stamp.Time, &fields);
        mrcm_flow_warn(Flow.get(), &MonitorOnce);
    }
    double bound = Flow ? mrcm_flow_error_bound(Flow.get()) : 0;
    Ranks.Share(bool(Flow), bound);

    mrcm::AddRock(FlowRock.get(), piece);
    mrcm::AddFields(Flow ? mrcm_flow_constants(Flow.get()) : nullptr, piece);
    mrcm::AddFields(fields, piece);
    mrcm::AttachSettings(inherits ? inheritance.Settings : OwnSettings(), piece.Image);
    stamp.Time = std::isnan(stamp.Time) ? 0 : stamp.Time; // the solve has shown that it does not matter
    mrcm::AttachStamp(stamp, piece.Image);
    mrcm::AddFieldDatum("FlowErrorBound", bound, piece.Image);
    piece.Image->GetCellData()->SetActiveScalars("Pressure");
    piece.Image->GetPointData()->SetActiveScalars(nullptr);
    AddDerived(Flow.get(), piece);
    return piece.Image;
}

void vtkMRCMVelocity::Produce(vtkDataObject *input, vtkInformationVector *outputs, int)
{
    vtkSmartPointer<vtkImageData> image;
    Ranks.Together([&] { image = Solve(mrcm::Input(input, Ranks)); });
    vtkImageData::GetData(outputs)->ShallowCopy(image);
}
