#include "vtkMRCMSimulation.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMRCMSimulation);

vtkMRCMSimulation::vtkMRCMSimulation() : vtkMRCMResultSource(0) {}

void vtkMRCMSimulation::Forget()
{
    Superclass::Forget();
    Rock.reset();
    Layout.reset();
}

void vtkMRCMSimulation::Describe(vtkInformationVector *outputs)
{
    DescribeTimes(ReportTimes(), outputs);
    if (!Layout)
        Rock = MakeRock(MakeOptions().get(), Layout);
    mrcm::DescribeGrid(Layout.get(), outputs->GetInformationObject(0));
}

void vtkMRCMSimulation::Run(vtkDataObject *)
{
    Simulate(Rock.get(), nullptr);
}
