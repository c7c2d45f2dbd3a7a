#include "vtkSMMRCMSourceProxy.h"

#include "FilterPictures.h"
#include "Gui.h"
#include "Watching.h"

#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVXMLElement.h>
#include <vtkSMOutputPort.h>

#include <string>

vtkStandardNewMacro(vtkSMMRCMSourceProxy);

// All proxies of one kind would otherwise share their hints.
int vtkSMMRCMSourceProxy::ReadXMLAttributes(vtkSMSessionProxyManager *manager, vtkPVXMLElement *element)
{
    const int status = Superclass::ReadXMLAttributes(manager, element);
    vtkNew<vtkPVXMLElement> own;
    GetHints()->CopyTo(own);
    SetHints(own);
    return status;
}

void vtkSMMRCMSourceProxy::CreateVTKObjects()
{
    if (ObjectsCreated)
        return;
    Superclass::CreateVTKObjects();
    if (ObjectsCreated && !IsPrototype() && mrcm::HasWindow()) {
        mrcm::WatchRuns(this);
        mrcm::SuitFilterPictures(GetSessionProxyManager());
    }
}

void vtkSMMRCMSourceProxy::OutdateIfSaving()
{
    if (mrcm::IsSaving(this))
        MarkModified(this);
}

void vtkSMMRCMSourceProxy::UpdatePipeline(double time)
{
    Superclass::UpdatePipeline(time);
    ChooseRepresentation();
}

void vtkSMMRCMSourceProxy::UpdatePipeline()
{
    NeedsUpdate |= mrcm::HasWindow() && !mrcm::IsByHand(); // a script gets the whole of a live run
    Superclass::UpdatePipeline();
    ChooseRepresentation();
}

void vtkSMMRCMSourceProxy::ChooseRepresentation()
{
    const char *found = GetNumberOfOutputPorts() > 0 ? GetOutputPort(0U)->GetDataClassName() : nullptr;
    const std::string type = found ? found : "vtkImageData";
    const char *name = type == "vtkImageData"          ? "MRCMImageRepresentation"
                       : type == "vtkUnstructuredGrid" ? "MRCMMeshRepresentation"
                                                       : "MRCMLatticeRepresentation";
    GetHints()->FindNestedElementByName("Representation")->SetAttribute("type", name);
}
