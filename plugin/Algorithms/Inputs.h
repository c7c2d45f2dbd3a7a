// From VTK's objects to the core's.
#ifndef MRCM_PLUGIN_INPUTS_H
#define MRCM_PLUGIN_INPUTS_H

#include "Pieces.h"

#include <vtkDoubleArray.h>

#include <map>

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

// Both are collective, and give null on a rank that has no box. The second does also where the image has none.
Rock RockOf(const Piece &piece, mrcm_layout *layout, const ArrayChoices &choices);
vtkSmartPointer<vtkDoubleArray> SaturationOf(const Piece &piece, const ArrayChoices &choices);

inline const double *Values(vtkDoubleArray *array)
{
    return array ? array->GetPointer(0) : nullptr;
}
} // namespace mrcm

#endif
