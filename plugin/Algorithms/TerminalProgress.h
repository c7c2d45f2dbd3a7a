// One self-erasing line of progress on standard error, if that is a terminal and the work lasts.
#ifndef MRCM_PLUGIN_TERMINAL_PROGRESS_H
#define MRCM_PLUGIN_TERMINAL_PROGRESS_H

#include <chrono>

namespace mrcm
{
class TerminalProgress
{
public:
    void Start();
    void Show(double fraction, const char *text);
    void Erase();

private:
    std::chrono::steady_clock::time_point Next;
    bool Shown = false;
};
} // namespace mrcm

#endif
