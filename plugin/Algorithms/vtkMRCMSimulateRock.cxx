#include "vtkMRCMSimulateRock.h"

#include "Inheritance.h"

#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

using Pipeline = vtkStreamingDemandDrivenPipeline;

vtkStandardNewMacro(vtkMRCMSimulateRock);

vtkMRCMSimulateRock::vtkMRCMSimulateRock() : vtkMRCMResultSource(1) {}

void vtkMRCMSimulateRock::Describe(vtkInformationVector *outputs)
{
    DescribeTimes(ReportTimes(), outputs);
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

void vtkMRCMSimulateRock::Run(vtkDataObject *data)
{
    const mrcm::Input input(data, Ranks);
    Layout = input.ShareOut(MakeOptions().get(), &Monitor);
    const mrcm::Piece piece = input.PieceFor(Layout.get());
    const mrcm::Rock rock = mrcm::RockOf(piece, Layout.get(), Arrays);
    mrcm::InheritFileOrigin(this, Ranks, rock.get());
    Simulate(rock.get(), mrcm::Values(mrcm::SaturationOf(piece, Arrays)));
}

// The frames go back to the input's pieces, whose arrays they keep.
void vtkMRCMSimulateRock::ProduceFrame(vtkDataObject *data, vtkInformation *output, int index)
{
    Ranks.Together([&] { Fill(mrcm::Input(data, Ranks).PieceFor(Layout.get()), output, index); });
}
