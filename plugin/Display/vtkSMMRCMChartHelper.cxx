#include "vtkSMMRCMChartHelper.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSMMRCMChartHelper);

#ifdef MRCM_WITH_QT
#include <vtkNew.h>
#include <vtkSMOutputPort.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyIterator.h>
#include <vtkSMProxySelectionModel.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkWeakPointer.h>

#include <QCoreApplication>
#include <QTimer>

namespace
{
void ActivateViewOfFields(vtkSMSourceProxy *source)
{
    vtkSMSessionProxyManager *manager = source->GetSessionProxyManager();
    vtkSMProxy *active = manager->GetSelectionModel("ActiveSources")->GetCurrentProxy();
    if (active != source && active != source->GetOutputPort(0U))
        return;
    vtkNew<vtkSMProxyIterator> views;
    views->SetSessionProxyManager(manager);
    for (views->Begin("views"); !views->IsAtEnd(); views->Next()) {
        auto *view = vtkSMRenderViewProxy::SafeDownCast(views->GetProxy());
        if (view && view->FindRepresentation(source, 0))
            return manager->GetSelectionModel("ActiveView")
                ->SetCurrentProxy(view, vtkSMProxySelectionModel::CLEAR_AND_SELECT);
    }
}
} // namespace

void vtkSMMRCMChartHelper::PostInitializeProxy(vtkSMProxy *representation, vtkPVXMLElement *, vtkMTimeType)
{
    if (!QCoreApplication::instance())
        return;
    // Later, because the chart has yet to get its place in the layout, and with it the focus.
    const vtkWeakPointer<vtkSMSourceProxy> source =
        vtkSMSourceProxy::SafeDownCast(vtkSMPropertyHelper(representation, "Input").GetAsProxy());
    auto *timer = new QTimer(QCoreApplication::instance());
    QObject::connect(timer, &QTimer::timeout, [source, timer] {
        timer->deleteLater();
        if (source)
            ActivateViewOfFields(source);
    });
    timer->setSingleShot(true);
    timer->start(0);
}
#else
void vtkSMMRCMChartHelper::PostInitializeProxy(vtkSMProxy *, vtkPVXMLElement *, vtkMTimeType) {}
#endif
