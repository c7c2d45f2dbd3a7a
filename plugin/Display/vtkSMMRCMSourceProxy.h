// A source whose output may be an image or another grid. ParaView takes a representation's name from a hint, whatever
// the data are, so this proxy keeps a hint of its own in step with them.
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

protected:
    int ReadXMLAttributes(vtkSMSessionProxyManager *manager, vtkPVXMLElement *element) override;

private:
    void ChooseRepresentation();
};

#endif
