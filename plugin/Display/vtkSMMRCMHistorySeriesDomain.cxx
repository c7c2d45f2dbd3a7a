#include "vtkSMMRCMHistorySeriesDomain.h"

#include <vtkObjectFactory.h>

#include <string_view>

vtkStandardNewMacro(vtkSMMRCMHistorySeriesDomain);

bool vtkSMMRCMHistorySeriesDomain::GetDefaultSeriesVisibility(const char *name)
{
    return std::string_view(name) == "WaterCut" || std::string_view(name) == "Recovery";
}
