// A filter's picture takes the vertical exaggeration of the reservoir that it is applied to, and streamlines make that
// reservoir translucent.
#ifndef MRCM_PLUGIN_FILTER_PICTURES_H
#define MRCM_PLUGIN_FILTER_PICTURES_H

class vtkSMSessionProxyManager;

namespace mrcm
{
// For every representation that is made by hand from now on. Further calls do nothing.
void SuitFilterPictures(vtkSMSessionProxyManager *manager);
} // namespace mrcm

#endif
