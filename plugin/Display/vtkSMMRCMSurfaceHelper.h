// The first picture of a grid. It is a coloured surface; if it is made by hand, it also gets its camera and legend.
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
