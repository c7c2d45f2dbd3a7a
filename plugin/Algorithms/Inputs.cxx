#include "Inputs.h"

#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPointDataToCellData.h>

#include <algorithm>
#include <functional>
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

// 1 in a hidden cell; null if there is none.
vtkSmartPointer<vtkDoubleArray> HiddenCells(vtkImageData *image)
{
    if (!image->HasAnyBlankCells())
        return nullptr;
    auto hidden = vtkSmartPointer<vtkDoubleArray>::New();
    double *flags = hidden->WritePointer(0, image->GetNumberOfCells());
    for (vtkIdType cell = 0; cell < image->GetNumberOfCells(); cell++)
        flags[cell] = !image->IsCellVisible(cell);
    return hidden;
}

// From the image's cells to the core's, with zeros where a rank has no array. Null if none has.
vtkSmartPointer<vtkDoubleArray> ToHeldCells(const Piece &piece, const vtkSmartPointer<vtkDoubleArray> &array)
{
    if (!piece.Across)
        return array;
    const bool has = array && CellCount(piece.Cells) > 0;
    int components = has ? array->GetNumberOfComponents() : 0;
    if (!piece.Across->Share(has, components))
        return nullptr;
    if (has && components != array->GetNumberOfComponents())
        throw Failure("Input: an array's number of components differs between the ranks");
    auto held = vtkSmartPointer<vtkDoubleArray>::New();
    held->SetNumberOfComponents(components);
    held->SetNumberOfTuples(CellCount(piece.Held));
    held->Fill(0);
    const mrcm_box cells = has ? piece.Cells : mrcm_box{};
    Call(mrcm_ranks_move, piece.Across->Checked(), &cells, Values(array), &piece.Held, held->GetPointer(0), components);
    return CellCount(piece.Held) > 0 ? held : nullptr;
}

vtkSmartPointer<vtkDoubleArray> HeldValues(const Piece &piece, const ArrayChoices &choices, const std::string &role)
{
    return ToHeldCells(piece, CellCount(piece.Cells) > 0 ? CellValues(piece.Image, choices, role) : nullptr);
}
} // namespace

Rock RockOf(const Piece &piece, mrcm_layout *layout, const ArrayChoices &choices)
{
    const auto hidden = ToHeldCells(piece, HiddenCells(piece.Image));
    const auto permeability = HeldValues(piece, choices, "Permeability");
    const auto porosity = HeldValues(piece, choices, "Porosity");
    if (CellCount(piece.Held) == 0)
        return nullptr;
    if (!permeability)
        throw Failure("Input: its pieces have no cells");
    Rock rock = Create<Rock>(mrcm_rock_create_part, layout);
    if (hidden) {
        std::vector<unsigned char> active(CellCount(piece.Held));
        std::transform(Values(hidden), Values(hidden) + active.size(), active.begin(), std::logical_not<>());
        Call(mrcm_rock_set_active, rock.get(), active.data());
    }
    Call(mrcm_rock_set_permeability, rock.get(), Values(permeability), permeability->GetNumberOfComponents());
    if (porosity)
        Call(mrcm_rock_set_porosity, rock.get(), Values(porosity));
    return rock;
}

vtkSmartPointer<vtkDoubleArray> SaturationOf(const Piece &piece, const ArrayChoices &choices)
{
    return HeldValues(piece, choices, "Saturation");
}
} // namespace mrcm
