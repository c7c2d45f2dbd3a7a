#include "vtkSMMRCMHistorySeriesDomain.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSMMRCMHistorySeriesDomain);

bool vtkSMMRCMHistorySeriesDomain::GetDefaultSeriesVisibility(const char *)
{
    return false;
}
