// ParaView's usual representation of a grid, and an overlay that goes wherever it goes.
#ifndef vtkMRCMRepresentation_h
#define vtkMRCMRepresentation_h

#include "vtkMRCMDisplayModule.h"

#include "vtkMRCMOverlay.h"

#include <vtkPVCompositeRepresentation.h>

class VTKMRCMDISPLAY_EXPORT vtkMRCMRepresentation : public vtkPVCompositeRepresentation
{
public:
    static vtkMRCMRepresentation *New();
    vtkTypeMacro(vtkMRCMRepresentation, vtkPVCompositeRepresentation);

    // The proxy calls this first, when it makes its objects.
    void SetOverlay(vtkMRCMOverlay *overlay);

    void SetInputConnection(int port, vtkAlgorithmOutput *input) override;
    void SetInputConnection(vtkAlgorithmOutput *input) override;
    void SetVisibility(bool isVisible) override;
    void SetUpdateTime(double time) override;
    void SetForceUseCache(bool uses) override;
    void SetForcedCacheKey(double key) override;
    void MarkModified() override;

protected:
    bool AddToView(vtkView *view) override;
    bool RemoveFromView(vtkView *view) override;

private:
    vtkSmartPointer<vtkMRCMOverlay> Overlay = vtkSmartPointer<vtkMRCMOverlay>::New();
};

#endif
