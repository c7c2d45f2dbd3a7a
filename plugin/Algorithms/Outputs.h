// From the core's objects to VTK's.
#ifndef MRCM_PLUGIN_OUTPUTS_H
#define MRCM_PLUGIN_OUTPUTS_H

#include "Core.h"

#include <vtkSmartPointer.h>

class vtkImageData;
class vtkInformation;
class vtkTable;

namespace mrcm
{
// The rock's grid, with no arrays. One layer gives a flat image.
vtkSmartPointer<vtkImageData> GridImage(const mrcm_rock *rock);

// A new image that shares the arrays of `image`, and may be given more.
vtkSmartPointer<vtkImageData> SharedImage(vtkImageData *image);

// Tells the pipeline of the rock's grid.
void DescribeGrid(const mrcm_rock *rock, vtkInformation *output);

// Permeability and porosity, where the rock has them, and the ghost array if any cell is inactive.
void AddRock(const mrcm_rock *rock, vtkImageData *image);

void AddFields(const mrcm_fields *fields, vtkImageData *image);
void AddFieldDatum(const char *name, double value, vtkImageData *image);

vtkSmartPointer<vtkTable> HistoryTable(const mrcm_results *results);
} // namespace mrcm

#endif
