#include "Gui.h"

#include <vtkCollection.h>
#include <vtkNew.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMProxy.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSession.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkWeakPointer.h>

#include <string_view>

#ifdef MRCM_WITH_PYTHON
#include <vtkPython.h>
#endif

#ifdef MRCM_WITH_QT
#include <QAbstractItemModel>
#include <QCoreApplication>
#include <QEvent>
#include <QTimer>
#endif

namespace mrcm
{
bool IsByHand()
{
    if (!HasWindow())
        return false;
#ifdef MRCM_WITH_PYTHON
    if (Py_IsInitialized()) {
        const vtkPythonScopeGilEnsurer lock(true);
        return PyEval_GetFrame() == nullptr;
    }
#endif
    return true;
}

bool IsSaving(vtkSMProxy *proxy)
{
    vtkNew<vtkCollection> objects;
    proxy->GetSession()->GetAllRemoteObjects(objects);
    objects->InitTraversal();
    while (vtkObject *object = objects->GetNextItemAsObject()) {
        auto *other = vtkSMProxy::SafeDownCast(object);
        if (!other || other->IsPrototype() || !other->GetXMLGroup())
            continue;
        const std::string_view group = other->GetXMLGroup();
        if (group == "writers" || group == "exporters" || other->IsA("vtkSMSaveAnimationProxy") ||
            other->IsA("vtkSMSaveAnimationExtractsProxy"))
            return true;
    }
    return false;
}

#ifdef MRCM_WITH_QT
namespace
{
// An update handles events when it shows its progress, so a timer may fire in the middle of one.
bool IsIdle(vtkSMProxy *proxy)
{
    return !proxy->GetSession()->GetPendingProgress() && IsByHand() && !IsSaving(proxy);
}

void Schedule(vtkSMProxy *owner, const std::function<void()> &step, bool repeats)
{
    constexpr int Milliseconds = 100;
    if (!HasWindow())
        return;
    auto *timer = new QTimer(QCoreApplication::instance());
    timer->setSingleShot(true);
    QObject::connect(timer, &QTimer::timeout, [weak = vtkWeakPointer<vtkSMProxy>(owner), step, repeats, timer] {
        const vtkSmartPointer<vtkSMProxy> proxy = weak && weak->GetSession() ? weak.Get() : nullptr;
        const bool isDue = proxy && IsIdle(proxy);
        if (isDue)
            step();
        if (proxy && (repeats || !isDue))
            timer->start(Milliseconds);
        else
            timer->deleteLater();
    });
    timer->start(0);
}

// File > Open would select the reader that a script gets.
void PreferDeckReader(QObject *dialog)
{
    auto *list = dialog->findChild<QObject *>("listWidget");
    auto *readers = list ? list->findChild<QAbstractItemModel *>() : nullptr;
    if (readers && readers->index(0, 0).data().toString().contains("MRCM Deck Reader"))
        list->setProperty("currentRow", 0);
}

// ParaView heeds that hint only in a box of one line. A box has the name of its property.
void ShowPlaceholder(QObject *box)
{
    vtkSMSessionProxyManager *manager = vtkSMProxyManager::GetProxyManager()->GetActiveSessionProxyManager();
    for (const char *kind : {"MRCMSimulation", "MRCMDeckReader"}) {
        vtkSMProxy *source =
            manager && manager->HasDefinition("sources", kind) ? manager->GetPrototypeProxy("sources", kind) : nullptr;
        vtkSMProperty *property = source ? source->GetProperty(qPrintable(box->objectName())) : nullptr;
        vtkPVXMLElement *hints = property ? property->GetHints() : nullptr;
        if (vtkPVXMLElement *text = hints ? hints->FindNestedElementByName("PlaceholderText") : nullptr)
            box->setProperty("placeholderText", QString(text->GetCharacterData()).trimmed());
    }
}

class WidgetMender : public QObject
{
public:
    using QObject::QObject;

    bool eventFilter(QObject *target, QEvent *event) override
    {
        if (event->type() == QEvent::Show && target->inherits("pqSelectReaderDialog"))
            PreferDeckReader(target);
        else if (event->type() == QEvent::Show && target->inherits("pqTextEdit"))
            ShowPlaceholder(target);
        return false;
    }
};
} // namespace

bool HasWindow()
{
    return QCoreApplication::instance();
}

void Later(vtkSMProxy *owner, const std::function<void()> &step)
{
    Schedule(owner, step, false);
}

void Repeat(vtkSMProxy *owner, const std::function<void()> &step)
{
    Schedule(owner, step, true);
}

void BeforeQuitting(vtkSMProxy *owner, const std::function<void()> &step)
{
    QObject::connect(QCoreApplication::instance(), &QCoreApplication::aboutToQuit,
                     [weak = vtkWeakPointer<vtkSMProxy>(owner), step] {
                         if (weak)
                             step();
                     });
}

void MendWidgets()
{
    if (HasWindow())
        QCoreApplication::instance()->installEventFilter(new WidgetMender(QCoreApplication::instance()));
}
#else
bool HasWindow()
{
    return false;
}

void Later(vtkSMProxy *, const std::function<void()> &) {}
void Repeat(vtkSMProxy *, const std::function<void()> &) {}
void BeforeQuitting(vtkSMProxy *, const std::function<void()> &) {}
void MendWidgets() {}
#endif
} // namespace mrcm
