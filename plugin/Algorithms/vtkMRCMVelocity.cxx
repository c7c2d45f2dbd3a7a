#include "vtkMRCMVelocity.h"

#include "Outputs.h"
#include "Settings.h"

#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>

#include <algorithm>
#include <array>
#include <tuple>

namespace
{
auto GridOf(const mrcm_rock *rock)
{
    std::array<int, 3> cells{};
    std::array<double, 3> spacing{}, origin{};
    mrcm_rock_get_grid(rock, cells.data(), spacing.data(), origin.data());
    return std::tuple(cells, spacing, origin);
}

bool SameValues(const double *a, const double *b, size_t count)
{
    return a && b ? std::equal(a, a + count, b) : a == b;
}

bool SameRock(const mrcm_rock *a, const mrcm_rock *b)
{
    int components = 0, otherComponents = 0;
    const double *permeability = mrcm_rock_permeability(a, &components);
    const double *otherPermeability = mrcm_rock_permeability(b, &otherComponents);
    if (GridOf(a) != GridOf(b) || components != otherComponents)
        return false;
    const auto cells = std::get<0>(GridOf(a));
    const int count = cells[0] * cells[1] * cells[2];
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
        mrcm::AttachSettings(options.get(), MRCM_GROUP_MODEL | MRCM_GROUP_FLOW, image);
    } else if (!WarnedOfModel && ownModel != ModelOf(options) &&
               ownModel != ModelOf(mrcm::Create<mrcm::Options>(mrcm_options_create))) {
        Warn("the fluids, sides and wells come from the input; turn UseInputSettings off to use those set here");
        WarnedOfModel = true;
    }
    return options;
}

void vtkMRCMVelocity::PrepareFlow(mrcm::Rock rock, const mrcm_options *options)
{
    const std::string settings = mrcm::FormatSettings(options, MRCM_GROUP_ALL);
    if (Flow && settings == FlowSettings && SameRock(rock.get(), FlowRock.get()))
        return;
    Flow.reset();
    Flow = mrcm::Create<mrcm::Flow>(mrcm_flow_create, rock.get(), options, &Monitor);
    FlowRock = std::move(rock);
    FlowSettings = settings;
}

void vtkMRCMVelocity::Produce(vtkDataObject *input, vtkInformationVector *outputs, int)
{
    const auto image = mrcm::SharedImage(mrcm::RequireImage(input));
    const auto saturation = mrcm::SaturationOf(image, Arrays);
    const double time = input->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP());
    PrepareFlow(mrcm::RockOf(image, Arrays), ChooseOptions(image).get());

    const mrcm_fields *fields = nullptr;
    mrcm::Call(mrcm_flow_solve, Flow.get(), mrcm::Values(saturation), time, &fields);
    mrcm::AddRock(FlowRock.get(), image);
    mrcm::AddFields(mrcm_flow_constants(Flow.get()), image);
    mrcm::AddFields(fields, image);
    mrcm::AddFieldDatum("FlowErrorBound", mrcm_flow_error_bound(Flow.get()), image);
    image->GetCellData()->SetActiveScalars("Pressure");
    image->GetPointData()->SetActiveScalars(nullptr);
    AddDerived(Flow.get(), image);
    vtkImageData::GetData(outputs)->ShallowCopy(image);
}
