#include "vtkSMMRCMColorsHelper.h"

#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMTransferFunctionProxy.h>

namespace
{
// Null if the array's colours have been used before.
vtkSMProxy *UnusedColors(const char *array, vtkSMProxy *source)
{
    vtkNew<vtkSMTransferFunctionManager> manager;
    vtkSMProxy *colors = manager->GetColorTransferFunction(array, source->GetSessionProxyManager());
    return colors && !vtkSMPropertyHelper(colors, "ScalarRangeInitialized").GetAsInt() ? colors : nullptr;
}
} // namespace

vtkStandardNewMacro(vtkSMMRCMColorsHelper);

void vtkSMMRCMColorsHelper::RegisterProxy(vtkSMProxy *proxy, vtkPVXMLElement *)
{
    // ParaView would fit the range to the first frame, which is uniform.
    if (vtkSMProxy *colors = UnusedColors("Saturation", proxy)) {
        vtkSMTransferFunctionProxy::RescaleTransferFunction(colors, 0.0, 1.0);
        vtkSMPropertyHelper(colors, "AutomaticRescaleRangeMode").Set(vtkSMTransferFunctionManager::NEVER);
        colors->UpdateVTKObjects();
    }

    // Permeability spans decades. The range is a positive stand-in, which the first data replaces.
    vtkSMProxy *colors = UnusedColors("Permeability", proxy);
    if (colors && !vtkSMPropertyHelper(colors, "UseLogScale").GetAsInt()) {
        vtkSMTransferFunctionProxy::RescaleTransferFunction(colors, 1.0, 10.0);
        vtkSMTransferFunctionProxy::MapControlPointsToLogSpace(colors);
        vtkSMPropertyHelper(colors, "UseLogScale").Set(1);
        vtkSMPropertyHelper(colors, "ScalarRangeInitialized").Set(0);
        colors->UpdateVTKObjects();
    }
}
