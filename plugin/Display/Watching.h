// Makes the runs of a source live in ParaView's window, and shows their frames as they come.
#ifndef MRCM_PLUGIN_WATCHING_H
#define MRCM_PLUGIN_WATCHING_H

class vtkSMMRCMSourceProxy;

namespace mrcm
{
// Does nothing without a window, for a source that does not simulate, or for one that is on a server.
void WatchRuns(vtkSMMRCMSourceProxy *proxy);
} // namespace mrcm

#endif
