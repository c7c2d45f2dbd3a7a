#include "vtkSMMRCMSourceProxy.h"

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

void vtkSMMRCMSourceProxy::UpdatePipeline(double time)
{
    Superclass::UpdatePipeline(time);
    ChooseRepresentation();
}

void vtkSMMRCMSourceProxy::UpdatePipeline()
{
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
