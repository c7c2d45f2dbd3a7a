#include "Gui.h"

#include <vtkCollection.h>
#include <vtkNew.h>
#include <vtkSMProxy.h>
#include <vtkSMSession.h>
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

class ReaderChooser : public QObject
{
public:
    explicit ReaderChooser(const char *label) : QObject(QCoreApplication::instance()), Label(label) {}

    bool eventFilter(QObject *target, QEvent *event) override
    {
        if (event->type() != QEvent::Show || !target->inherits("pqSelectReaderDialog"))
            return false;
        auto *list = target->findChild<QObject *>("listWidget");
        auto *readers = list ? list->findChild<QAbstractItemModel *>() : nullptr;
        if (readers && readers->index(0, 0).data().toString().contains(Label))
            list->setProperty("currentRow", 0);
        return false;
    }

private:
    QString Label;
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

void PreferReader(const char *label)
{
    if (HasWindow())
        QCoreApplication::instance()->installEventFilter(new ReaderChooser(label));
}
#else
bool HasWindow()
{
    return false;
}

void Later(vtkSMProxy *, const std::function<void()> &) {}
void Repeat(vtkSMProxy *, const std::function<void()> &) {}
void BeforeQuitting(vtkSMProxy *, const std::function<void()> &) {}
void PreferReader(const char *) {}
#endif
} // namespace mrcm
