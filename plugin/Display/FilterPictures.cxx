#include "FilterPictures.h"

#include "Gui.h"
#include "Proxies.h"

#include <vtkCallbackCommand.h>
#include <vtkNew.h>
#include <vtkPVDataInformation.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyManager.h>
#include <vtkSMProxySelectionModel.h>
#include <vtkSMRepresentationProxy.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMViewProxy.h>
#include <vtkWeakPointer.h>

namespace mrcm
{
namespace
{
void Suit(vtkSMProxy *picture, vtkSMProxy *rock)
{
    picture->GetProperty("Scale")->Copy(rock->GetProperty("Scale"));
    const double *bounds = InputOf(rock)->GetDataInformation(0)->GetBounds();
    if (InputOf(picture)->GetXMLName() == std::string("MRCMStreamlines") && bounds[4] < bounds[5]) {
        vtkSMPropertyHelper(rock, "Opacity").Set(0.2);
        rock->UpdateVTKObjects();
    }
}

// A new representation is registered just before it enters the active view.
void SuitToRock(vtkObject *caller, unsigned long, void *, void *registration)
{
    auto *manager = vtkSMSessionProxyManager::SafeDownCast(caller);
    auto *made = vtkSMRepresentationProxy::SafeDownCast(
        static_cast<vtkSMProxyManager::RegisteredProxyInformation *>(registration)->Proxy);
    vtkSMProperty *scale = made ? made->GetProperty("Scale") : nullptr;
    if (!scale || !InputOf(made) || !scale->IsValueDefault() || manager->GetInLoadXMLState() || !IsByHand())
        return;
    auto *view = vtkSMViewProxy::SafeDownCast(manager->GetSelectionModel("ActiveView")->GetCurrentProxy());
    for (vtkSMSourceProxy *above = InputOf(InputOf(made)); view && above; above = InputOf(above))
        if (vtkSMProxy *rock = view->FindRepresentation(above, 0); rock && rock->GetProperty("ShowWells"))
            return Suit(made, rock);
}
} // namespace

void SuitFilterPictures(vtkSMSessionProxyManager *manager)
{
    static vtkWeakPointer<vtkCommand> latest; // a manager owns its observer
    if (latest && manager->HasObserver(vtkCommand::RegisterEvent, latest))
        return;
    vtkNew<vtkCallbackCommand> observer;
    observer->SetCallback(SuitToRock);
    manager->AddObserver(vtkCommand::RegisterEvent, observer);
    latest = observer.Get();
}
} // namespace mrcm
