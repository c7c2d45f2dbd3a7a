// From VTK's objects to the core's.
#ifndef MRCM_PLUGIN_INPUTS_H
#define MRCM_PLUGIN_INPUTS_H

#include "Core.h"

#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <map>

class vtkDataObject;
class vtkImageData;

namespace mrcm
{
struct ArrayChoice {
    std::string Name;
    int Association;

    bool operator==(const ArrayChoice &other) const
    {
        return Name == other.Name && Association == other.Association;
    }
};

// By role: Permeability, Porosity or Saturation. A role with no entry takes the array of its own name.
using ArrayChoices = std::map<std::string, ArrayChoice>;

// Fails unless `input` is an image with cells.
vtkImageData *RequireImage(vtkDataObject *input);

// The image's grid, with no arrays. A flat direction is one cell, as thick as the spacing.
Rock GridOf(vtkImageData *image);

Rock RockOf(vtkImageData *image, const ArrayChoices &choices);

// Null where the image has none.
vtkSmartPointer<vtkDoubleArray> SaturationOf(vtkImageData *image, const ArrayChoices &choices);

inline const double *Values(vtkDoubleArray *array)
{
    return array ? array->GetPointer(0) : nullptr;
}
} // namespace mrcm

#endif
