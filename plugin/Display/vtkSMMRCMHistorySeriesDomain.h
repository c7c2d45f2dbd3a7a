// Chooses the curves that a chart of the history shows at first. Columns that come later, with new wells, stay off.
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
