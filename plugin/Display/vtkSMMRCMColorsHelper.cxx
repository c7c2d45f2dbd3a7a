#include "vtkSMMRCMColorsHelper.h"

#include "FilterPictures.h"

#include <vtkCallbackCommand.h>
#include <vtkDataObject.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSettings.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMTransferFunctionProxy.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace
{
vtkSMProxy *ColorsOf(const std::string &array, vtkSMProxy *source)
{
    vtkNew<vtkSMTransferFunctionManager> manager;
    return manager->GetColorTransferFunction(array.c_str(), source->GetSessionProxyManager());
}

// Null if the array's colours have been used before, or the user has saved a default for them.
vtkSMProxy *UnusedColors(const std::string &array, vtkSMProxy *source)
{
    if (vtkSMSettings::GetInstance()->HasSetting((".array_lookup_tables." + array).c_str()))
        return nullptr;
    vtkSMProxy *colors = ColorsOf(array, source);
    return colors && !vtkSMPropertyHelper(colors, "ScalarRangeInitialized").GetAsInt() ? colors : nullptr;
}

// The annotation with the range that was last given here.
constexpr const char *FittedRange = "MRCMRange";

std::string RangeText(double low, double high)
{
    return std::to_string(low) + " " + std::to_string(high);
}

bool IsOurs(vtkSMProxy *colors)
{
    double range[2];
    return colors && colors->HasAnnotation(FittedRange) && vtkSMTransferFunctionProxy::GetRange(colors, range) &&
           RangeText(range[0], range[1]) == colors->GetAnnotation(FittedRange);
}

bool Fit(vtkSMProxy *colors, double low, double high)
{
    if (!IsOurs(colors) || RangeText(low, high) == colors->GetAnnotation(FittedRange))
        return false;
    vtkSMTransferFunctionProxy::RescaleTransferFunction(colors, low, high);
    colors->SetAnnotation(FittedRange, RangeText(low, high).c_str());
    return true;
}

// From dark oil to pale water. The range is fixed, since ParaView would fit it to the first frame, which is uniform.
void ColorSaturation(vtkSMProxy *colors)
{
    const double points[4][4] = {
        {0.0, 0.33, 0.21, 0.11}, {0.2, 0.08, 0.33, 0.62}, {0.55, 0.20, 0.68, 0.90}, {1.0, 0.88, 0.98, 1.00}};
    vtkSMTransferFunctionProxy::RescaleTransferFunction(colors, 0.0, 1.0);
    vtkSMPropertyHelper(colors, "RGBPoints").Set(points[0], 16);
    const double unknown[3] = {0.6, 0.6, 0.6};
    vtkSMPropertyHelper(colors, "NanColor").Set(unknown, 3);
    colors->SetAnnotation(FittedRange, RangeText(0, 1).c_str());
    vtkSMPropertyHelper(colors, "ColorSpace").Set("Lab");
    vtkSMPropertyHelper(colors, "ScalarRangeInitialized").Set(1);
    vtkSMPropertyHelper(colors, "AutomaticRescaleRangeMode").Set(vtkSMTransferFunctionManager::NEVER);
    colors->UpdateVTKObjects();
}

// By Kx, where there are three. The range is a positive stand-in, which the first data replaces.
void ColorDecades(vtkSMProxy *colors)
{
    if (vtkSMPropertyHelper(colors, "UseLogScale").GetAsInt())
        return;
    vtkSMTransferFunctionProxy::RescaleTransferFunction(colors, 1.0, 10.0);
    vtkSMTransferFunctionProxy::MapControlPointsToLogSpace(colors);
    vtkSMPropertyHelper(colors, "UseLogScale").Set(1);
    vtkSMPropertyHelper(colors, "VectorMode").Set("Component");
    vtkSMPropertyHelper(colors, "VectorComponent").Set(0);
    vtkSMPropertyHelper(colors, "ScalarRangeInitialized").Set(0);
    colors->UpdateVTKObjects();
}

// `legend` has each value, followed by its name.
void NameCategories(vtkSMProxy *colors, const std::vector<std::string> &legend)
{
    vtkSMStringVectorProperty::SafeDownCast(colors->GetProperty("Annotations"))->SetElements(legend);
    colors->UpdateVTKObjects();
}

void ColorInterfaceClasses(vtkSMProxy *colors)
{
    const double classes[4][3] = {{0.85, 0.85, 0.85}, {0.85, 0.35, 0.10}, {0.10, 0.30, 0.65}, {0.55, 0.20, 0.60}};
    vtkSMPropertyHelper(colors, "IndexedLookup").Set(1);
    vtkSMPropertyHelper(colors, "IndexedColors").Set(classes[0], 12);
    NameCategories(colors, {"0", "Neither", "1", "Channel", "2", "Barrier", "3", "Both"});
}

void NameRegions(vtkObject *caller, unsigned long, void *, void *)
{
    auto *diagnostics = vtkSMProxy::SafeDownCast(caller);
    for (const std::string array : {"SweepRegion", "DrainageRegion"}) {
        auto *legend = vtkSMStringVectorProperty::SafeDownCast(diagnostics->GetProperty((array + "Legend").c_str()));
        diagnostics->UpdatePropertyInformation(legend);
        if (vtkSMProxy *colors = ColorsOf(array, diagnostics))
            NameCategories(colors, legend->GetElements());
    }
}

void ColorRegions(vtkSMProxy *diagnostics)
{
    for (const char *array : {"SweepRegion", "DrainageRegion"}) {
        if (vtkSMProxy *colors = UnusedColors(array, diagnostics)) {
            vtkSMTransferFunctionProxy::ApplyPreset(colors, "Brewer Qualitative Paired");
            vtkSMPropertyHelper(colors, "IndexedLookup").Set(1);
            colors->UpdateVTKObjects();
        }
    }
    vtkNew<vtkCallbackCommand> observer;
    observer->SetCallback(NameRegions);
    diagnostics->AddObserver(vtkCommand::UpdateDataEvent, observer);
}
} // namespace

vtkStandardNewMacro(vtkSMMRCMColorsHelper);

void vtkSMMRCMColorsHelper::RegisterProxy(vtkSMProxy *proxy, vtkPVXMLElement *)
{
    if (vtkSMProxy *colors = UnusedColors("Saturation", proxy))
        ColorSaturation(colors);
    if (vtkSMProxy *colors = UnusedColors("OilSaturation", proxy)) {
        ColorSaturation(colors);
        vtkSMTransferFunctionProxy::InvertTransferFunction(colors);
    }
    if (vtkSMProxy *colors = UnusedColors("Permeability", proxy))
        ColorDecades(colors);
    if (vtkSMProxy *colors = UnusedColors("InterfaceClass", proxy))
        ColorInterfaceClasses(colors);
    if (proxy->GetProperty("SweepRegionLegend"))
        ColorRegions(proxy);
    mrcm::SuitFilterPictures(proxy->GetSessionProxyManager());
}

bool vtkSMMRCMColorsHelper::FitSaturation(vtkSMSourceProxy *source)
{
    constexpr double Steps = 100, Slack = 0.05; // to whole per cent
    vtkPVDataInformation *data = source->GetDataInformation(0);
    vtkPVArrayInformation *ends = data->GetArrayInformation("MRCMEndPoints", vtkDataObject::FIELD);
    vtkPVArrayInformation *values = data->GetArrayInformation("Saturation", vtkDataObject::CELL);
    if (!ends || !values || ends->GetNumberOfComponents() != 2)
        return false;
    double low = std::min(ends->GetComponentRange(0)[0], values->GetComponentRange(0)[0]);
    double high = std::max(ends->GetComponentRange(1)[0], values->GetComponentRange(0)[1]);
    low = std::floor(low * Steps + Slack) / Steps;
    high = std::ceil(high * Steps - Slack) / Steps;
    Fit(ColorsOf("OilSaturation", source), 1 - high, 1 - low);
    return Fit(ColorsOf("Saturation", source), low, high);
}
