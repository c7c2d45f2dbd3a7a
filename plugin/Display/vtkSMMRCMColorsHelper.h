// Prepares the colour maps when an MRCM source or filter is created, unless the user has them already.
#ifndef vtkSMMRCMColorsHelper_h
#define vtkSMMRCMColorsHelper_h

#include "vtkMRCMDisplayModule.h"

#include <vtkSMProxyInitializationHelper.h>

class vtkSMSourceProxy;

class VTKMRCMDISPLAY_EXPORT vtkSMMRCMColorsHelper : public vtkSMProxyInitializationHelper
{
public:
    static vtkSMMRCMColorsHelper *New();
    vtkTypeMacro(vtkSMMRCMColorsHelper, vtkSMProxyInitializationHelper);

    void PostInitializeProxy(vtkSMProxy *, vtkPVXMLElement *, vtkMTimeType) override {}
    void RegisterProxy(vtkSMProxy *proxy, vtkPVXMLElement *hints) override;

    // Scales both saturations from the end points of the source's curves, or as far as its values pass them, unless the
    // user has chosen a range. Returns whether that changed anything.
    static bool FitSaturation(vtkSMSourceProxy *source);
};

#endif
