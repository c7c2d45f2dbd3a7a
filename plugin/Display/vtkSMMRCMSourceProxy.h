// A source whose output may be an image or another grid. ParaView takes a representation's name from a hint, whatever
// the data are, so this proxy keeps a hint of its own in step with them. It also has the window watch its runs.
#ifndef vtkSMMRCMSourceProxy_h
#define vtkSMMRCMSourceProxy_h

#include "vtkMRCMDisplayModule.h"

#include <vtkSMSourceProxy.h>

class VTKMRCMDISPLAY_EXPORT vtkSMMRCMSourceProxy : public vtkSMSourceProxy
{
public:
    static vtkSMMRCMSourceProxy *New();
    vtkTypeMacro(vtkSMMRCMSourceProxy, vtkSMSourceProxy);

    // A view calls this one just before it reads the hint.
    void UpdatePipeline(double time) override;
    void UpdatePipeline() override;

    // While a live run is being saved, makes all its views update again.
    void OutdateIfSaving();

    bool IsMadeByHand = false; // rather than by a script or a state

protected:
    void CreateVTKObjects() override;
    int ReadXMLAttributes(vtkSMSessionProxyManager *manager, vtkPVXMLElement *element) override;

private:
    void ChooseRepresentation();
};

#endif
