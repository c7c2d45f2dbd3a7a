#include "vtkMRCMSimulateRock.h"

#include "Inheritance.h"
#include "Rocks.h"

#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

using Pipeline = vtkStreamingDemandDrivenPipeline;

vtkStandardNewMacro(vtkMRCMSimulateRock);

vtkMRCMSimulateRock::vtkMRCMSimulateRock() : vtkMRCMResultSource(1) {}

void vtkMRCMSimulateRock::Describe(vtkInformationVector *outputs)
{
    DescribeTimes(ReportTimes(MakeOptions().get()), outputs);
}

// The flood has its own times, and starts from the input's first.
void vtkMRCMSimulateRock::RequestInput(vtkInformation *input)
{
    Superclass::RequestInput(input);
    if (input->Length(Pipeline::TIME_STEPS()) > 0)
        input->Set(Pipeline::UPDATE_TIME_STEP(), input->Get(Pipeline::TIME_STEPS(), 0));
    else if (input->Has(Pipeline::TIME_RANGE()))
        input->Set(Pipeline::UPDATE_TIME_STEP(), input->Get(Pipeline::TIME_RANGE(), 0));
}

void vtkMRCMSimulateRock::Run()
{
    const mrcm::Input input(this, Ranks);
    const auto options = MakeOptions();
    mrcm::SharedRock rock = mrcm::RockOf(input, Arrays, options.get(), true, &Monitor);
    Layout = std::move(rock.Plan);
    Rock = std::move(rock.Part);
    mrcm::InheritFileOrigin(input, Rock.get());
    if (CellArrays)
        mrcm::TakeCellArrays(input, Layout.get(), Rock.get());
    Simulate(Rock.get(), mrcm::Values(mrcm::SaturationOf(input, Arrays, Layout.get())), options.get());
}

// The frames go back to the input's pieces, whose arrays they keep.
void vtkMRCMSimulateRock::ProduceFrame(vtkInformation *output, int index)
{
    Ranks.Together([&] { Fill(mrcm::Input(this, Ranks).PieceFor(Layout.get()), output, index); });
}
