#include "TerminalProgress.h"

#include <unistd.h>

#include <cstdio>

namespace mrcm
{
using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

void TerminalProgress::Start()
{
    Next = Clock::now() + 1s;
}

void TerminalProgress::Show(double fraction, const char *text)
{
    if (Clock::now() < Next || !isatty(STDERR_FILENO))
        return;
    std::fprintf(stderr, "\rMRCM %3.0f%% %.68s\033[K", 100 * fraction, text);
    Next = Clock::now() + 200ms;
    Shown = true;
}

void TerminalProgress::Erase()
{
    if (Shown)
        std::fputs("\r\033[K", stderr);
    Shown = false;
}
} // namespace mrcm
