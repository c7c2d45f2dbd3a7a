// From the core's objects to VTK's.
#ifndef MRCM_PLUGIN_OUTPUTS_H
#define MRCM_PLUGIN_OUTPUTS_H

#include "Pieces.h"

class vtkTable;

namespace mrcm
{
// Permeability and porosity, where the rock has them, and inactive cells as hidden ones. Like the next, it is
// collective if the piece says so, and takes null on a rank that has no box.
void AddRock(const mrcm_rock *rock, const Piece &piece);

void AddFields(const mrcm_fields *fields, const Piece &piece);
void AddFieldDatum(const char *name, double value, vtkImageData *image);

vtkSmartPointer<vtkTable> HistoryTable(const mrcm_results *results);
} // namespace mrcm

#endif
