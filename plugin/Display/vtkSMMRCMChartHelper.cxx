#include "vtkSMMRCMChartHelper.h"

#include "Gui.h"
#include "Proxies.h"
#include "vtkSMMRCMChartProxy.h"

#include <vtkDataObject.h>
#include <vtkObjectFactory.h>
#include <vtkSMOutputPort.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxySelectionModel.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMViewLayoutProxy.h>

namespace
{
// Gives it the greater part of a cell that has just been halved.
void Favour(vtkSMViewProxy *view)
{
    vtkSMViewLayoutProxy *layout = vtkSMViewLayoutProxy::FindLayout(view);
    const int cell = layout ? layout->GetViewLocation(view) : 0;
    if (cell % 2 == 1 && layout->GetSplitFraction(vtkSMViewLayoutProxy::GetParent(cell)) == 0.5)
        layout->SetSplitFraction(vtkSMViewLayoutProxy::GetParent(cell), 0.58);
    mrcm::Activate(view);
}

void ActivateViewOfFields(vtkSMSourceProxy *source)
{
    vtkSMProxy *active = source->GetSessionProxyManager()->GetSelectionModel("ActiveSources")->GetCurrentProxy();
    if (active != source && active != source->GetOutputPort(0U))
        return;
    for (vtkSMViewProxy *view : mrcm::ViewsBeside(source))
        if (vtkSMRenderViewProxy::SafeDownCast(view) && view->FindRepresentation(source, 0))
            return Favour(view);
}

// Whether ParaView has just made the view, for the first Apply.
bool IsOnlyChart(vtkSMProxy *representation)
{
    int charts = 0;
    for (vtkSMViewProxy *view : mrcm::ViewsBeside(representation))
        charts += view->FindRepresentation(mrcm::InputOf(representation), 1) != nullptr;
    return charts == 1;
}
} // namespace

vtkStandardNewMacro(vtkSMMRCMChartHelper);

void vtkSMMRCMChartHelper::PostInitializeProxy(vtkSMProxy *representation, vtkPVXMLElement *, vtkMTimeType)
{
    vtkSMPropertyHelper(representation, "AttributeType").Set(vtkDataObject::ROW);
    vtkSMPropertyHelper(representation, "XArrayName").Set("Time");
    vtkSMPropertyHelper(representation, "UseIndexForXAxis").Set(0);
    vtkSMMRCMChartProxy::SafeDownCast(representation)->ChooseSeries();

    // Later, because the chart has yet to get its place in the layout, and with it the focus.
    mrcm::Later(representation, [representation] {
        if (mrcm::InputOf(representation) && IsOnlyChart(representation))
            ActivateViewOfFields(mrcm::InputOf(representation));
    });
}
