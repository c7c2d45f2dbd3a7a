#include "Arrays.h"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPointDataToCellData.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace mrcm
{
namespace
{
std::string ListArrays(vtkDataSet *data)
{
    std::string list;
    for (const int association : {vtkDataObject::CELL, vtkDataObject::POINT}) {
        vtkDataSetAttributes *arrays = data->GetAttributes(association);
        for (int index = 0; index < arrays->GetNumberOfArrays(); index++)
            if (const char *name = arrays->GetArrayName(index))
                list += (list.empty() ? "'" : ", '") + std::string(name) + "'";
    }
    return list.empty() ? "it has no arrays" : "it has " + list;
}

Doubles AverageToCells(vtkDataSet *data, vtkDoubleArray *pointValues)
{
    const auto points = vtk::TakeSmartPointer(data->NewInstance());
    points->CopyStructure(data);
    points->GetCellData()->Initialize();
    points->GetPointData()->Initialize();
    points->GetPointData()->AddArray(pointValues);
    vtkNew<vtkPointDataToCellData> average;
    average->SetInputData(points);
    average->Update();
    return AsDoubles(average->GetOutput()->GetCellData()->GetArray(0));
}
} // namespace

Doubles AsDoubles(vtkDataArray *array)
{
    if (auto *doubles = vtkDoubleArray::FastDownCast(array))
        return doubles;
    auto copy = Doubles::New();
    copy->DeepCopy(array);
    return copy;
}

Doubles Zeros(vtkIdType tuples, int components)
{
    auto array = Doubles::New();
    array->SetNumberOfComponents(components);
    std::fill_n(array->WritePointer(0, tuples * components), tuples * components, 0.0);
    return array;
}

void NoteRanges(vtkDoubleArray *array)
{
    using Range = std::array<double, 2>;
    const auto widen = [](Range &range, double value) {
        range = {std::min(range[0], value), std::max(range[1], value)};
    };
    const int components = array->GetNumberOfComponents();
    Range squares = {INFINITY, -INFINITY};
    std::vector<Range> ranges(components, squares);
    const double *end = Values(array) + array->GetNumberOfValues();
    for (const double *tuple = Values(array); tuple < end; tuple += components) {
        double square = 0;
        for (int component = 0; component < components; component++) {
            widen(ranges[component], tuple[component]);
            square += tuple[component] * tuple[component];
        }
        if (!std::isfinite(square))
            return;
        widen(squares, square);
    }
    if (squares[0] > squares[1])
        return;
    const Range lengths = {std::sqrt(squares[0]), std::sqrt(squares[1])};
    for (auto *key : {vtkDataArray::L2_NORM_RANGE(), vtkDataArray::L2_NORM_FINITE_RANGE()})
        array->GetInformation()->Set(key, lengths.data(), 2);
    for (auto *key : {vtkDataArray::PER_COMPONENT(), vtkDataArray::PER_FINITE_COMPONENT()}) {
        vtkNew<vtkInformationVector> each;
        each->SetNumberOfInformationObjects(components);
        for (int component = 0; component < components; component++)
            each->GetInformationObject(component)->Set(vtkDataArray::COMPONENT_RANGE(), ranges[component].data(), 2);
        array->GetInformation()->Set(key, each);
    }
}

Doubles CellValues(vtkDataSet *data, const ArrayChoices &choices, const std::string &role)
{
    const bool permeability = role == "Permeability";
    const auto [name, association] = choices.count(role) ? choices.at(role) : ArrayChoice{role, vtkDataObject::CELL};
    const std::string property = choices.count(role) ? role + "Array: " : "Input: ";

    vtkDataArray *onCells = data->GetCellData()->GetArray(name.c_str());
    vtkDataArray *onPoints = data->GetPointData()->GetArray(name.c_str());
    vtkDataArray *array = onPoints && (!onCells || association == vtkDataObject::POINT) ? onPoints : onCells;
    if (!array && !permeability && (name.empty() || name == "None" || name == role))
        return nullptr;
    if (!array)
        throw Failure(property + "the input has no numeric array '" + name + "'; " + ListArrays(data));

    const int components = array->GetNumberOfComponents();
    if (components != 1 && !(permeability && components == 3))
        throw Failure(property + "'" + name + "' has " + std::to_string(components) + " components, not 1" +
                      (permeability ? " or 3 (Kx, Ky, Kz)" : ""));
    const vtkIdType expected = array == onCells ? data->GetNumberOfCells() : data->GetNumberOfPoints();
    if (array->GetNumberOfTuples() != expected)
        throw Failure(property + "'" + name + "' has " + std::to_string(array->GetNumberOfTuples()) +
                      " values, but the " + (data->IsA("vtkImageData") ? "image" : "grid") + " needs " +
                      std::to_string(expected));
    return array == onCells ? AsDoubles(array) : AverageToCells(data, AsDoubles(array));
}

// As VTK has it for images, but not for every other type: a hidden point hides its cells.
Doubles HiddenCells(vtkDataSet *data)
{
    using Ghost = vtkDataSetAttributes;
    vtkUnsignedCharArray *cells = data->GetCellData()->GetGhostArray(), *points = data->GetPointData()->GetGhostArray();
    const vtkIdType count = data->GetNumberOfCells();
    Doubles hidden;
    vtkNew<vtkIdList> corners;
    for (vtkIdType cell = 0; cell < count && (cells || points); cell++) {
        bool isHidden = cells && cells->GetValue(cell) & (Ghost::HIDDENCELL | Ghost::REFINEDCELL);
        if (points)
            data->GetCellPoints(cell, corners);
        for (const vtkIdType point : *corners)
            isHidden |= (points->GetValue(point) & Ghost::HIDDENPOINT) != 0;
        if (isHidden && !hidden)
            hidden = Zeros(count, 1);
        if (isHidden)
            hidden->SetValue(cell, 1);
    }
    return hidden;
}
} // namespace mrcm
