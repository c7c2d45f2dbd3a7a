// The choices of a chart's property Curves: those of the field, and then each well of the history.
#ifndef vtkSMMRCMCurvesDomain_h
#define vtkSMMRCMCurvesDomain_h

#include "vtkMRCMDisplayModule.h"

#include <vtkSMStringListDomain.h>

class VTKMRCMDISPLAY_EXPORT vtkSMMRCMCurvesDomain : public vtkSMStringListDomain
{
public:
    static vtkSMMRCMCurvesDomain *New();
    vtkTypeMacro(vtkSMMRCMCurvesDomain, vtkSMStringListDomain);

    void Update(vtkSMProperty *property) override;
};

#endif
