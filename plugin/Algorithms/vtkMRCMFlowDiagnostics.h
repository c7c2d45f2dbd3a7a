// Adds time of flight, sweep and drainage regions and the Lorenz coefficient to the velocity.
#ifndef vtkMRCMFlowDiagnostics_h
#define vtkMRCMFlowDiagnostics_h

#include "vtkMRCMVelocity.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMFlowDiagnostics : public vtkMRCMVelocity
{
public:
    static vtkMRCMFlowDiagnostics *New();
    vtkTypeMacro(vtkMRCMFlowDiagnostics, vtkMRCMVelocity);

protected:
    void AddDerived(mrcm_flow *flow, vtkImageData *image) override;
};

#endif
