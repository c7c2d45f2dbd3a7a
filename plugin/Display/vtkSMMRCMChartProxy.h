// A chart of the history, whose properties Curves and ShowPressure choose its series and the titles of its view.
#ifndef vtkSMMRCMChartProxy_h
#define vtkSMMRCMChartProxy_h

#include "vtkMRCMDisplayModule.h"

#include <vtkSMChartRepresentationProxy.h>

#include <string>

class VTKMRCMDISPLAY_EXPORT vtkSMMRCMChartProxy : public vtkSMChartRepresentationProxy
{
public:
    static vtkSMMRCMChartProxy *New();
    vtkTypeMacro(vtkSMMRCMChartProxy, vtkSMChartRepresentationProxy);

    void ChooseSeries();

    void UpdateVTKObjects() override;
    void PostUpdateData(bool usedCache) override;

protected:
    void AddConsumer(vtkSMProperty *property, vtkSMProxy *consumer) override;
    int LoadXMLState(vtkPVXMLElement *element, vtkSMProxyLocator *locator) override;

private:
    void TitleView();
    void JoinOthers(vtkSMProxy *view);
    void ShowPressureBelow();
    std::string GetChoice();
    bool IsOfPressure();

    std::string Choice; // that the series were last chosen for
    bool WasOfPressure = false;
    bool HasJoined = false;
};

#endif
