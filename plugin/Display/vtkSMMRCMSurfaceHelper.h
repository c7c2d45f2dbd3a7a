// Starts a representation as a surface, in time for ParaView to colour it by the active scalars.
#ifndef vtkSMMRCMSurfaceHelper_h
#define vtkSMMRCMSurfaceHelper_h

#include "vtkMRCMDisplayModule.h"

#include <vtkSMProxyInitializationHelper.h>

class VTKMRCMDISPLAY_EXPORT vtkSMMRCMSurfaceHelper : public vtkSMProxyInitializationHelper
{
public:
    static vtkSMMRCMSurfaceHelper *New();
    vtkTypeMacro(vtkSMMRCMSurfaceHelper, vtkSMProxyInitializationHelper);

    void PostInitializeProxy(vtkSMProxy *representation, vtkPVXMLElement *hints, vtkMTimeType time) override;
};

#endif
