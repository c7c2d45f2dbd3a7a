#include "vtkMRCMVelocity.h"

#include "Outputs.h"
#include "Settings.h"

#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>

#include <algorithm>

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

std::string ModelOf(const mrcm::Options &options)
{
    return mrcm::FormatSettings(options.get(), MRCM_GROUP_MODEL);
}
} // namespace

vtkStandardNewMacro(vtkMRCMVelocity);

vtkMRCMVelocity::vtkMRCMVelocity() : vtkMRCMAlgorithm(1, 1) {}

void vtkMRCMVelocity::Forget()
{
    WarnedOfModel = false;
}

// Leaves `image` carrying the model that is used.
mrcm::Options vtkMRCMVelocity::ChooseOptions(vtkImageData *image)
{
    auto options = MakeOptions();
    const std::string ownModel = ModelOf(options);
    if (!UseInputSettings || !mrcm::AdoptModel(image, options.get())) {
        mrcm::AttachSettings(mrcm::FormatSettings(options.get(), MRCM_GROUP_MODEL | MRCM_GROUP_FLOW), image);
    } else if (!WarnedOfModel && ownModel != ModelOf(options) &&
               ownModel != ModelOf(mrcm::Create<mrcm::Options>(mrcm_options_create))) {
        Warn("the fluids, sides and wells come from the input; turn UseInputSettings off to use those set here");
        WarnedOfModel = true;
    }
    return options;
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
    if (Ranks.Any(!keepsLayout || !SameRock(rock.get(), FlowRock.get(), mrcm::CellCount(piece.Held)))) {
        Flow.reset();
        FlowRock = std::move(rock);
        if (FlowRock)
            Flow = mrcm::Create<mrcm::Flow>(mrcm_flow_create, FlowRock.get(), options, &Monitor);
    }
    FlowGrid = input.Whole;
    FlowSettings = settings;
}

vtkSmartPointer<vtkImageData> vtkMRCMVelocity::Solve(const mrcm::Input &input)
{
    PrepareFlow(input, ChooseOptions(input.Outline).get());
    const mrcm::Piece piece = input.PieceFor(Layout.get());
    const auto saturation = mrcm::SaturationOf(piece, Arrays);
    const mrcm_fields *fields = nullptr;
    Ranks.Checked();
    if (Flow)
        mrcm::Call(mrcm_flow_solve, Flow.get(), mrcm::Values(saturation), input.Time, &fields);
    double bound = Flow ? mrcm_flow_error_bound(Flow.get()) : 0;
    Ranks.Share(bool(Flow), bound);

    mrcm::AddRock(FlowRock.get(), piece);
    mrcm::AddFields(Flow ? mrcm_flow_constants(Flow.get()) : nullptr, piece);
    mrcm::AddFields(fields, piece);
    mrcm::AttachSettings(mrcm::SettingsOf(input.Outline), piece.Image);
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
