// How a reservoir is first seen.
#ifndef MRCM_PLUGIN_CAMERA_H
#define MRCM_PLUGIN_CAMERA_H

class vtkSMProxy;

namespace mrcm
{
// Stretches a thin reservoir's z by a round factor.
void Exaggerate(vtkSMProxy *representation);

// From above at an angle, or face on if the grid is flat. It leaves room for the wells above, and a legend below.
void AimCamera(vtkSMProxy *representation, vtkSMProxy *view);
} // namespace mrcm

#endif
