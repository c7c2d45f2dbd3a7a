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
    vtkSMPropertyHelper(representation, "Ambient").Set(0.2);   // seen face on, cells then have the legend's colours
}
