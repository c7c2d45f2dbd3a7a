#include "vtkSMMRCMSurfaceHelper.h"

#include "Camera.h"
#include "Gui.h"
#include "Proxies.h"
#include "vtkSMMRCMColorsHelper.h"

#include <vtkCommand.h>
#include <vtkDataObject.h>
#include <vtkDataSetAttributes.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTransferFunctionProxy.h>
#include <vtkSMViewProxy.h>
#include <vtkWeakPointer.h>

#include <cstring>
#include <optional>

namespace
{
// A source that has failed has no arrays to colour by. This waits until it has been put right.
class LateColoring : public vtkCommand
{
public:
    static LateColoring *New()
    {
        return new LateColoring;
    }

    void Execute(vtkObject *caller, unsigned long, void *) override
    {
        auto *source = vtkSMSourceProxy::SafeDownCast(caller);
        vtkPVArrayInformation *scalars =
            source->GetDataInformation(0)->GetCellDataInformation()->GetAttributeInformation(
                vtkDataSetAttributes::SCALARS);
        if (Representation && !scalars)
            return;
        if (Representation && !Representation->GetUsingScalarColoring()) {
            Representation->SetScalarColoring(scalars->GetName(), vtkDataObject::CELL);
            Representation->RescaleTransferFunctionToDataRange(true, false);
            vtkSMMRCMColorsHelper::FitSaturation(source);
            if (vtkSMViewProxy *view = mrcm::ViewOf(Representation); view && mrcm::IsByHand())
                Representation->SetScalarBarVisibility(view, true);
        }
        source->RemoveObserver(this);
    }

    vtkWeakPointer<vtkSMPVRepresentationProxy> Representation;
};

// Under the data, once for each legend. Returns whether it has moved.
bool PlaceLegend(vtkSMProxy *representation, vtkSMProxy *view)
{
    vtkSMProxy *colors = vtkSMPropertyHelper(representation, "LookupTable").GetAsProxy();
    vtkSMProxy *bar = colors ? vtkSMTransferFunctionProxy::FindScalarBarRepresentation(colors, view) : nullptr;
    if (!bar || bar->HasAnnotation("MRCMPlaced") || vtkSMPropertyHelper(colors, "IndexedLookup").GetAsInt())
        return false;
    bar->SetAnnotation("MRCMPlaced", "1");
    vtkSMPropertyHelper(bar, "AutoOrient").Set(0);
    vtkSMPropertyHelper(bar, "Orientation").Set("Horizontal");
    vtkSMPropertyHelper(bar, "WindowLocation").Set("Lower Center");
    vtkSMPropertyHelper(bar, "ScalarBarLength").Set(0.5);
    vtkSMPropertyHelper format(bar, "RangeLabelFormat");
    format.Set(std::strchr(format.GetAsString(), '{') ? "{:.3g}" : "%.3g");
    if (vtkSMPropertyHelper title(bar, "Title"); title.GetAsString() == std::string("Saturation"))
        title.Set("Water saturation");
    bar->UpdateVTKObjects();
    return true;
}

bool IsFirstIn(vtkSMViewProxy *view, vtkSMProxy *representation)
{
    for (auto *above = mrcm::InputOf(mrcm::InputOf(representation)); above; above = mrcm::InputOf(above))
        if (view->FindRepresentation(above, 0))
            return false;
    return mrcm::ShownIn(view, representation).empty();
}

// Keeps the picture right as data arrive or change, and as the view is resized until the user moves the camera.
class Framer
{
public:
    explicit Framer(vtkSMProxy *representation) : Representation(representation) {}

    void operator()()
    {
        vtkSMViewProxy *view = mrcm::ViewOf(Representation);
        vtkSMSourceProxy *source = mrcm::InputOf(Representation);
        if (!view || !source || !vtkSMPropertyHelper(Representation, "Visibility").GetAsInt() ||
            source->GetDataInformation(0)->GetNumberOfCells() == 0)
            return;
        if (!Leads)
            Leads = IsFirstIn(view, Representation);
        bool hasChanged = *Leads && Frame(source->GetDataInformation(0)->GetBounds(), view);
        hasChanged |= PlaceLegend(Representation, view);
        hasChanged |= vtkSMMRCMColorsHelper::FitSaturation(source);
        if (hasChanged)
            view->StillRender();
    }

private:
    using Numbers = std::vector<double>;

    bool Frame(const double *bounds, vtkSMProxy *view)
    {
        const auto numbers = [view](const char *name) { return vtkSMPropertyHelper(view, name).GetDoubleArray(); };
        const bool isNew = Bounds != Numbers(bounds, bounds + 6);
        if (!isNew && (Size == numbers("ViewSize") || Position != numbers("CameraPosition")))
            return false;
        if (isNew)
            mrcm::Exaggerate(Representation);
        mrcm::AimCamera(Representation, view);
        Bounds.assign(bounds, bounds + 6);
        Size = numbers("ViewSize");
        Position = numbers("CameraPosition");
        return true;
    }

    vtkSMProxy *Representation;
    std::optional<bool> Leads; // the camera
    Numbers Bounds, Size, Position;
};
} // namespace

vtkStandardNewMacro(vtkSMMRCMSurfaceHelper);

void vtkSMMRCMSurfaceHelper::PostInitializeProxy(vtkSMProxy *representation, vtkPVXMLElement *, vtkMTimeType)
{
    vtkSMPropertyHelper(representation, "Representation").Set("Surface");
    representation->GetProperty("Representation")->Modified(); // or ParaView takes it as unset, and chooses for itself
    vtkSMPropertyHelper(representation, "Ambient").Set(0.2);   // seen face on, cells then have the legend's colours

    vtkSMSourceProxy *source = mrcm::InputOf(representation);
    if (!source)
        return;
    if (source->GetDataInformation(0)->GetNumberOfCells() == 0) {
        vtkNew<LateColoring> coloring;
        coloring->Representation = vtkSMPVRepresentationProxy::SafeDownCast(representation);
        source->AddObserver(vtkCommand::UpdateDataEvent, coloring);
    }
    vtkSMMRCMColorsHelper::FitSaturation(source);
    if (mrcm::IsByHand()) {
        vtkSMPropertyHelper(representation, "ShowCaption").Set(1);
        if (const double *bounds = source->GetDataInformation(0)->GetBounds(); bounds[4] < bounds[5])
            vtkSMPropertyHelper(representation, "Diffuse").Set(0.85); // or lit from above, pale water loses its relief
        mrcm::Repeat(representation, Framer(representation));
    }
}
