// A run on a thread of its own, which makes no call to VTK. All else here belongs to the thread that made it.
#ifndef MRCM_PLUGIN_LIVE_RUN_H
#define MRCM_PLUGIN_LIVE_RUN_H

#include "Core.h"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

namespace mrcm
{
class LiveRun
{
public:
    struct Report {
        double Fraction = 0;
        std::string Text;
        bool HasEnded = false;
        std::optional<Failure> Ending; // unless it ended well
    };

    // It starts once `earlier`, which may be null, has ended and given up its result file.
    LiveRun(const mrcm_rock *rock, const double *saturation, const mrcm_options *options,
            std::unique_ptr<LiveRun> earlier);
    ~LiveRun(); // cancels, and waits for the thread

    void Cancel();
    int FrameCount() const;

    // Returns early if the run ends.
    Report ReportAfter(std::chrono::milliseconds patience = {});

    std::vector<std::string> TakeWarnings();

    // Null before the first frame.
    Results ResultsSoFar() const;

private:
    void Work();

    Handle<mrcm_run, mrcm_run_destroy> Run;
    std::unique_ptr<LiveRun> Earlier;
    std::mutex Lock; // of Latest and Warnings
    std::condition_variable Ended;
    Report Latest;
    std::vector<std::string> Warnings;
    std::thread Worker;
};
} // namespace mrcm

#endif
