#include "Watching.h"

#include "Gui.h"
#include "Proxies.h"
#include "vtkMRCMResultSource.h"
#include "vtkSMMRCMSourceProxy.h"

#include <vtkNew.h>
#include <vtkSMParaViewPipelineController.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMViewProxy.h>
#include <vtkWeakPointer.h>

#include <algorithm>
#include <chrono>

namespace mrcm
{
namespace
{
bool FeedsFilter(vtkSMProxy *source)
{
    for (unsigned index = 0; index < source->GetNumberOfConsumers(); index++)
        if (vtkSMProxy *consumer = source->GetConsumerProxy(index);
            consumer && source->GetSessionProxyManager()->GetProxyName("sources", consumer))
            return true;
    return false;
}

// A view can show the bare rock while it waits, but a filter would miss its arrays.
Need NeedOf(vtkSMProxy *source)
{
    if (!source || !IsByHand() || IsSaving(source))
        return Need::WholeRun;
    return FeedsFilter(source) ? Need::FirstFrame : Need::Nothing;
}

class Watcher
{
public:
    Watcher(vtkSMMRCMSourceProxy *proxy, vtkMRCMResultSource *source) : Proxy(proxy), Source(source) {}

    void operator()()
    {
        if (!Proxy->GetSessionProxyManager()->GetProxyName("sources", Proxy))
            return Source->Quit(); // deleted, though something still holds it
        if (vtkSMProperty *status = Proxy->GetProperty("RunStatus"))
            Proxy->UpdatePropertyInformation(status);
        const RunState state = Source->GetRunState();
        const auto start = Clock::now();
        if (state.Number == 0 || state == Shown || (state.IsRunning && start < NextShowing))
            return;
        Show(state);
        // Most of the time is left to the user and the run.
        NextShowing = Clock::now() + std::min<Clock::duration>(3 * (Clock::now() - start), std::chrono::seconds(3));
    }

private:
    using Clock = std::chrono::steady_clock;

    void Show(const RunState &state)
    {
        vtkSMProxy *scene = vtkNew<vtkSMParaViewPipelineController>()->FindAnimationScene(Proxy->GetSession());
        vtkSMPropertyHelper time(scene, "AnimationTime");
        const bool isNew = state.Number != Shown.Number, hadFrames = !isNew && Shown.Frames > 0;
        // The time follows the run until the user sets it. A state that has been loaded keeps its own.
        Follows = isNew ? Proxy->IsMadeByHand || state.Number > 1 : Follows && time.GetAsDouble() == Time;
        Shown = state;

        Source->Refresh();
        Proxy->MarkModified(Proxy);
        Proxy->UpdatePipelineInformation();
        if (Follows) {
            time.Set(state.Time);
            scene->UpdateVTKObjects();
            Time = time.GetAsDouble();
        }
        for (vtkSMViewProxy *view : ViewsBeside(Proxy))
            if (view->GetNeedsUpdate())
                view->StillRender();
        if (!hadFrames || !state.IsRunning) // as after any Apply
            vtkNew<vtkSMTransferFunctionManager>()->ResetAllTransferFunctionRangesUsingCurrentData(
                Proxy->GetSessionProxyManager(), false);
    }

    vtkSMMRCMSourceProxy *Proxy;
    vtkMRCMResultSource *Source;
    RunState Shown;
    Clock::time_point NextShowing;
    bool Follows = false;
    double Time = 0;
};
} // namespace

void WatchRuns(vtkSMMRCMSourceProxy *proxy)
{
    auto *source = HasWindow() ? vtkMRCMResultSource::SafeDownCast(proxy->GetClientSideObject()) : nullptr;
    if (!source)
        return;
    source->SetViewer([weak = vtkWeakPointer<vtkSMProxy>(proxy)] { return NeedOf(weak); });
    Repeat(proxy, Watcher(proxy, source));
    BeforeQuitting(proxy, [source] { source->Quit(); });

    // An animation updates only the views that depend on time, and a chart would keep a part of the history.
    if (vtkSMProxy *scene = vtkNew<vtkSMParaViewPipelineController>()->FindAnimationScene(proxy->GetSession()))
        vtkObject::SafeDownCast(scene->GetClientSideObject())
            ->AddObserver(vtkCommand::StartEvent, proxy, &vtkSMMRCMSourceProxy::OutdateIfSaving);
}
} // namespace mrcm
