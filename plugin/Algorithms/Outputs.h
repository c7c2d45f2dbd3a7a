// From the core's objects to VTK's.
#ifndef MRCM_PLUGIN_OUTPUTS_H
#define MRCM_PLUGIN_OUTPUTS_H

#include "Pieces.h"

class vtkTable;

namespace mrcm
{
// Permeability and porosity, where the rock has them, and on a mesh its geometry. Like the next three, it is collective
// if the piece says so, and takes null on a rank that has no box.
void AddRockArrays(const mrcm_rock *rock, const mrcm_layout *layout, const Piece &piece);

// The same, and inactive cells as hidden ones.
void AddRock(const mrcm_rock *rock, const mrcm_layout *layout, const Piece &piece);

void AddField(const std::string &name, const double *values, int components, const Piece &piece);
void AddFields(const mrcm_fields *fields, const Piece &piece);

// I, J and K, from 1, unless the data have an array of that name.
void AddIndices(const Piece &piece);
void AddOilSaturation(vtkDataSet *data);

void AddFieldDatum(const char *name, double value, vtkDataSet *data);

vtkSmartPointer<vtkTable> HistoryTable(const mrcm_results *results);
vtkSmartPointer<vtkTable> ConnectionTable(const mrcm_rock *rock);
} // namespace mrcm

#endif
