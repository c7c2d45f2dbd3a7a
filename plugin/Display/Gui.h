// What the plugin needs to know of ParaView's window. Without Qt there is none.
#ifndef MRCM_PLUGIN_GUI_H
#define MRCM_PLUGIN_GUI_H

#include <functional>

class vtkSMProxy;

namespace mrcm
{
bool HasWindow();

// The present call comes from the window, and not from a script, which may run in it too.
bool IsByHand();

// A writer, an exporter or Save Animation is at work in the proxy's session.
bool IsSaving(vtkSMProxy *proxy);

// Each calls `step` when the window is idle, and only while `owner` lives: once, or several times a second.
void Later(vtkSMProxy *owner, const std::function<void()> &step);
void Repeat(vtkSMProxy *owner, const std::function<void()> &step);

void BeforeQuitting(vtkSMProxy *owner, const std::function<void()> &step);

// From now on, File > Open selects the deck reader for a deck, and an empty box such as Wells shows its example.
void MendWidgets();
} // namespace mrcm

#endif
