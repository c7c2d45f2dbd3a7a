#include "Outputs.h"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkMatrix3x3.h>
#include <vtkNew.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTable.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cmath>

namespace mrcm
{
namespace
{
// A copy, because VTK's arrays may outlive the core's.
vtkSmartPointer<vtkDoubleArray> NewArray(const char *name, const double *values, vtkIdType tuples, int components = 1)
{
    auto array = vtkSmartPointer<vtkDoubleArray>::New();
    array->SetName(name);
    array->SetNumberOfComponents(components);
    std::copy_n(values, tuples * components, array->WritePointer(0, tuples * components));
    return array;
}

// The core's vectors lie along the grid's axes, which an image may turn or mirror.
void TurnToWorld(vtkImageData *image, vtkDoubleArray *vectors)
{
    vtkNew<vtkMatrix3x3> axes;
    for (int row = 0; row < 3; row++)
        for (int axis = 0; axis < 3; axis++)
            axes->SetElement(row, axis,
                             image->GetDirectionMatrix()->GetElement(row, axis) *
                                 std::copysign(1.0, image->GetSpacing()[axis]));
    if (axes->IsIdentity())
        return;
    for (vtkIdType cell = 0; cell < vectors->GetNumberOfTuples(); cell++)
        axes->MultiplyPoint(vectors->GetPointer(3 * cell), vectors->GetPointer(3 * cell));
}

void HideInactiveCells(const mrcm_rock *rock, vtkImageData *image)
{
    const vtkIdType count = image->GetNumberOfCells();
    vtkNew<vtkUnsignedCharArray> ghosts;
    ghosts->SetName(vtkDataSetAttributes::GhostArrayName());
    unsigned char *flags = ghosts->WritePointer(0, count);
    for (int cell = 0; cell < count; cell++)
        flags[cell] = mrcm_rock_is_active(rock, cell) ? 0 : vtkDataSetAttributes::HIDDENCELL;
    if (std::count(flags, flags + count, 0) < count)
        image->GetCellData()->AddArray(ghosts);
}
} // namespace

vtkSmartPointer<vtkImageData> GridImage(const mrcm_rock *rock)
{
    int cells[3];
    double spacing[3], origin[3];
    mrcm_rock_get_grid(rock, cells, spacing, origin);
    auto image = vtkSmartPointer<vtkImageData>::New();
    image->SetExtent(0, cells[0], 0, cells[1], 0, cells[2] > 1 ? cells[2] : 0);
    image->SetSpacing(spacing);
    image->SetOrigin(origin);
    return image;
}

vtkSmartPointer<vtkImageData> SharedImage(vtkImageData *image)
{
    auto shared = vtkSmartPointer<vtkImageData>::New();
    shared->ShallowCopy(image);
    return shared;
}

void DescribeGrid(const mrcm_rock *rock, vtkInformation *output)
{
    const auto image = GridImage(rock);
    output->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), image->GetExtent(), 6);
    output->Set(vtkDataObject::SPACING(), image->GetSpacing(), 3);
    output->Set(vtkDataObject::ORIGIN(), image->GetOrigin(), 3);
}

void AddRock(const mrcm_rock *rock, vtkImageData *image)
{
    int components = 0;
    if (const double *permeability = mrcm_rock_permeability(rock, &components))
        image->GetCellData()->AddArray(NewArray("Permeability", permeability, image->GetNumberOfCells(), components));
    if (const double *porosity = mrcm_rock_porosity(rock))
        image->GetCellData()->AddArray(NewArray("Porosity", porosity, image->GetNumberOfCells()));
    HideInactiveCells(rock, image);
}

void AddFields(const mrcm_fields *fields, vtkImageData *image)
{
    for (int index = 0; index < mrcm_fields_count(fields); index++) {
        const std::string name = mrcm_fields_name(fields, index);
        int components = 0;
        const double *values = mrcm_fields_values(fields, name.c_str(), &components);
        const auto array = NewArray(name.c_str(), values, image->GetNumberOfCells(), components);
        image->GetCellData()->AddArray(array);
        if (name == "Velocity") {
            TurnToWorld(image, array);
            image->GetCellData()->SetActiveVectors("Velocity");
        } else if (name == "FaceFlux") {
            int side = 0;
            for (const char *sideName : {"XMin", "XMax", "YMin", "YMax", "ZMin", "ZMax"})
                array->SetComponentName(side++, sideName);
        }
    }
}

void AddFieldDatum(const char *name, double value, vtkImageData *image)
{
    image->GetFieldData()->AddArray(NewArray(name, &value, 1));
}

vtkSmartPointer<vtkTable> HistoryTable(const mrcm_results *results)
{
    auto table = vtkSmartPointer<vtkTable>::New();
    for (int index = 0; const char *name = mrcm_results_column_name(results, index); index++)
        table->AddColumn(NewArray(name, mrcm_results_column(results, name), mrcm_results_row_count(results)));
    return table;
}
} // namespace mrcm
