// The arrays that a user chooses from a filter's input, as values on its cells.
#ifndef MRCM_PLUGIN_ARRAYS_H
#define MRCM_PLUGIN_ARRAYS_H

#include "Core.h"

#include <vtkDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <map>

namespace mrcm
{
using Doubles = vtkSmartPointer<vtkDoubleArray>;

struct ArrayChoice {
    std::string Name;
    int Association;

    bool operator==(const ArrayChoice &other) const
    {
        return Name == other.Name && Association == other.Association;
    }
};

// By role, such as Permeability, Porosity or Saturation. A role with no entry takes the array of its own name.
using ArrayChoices = std::map<std::string, ArrayChoice>;

// One value a cell, or three for permeability, which alone is required.
Doubles CellValues(vtkDataSet *data, const ArrayChoices &choices, const std::string &role);

// 1 in a hidden cell; null if there is none.
Doubles HiddenCells(vtkDataSet *data);

Doubles AsDoubles(vtkDataArray *array);
Doubles Zeros(vtkIdType tuples, int components);

// Fills VTK's cache of the array's ranges. ParaView asks for them after each update, and takes ten times as long.
void NoteRanges(vtkDoubleArray *array);

inline const double *Values(vtkDoubleArray *array)
{
    return array ? array->GetPointer(0) : nullptr;
}
} // namespace mrcm

#endif
