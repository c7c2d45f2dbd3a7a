#include "vtkMRCMSimulation.h"

#include "Outputs.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMRCMSimulation);

vtkMRCMSimulation::vtkMRCMSimulation() : vtkMRCMResultSource(0) {}

void vtkMRCMSimulation::Forget()
{
    Superclass::Forget();
    Rock.reset();
}

void vtkMRCMSimulation::Describe(vtkInformationVector *outputs)
{
    DescribeTimes(ReportTimes(), outputs);
    if (!Rock)
        Rock = mrcm::Create<mrcm::Rock>(mrcm_rock_from_options, MakeOptions().get(), &Monitor);
    mrcm::DescribeGrid(Rock.get(), outputs->GetInformationObject(0));
}

void vtkMRCMSimulation::Run(vtkDataObject *)
{
    Simulate(Rock.get(), nullptr, mrcm::GridImage(Rock.get()));
}
