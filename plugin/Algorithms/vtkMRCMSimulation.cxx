#include "vtkMRCMSimulation.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMRCMSimulation);

vtkMRCMSimulation::vtkMRCMSimulation() : vtkMRCMResultSource(0) {}

const char *vtkMRCMSimulation::GetFileAccount()
{
    return Account.c_str();
}

const char *vtkMRCMSimulation::GetStatedUnits()
{
    return Rock ? mrcm_rock_units(Rock.get()) : "";
}

bool vtkMRCMSimulation::HasInactiveCells()
{
    const vtkIdType count = Rock ? mrcm::CellCount(mrcm::GridOf(Layout.get()).Box()) : 0;
    for (int cell = 0; cell < count; cell++)
        if (!mrcm_rock_is_active(Rock.get(), cell))
            return true;
    return false;
}

void vtkMRCMSimulation::Forget()
{
    Superclass::Forget();
    Rock.reset();
    Layout.reset();
    Account.clear();
}

void vtkMRCMSimulation::Describe(vtkInformationVector *outputs)
{
    DescribeTimes(ReportTimes(MakeOptions().get()), outputs);
    if (!Layout) {
        const auto options = MakeOptions();
        Rock = MakeRock(options.get(), Layout);
        char *curves = nullptr; // the run reports a table that cannot be read
        if (mrcm::Ranks::Own() == 0 && mrcm_curves_account(options.get(), &curves, nullptr) == MRCM_OK)
            Account = mrcm::Text(curves).get();
        Account.insert(0, Rock ? mrcm_rock_account(Rock.get()) : "");
    }
    mrcm::DescribeGrid(Layout.get(), outputs->GetInformationObject(0));
}

void vtkMRCMSimulation::Run()
{
    Simulate(Rock.get(), nullptr, MakeOptions().get());
}
