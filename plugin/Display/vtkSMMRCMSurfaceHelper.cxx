#include "vtkSMMRCMSurfaceHelper.h"

#include <vtkObjectFactory.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>

vtkStandardNewMacro(vtkSMMRCMSurfaceHelper);

void vtkSMMRCMSurfaceHelper::PostInitializeProxy(vtkSMProxy *representation, vtkPVXMLElement *, vtkMTimeType)
{
    vtkSMPropertyHelper(representation, "Representation").Set("Surface");
    representation->GetProperty("Representation")->Modified(); // or ParaView takes it as unset, and chooses for itself
}
