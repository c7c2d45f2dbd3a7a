// Gives a simulation that is made by hand its first values, and adds to them when wells are typed or a rock file
// is read. It leaves alone whatever the user has changed. Scripts keep the defaults of the option table.
#ifndef vtkSMMRCMRunHelper_h
#define vtkSMMRCMRunHelper_h

#include "vtkMRCMDisplayModule.h"

#include <vtkSMProxyInitializationHelper.h>

class VTKMRCMDISPLAY_EXPORT vtkSMMRCMRunHelper : public vtkSMProxyInitializationHelper
{
public:
    static vtkSMMRCMRunHelper *New();
    vtkTypeMacro(vtkSMMRCMRunHelper, vtkSMProxyInitializationHelper);

    void PostInitializeProxy(vtkSMProxy *proxy, vtkPVXMLElement *hints, vtkMTimeType time) override;
};

#endif
