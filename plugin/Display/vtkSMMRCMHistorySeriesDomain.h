// Keeps the history's columns off until they are chosen, by the property Curves or by the user.
#ifndef vtkSMMRCMHistorySeriesDomain_h
#define vtkSMMRCMHistorySeriesDomain_h

#include "vtkMRCMDisplayModule.h"

#include <vtkSMChartSeriesSelectionDomain.h>

class VTKMRCMDISPLAY_EXPORT vtkSMMRCMHistorySeriesDomain : public vtkSMChartSeriesSelectionDomain
{
public:
    static vtkSMMRCMHistorySeriesDomain *New();
    vtkTypeMacro(vtkSMMRCMHistorySeriesDomain, vtkSMChartSeriesSelectionDomain);

protected:
    bool GetDefaultSeriesVisibility(const char *name) override;
};

#endif
