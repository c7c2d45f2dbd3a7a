#include "vtkMRCMRepresentation.h"

#include <vtkObjectFactory.h>
#include <vtkView.h>

vtkStandardNewMacro(vtkMRCMRepresentation);

void vtkMRCMRepresentation::SetOverlay(vtkMRCMOverlay *overlay)
{
    Overlay = overlay;
}

void vtkMRCMRepresentation::SetInputConnection(int port, vtkAlgorithmOutput *input)
{
    Overlay->SetInputConnection(port, input);
    Superclass::SetInputConnection(port, input);
}

void vtkMRCMRepresentation::SetInputConnection(vtkAlgorithmOutput *input)
{
    Overlay->SetInputConnection(input);
    Superclass::SetInputConnection(input);
}

void vtkMRCMRepresentation::SetVisibility(bool isVisible)
{
    Overlay->SetVisibility(isVisible);
    Superclass::SetVisibility(isVisible);
}

void vtkMRCMRepresentation::SetUpdateTime(double time)
{
    Overlay->SetUpdateTime(time);
    Superclass::SetUpdateTime(time);
}

void vtkMRCMRepresentation::SetForceUseCache(bool uses)
{
    Overlay->SetForceUseCache(uses);
    Superclass::SetForceUseCache(uses);
}

void vtkMRCMRepresentation::SetForcedCacheKey(double key)
{
    Overlay->SetForcedCacheKey(key);
    Superclass::SetForcedCacheKey(key);
}

void vtkMRCMRepresentation::MarkModified()
{
    Overlay->MarkModified();
    Superclass::MarkModified();
}

bool vtkMRCMRepresentation::AddToView(vtkView *view)
{
    view->AddRepresentation(Overlay);
    return Superclass::AddToView(view);
}

bool vtkMRCMRepresentation::RemoveFromView(vtkView *view)
{
    view->RemoveRepresentation(Overlay);
    return Superclass::RemoveFromView(view);
}
