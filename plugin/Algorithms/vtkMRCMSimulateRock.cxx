#include "vtkMRCMSimulateRock.h"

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

void vtkMRCMSimulateRock::Run(vtkDataObject *input)
{
    vtkImageData *image = mrcm::RequireImage(input);
    const mrcm::Rock rock = mrcm::RockOf(image, Arrays);
    const auto saturation = mrcm::SaturationOf(image, Arrays);
    Simulate(rock.get(), mrcm::Values(saturation), image);
}
