// The corners of the cells of VTK's rectilinear and structured grids.
#ifndef MRCM_PLUGIN_LATTICES_H
#define MRCM_PLUGIN_LATTICES_H

#include "Arrays.h"
#include "Input.h"

namespace mrcm
{
// Of this rank's cells. Along a flat axis, they have no thickness yet.
Doubles LatticeCorners(const Input &input);

// Moves the whole grid's corners apart along each flat axis, at right angles to its surface, by the input's spacing.
void Thicken(const Input &input, const std::vector<unsigned char> &active, double *corners);
} // namespace mrcm

#endif
