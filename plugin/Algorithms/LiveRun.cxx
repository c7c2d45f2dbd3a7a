#include "LiveRun.h"

#include <unistd.h>

#include <utility>

namespace mrcm
{
LiveRun::LiveRun(const mrcm_rock *rock, const double *saturation, const mrcm_options *options,
                 std::unique_ptr<LiveRun> earlier)
    : Run(Create<decltype(Run)>(mrcm_run_create, rock, saturation, options)), Earlier(std::move(earlier)),
      Worker(&LiveRun::Work, this)
{
}

LiveRun::~LiveRun()
{
    Cancel();
    Worker.join();
}

void LiveRun::Cancel()
{
    mrcm_run_cancel(Run.get());
}

int LiveRun::FrameCount() const
{
    return mrcm_run_frame_count(Run.get());
}

LiveRun::Report LiveRun::ReportAfter(std::chrono::milliseconds patience)
{
    std::unique_lock guard(Lock);
    Ended.wait_for(guard, patience, [&] { return Latest.HasEnded; });
    return Latest;
}

std::vector<std::string> LiveRun::TakeWarnings()
{
    const std::lock_guard guard(Lock);
    return std::exchange(Warnings, {});
}

Results LiveRun::ResultsSoFar() const
{
    return FrameCount() > 0 ? Create<Results>(mrcm_run_results, Run.get()) : nullptr;
}

void LiveRun::Work()
{
    // Drawing comes first. On Linux this lowers only this thread, and those that it starts.
    [[maybe_unused]] const int niceness = nice(5);
    Earlier.reset();

    mrcm_monitor monitor = {this, nullptr, nullptr};
    monitor.progress = [](void *context, double fraction, const char *text) {
        auto *self = static_cast<LiveRun *>(context);
        const std::lock_guard guard(self->Lock);
        self->Latest.Fraction = fraction;
        return !FailureOf([&] { self->Latest.Text = text ? text : ""; });
    };
    monitor.warning = [](void *context, const char *text) {
        auto *self = static_cast<LiveRun *>(context);
        const std::lock_guard guard(self->Lock);
        FailureOf([&] { self->Warnings.emplace_back(text); });
    };
    const auto ending = FailureOf([&] {
        while (!mrcm_run_has_ended(Run.get()))
            Call(mrcm_run_advance, Run.get(), &monitor);
    });
    const std::lock_guard guard(Lock);
    Latest.Ending = ending;
    Latest.HasEnded = true;
    Ended.notify_all();
}
} // namespace mrcm
