#include "Inputs.h"

#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPointDataToCellData.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace mrcm
{
namespace
{
std::string ListArrays(vtkImageData *image)
{
    std::string list;
    for (const int association : {vtkDataObject::CELL, vtkDataObject::POINT}) {
        vtkDataSetAttributes *arrays = image->GetAttributes(association);
        for (int index = 0; index < arrays->GetNumberOfArrays(); index++)
            if (const char *name = arrays->GetArrayName(index))
                list += (list.empty() ? "'" : ", '") + std::string(name) + "'";
    }
    return list.empty() ? "it has no arrays" : "it has " + list;
}

vtkSmartPointer<vtkDoubleArray> AsDoubles(vtkDataArray *array)
{
    if (auto *doubles = vtkDoubleArray::FastDownCast(array))
        return doubles;
    auto copy = vtkSmartPointer<vtkDoubleArray>::New();
    copy->DeepCopy(array);
    return copy;
}

vtkSmartPointer<vtkDoubleArray> AverageToCells(vtkImageData *image, vtkDoubleArray *pointValues)
{
    vtkNew<vtkImageData> points;
    points->SetExtent(image->GetExtent());
    points->GetPointData()->AddArray(pointValues);
    vtkNew<vtkPointDataToCellData> average;
    average->SetInputData(points);
    average->Update();
    return AsDoubles(average->GetOutput()->GetCellData()->GetArray(0));
}

// One value a cell, or three for permeability, which alone is required.
vtkSmartPointer<vtkDoubleArray> CellValues(vtkImageData *image, const ArrayChoices &choices, const std::string &role)
{
    const bool permeability = role == "Permeability";
    const auto [name, association] = choices.count(role) ? choices.at(role) : ArrayChoice{role, vtkDataObject::CELL};
    const std::string property = role + "Array: ";

    vtkDataArray *onCells = image->GetCellData()->GetArray(name.c_str());
    vtkDataArray *onPoints = image->GetPointData()->GetArray(name.c_str());
    vtkDataArray *array = onPoints && (!onCells || association == vtkDataObject::POINT) ? onPoints : onCells;
    if (!array && !permeability && (name.empty() || name == "None" || name == role))
        return nullptr;
    if (!array)
        throw Failure(property + "the input has no numeric array '" + name + "'; " + ListArrays(image));

    const int components = array->GetNumberOfComponents();
    if (components != 1 && !(permeability && components == 3))
        throw Failure(property + "'" + name + "' has " + std::to_string(components) + " components, not 1" +
                      (permeability ? " or 3 (Kx, Ky, Kz)" : ""));
    const vtkIdType expected = array == onCells ? image->GetNumberOfCells() : image->GetNumberOfPoints();
    if (array->GetNumberOfTuples() != expected)
        throw Failure(property + "'" + name + "' has " + std::to_string(array->GetNumberOfTuples()) +
                      " values, but the image needs " + std::to_string(expected));
    return array == onCells ? AsDoubles(array) : AverageToCells(image, AsDoubles(array));
}

void SwitchOffHiddenCells(vtkImageData *image, mrcm_rock *rock)
{
    if (!image->HasAnyBlankCells())
        return;
    std::vector<unsigned char> active(image->GetNumberOfCells());
    for (vtkIdType cell = 0; cell < image->GetNumberOfCells(); cell++)
        active[cell] = image->IsCellVisible(cell);
    Call(mrcm_rock_set_active, rock, active.data());
}
} // namespace

vtkImageData *RequireImage(vtkDataObject *input)
{
    auto *image = vtkImageData::SafeDownCast(input);
    if (!image)
        throw Failure(std::string("Input: expected an image (a uniform grid), found ") +
                      (input ? input->GetClassName() : "nothing") + "; the filter Resample To Image makes one");
    if (image->GetNumberOfCells() == 0)
        throw Failure("Input: the image is empty; see whether its source has failed");
    return image;
}

Rock GridOf(vtkImageData *image)
{
    int cells[3];
    double spacing[3], corner[3];
    for (int axis = 0; axis < 3; axis++) {
        const int first = image->GetExtent()[2 * axis], last = image->GetExtent()[2 * axis + 1];
        const double step = image->GetSpacing()[axis];
        cells[axis] = std::max(last - first, 1);
        spacing[axis] = first == last && step == 0 ? 1 : std::abs(step);
        corner[axis] = image->GetOrigin()[axis] + first * step;
    }
    return Create<Rock>(mrcm_rock_create, cells, spacing, corner);
}

Rock RockOf(vtkImageData *image, const ArrayChoices &choices)
{
    Rock rock = GridOf(image);
    SwitchOffHiddenCells(image, rock.get());
    const auto permeability = CellValues(image, choices, "Permeability");
    Call(mrcm_rock_set_permeability, rock.get(), Values(permeability), permeability->GetNumberOfComponents());
    if (const auto porosity = CellValues(image, choices, "Porosity"))
        Call(mrcm_rock_set_porosity, rock.get(), Values(porosity));
    return rock;
}

vtkSmartPointer<vtkDoubleArray> SaturationOf(vtkImageData *image, const ArrayChoices &choices)
{
    return CellValues(image, choices, "Saturation");
}
} // namespace mrcm
