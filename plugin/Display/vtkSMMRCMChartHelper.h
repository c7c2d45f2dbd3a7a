// Starts a chart of the history against time. ParaView makes a new chart the active view, where the next filter on
// Fields would be drawn as curves, so in the window this also hands the focus back to the view of the rock.
#ifndef vtkSMMRCMChartHelper_h
#define vtkSMMRCMChartHelper_h

#include "vtkMRCMDisplayModule.h"

#include <vtkSMProxyInitializationHelper.h>

class VTKMRCMDISPLAY_EXPORT vtkSMMRCMChartHelper : public vtkSMProxyInitializationHelper
{
public:
    static vtkSMMRCMChartHelper *New();
    vtkTypeMacro(vtkSMMRCMChartHelper, vtkSMProxyInitializationHelper);

    void PostInitializeProxy(vtkSMProxy *representation, vtkPVXMLElement *hints, vtkMTimeType time) override;
};

#endif
