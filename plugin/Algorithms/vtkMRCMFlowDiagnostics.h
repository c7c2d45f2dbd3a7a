// Adds time of flight, sweep and drainage regions and the Lorenz coefficient to the velocity.
#ifndef vtkMRCMFlowDiagnostics_h
#define vtkMRCMFlowDiagnostics_h

#include "vtkMRCMVelocity.h"

#include <vtkNew.h>
#include <vtkStringArray.h>

class VTKMRCMALGORITHMS_EXPORT vtkMRCMFlowDiagnostics : public vtkMRCMVelocity
{
public:
    static vtkMRCMFlowDiagnostics *New();
    vtkTypeMacro(vtkMRCMFlowDiagnostics, vtkMRCMVelocity);

    // For the colour legends: the number and then the name of each region that has cells.
    vtkStringArray *GetSweepRegionLegend();
    vtkStringArray *GetDrainageRegionLegend();

protected:
    void AddDerived(mrcm_flow *flow, const mrcm::Piece &piece) override;

    // The first rank traces the whole grid.
    bool CanSpread() const override
    {
        return false;
    }

private:
    vtkNew<vtkStringArray> SweepLegend, DrainageLegend;
};

#endif
