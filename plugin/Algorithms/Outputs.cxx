#include "Outputs.h"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>

#include <vtkMatrix3x3.h>
#include <vtkNew.h>

#include <vtkTable.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace mrcm
{
namespace
{
// A copy, because VTK's arrays may outlive the core's.
vtkSmartPointer<vtkDoubleArray> NewArray(const char *name, const double *values, vtkIdType count)
{
    auto array = vtkSmartPointer<vtkDoubleArray>::New();
    array->SetName(name);
    std::copy_n(values, count, array->WritePointer(0, count));
    return array;
}

// From the core's cells to the image's. Null if the core has no such array.
vtkSmartPointer<vtkDoubleArray> NewCellArray(const char *name, const double *values, int components, const Piece &piece)
{
    if (!(piece.Across ? piece.Across->Share(values, components) : values != nullptr))
        return nullptr;
    auto array = vtkSmartPointer<vtkDoubleArray>::New();
    array->SetName(name);
    array->SetNumberOfComponents(components);
    double *result = array->WritePointer(0, piece.Image->GetNumberOfCells() * components);
    if (piece.Across) // a piece may be no more than the side of another
        array->Fill(0);
    const mrcm_box held = values ? piece.Held : mrcm_box{};
    Call(mrcm_ranks_move, piece.Across ? piece.Across->Checked() : nullptr, &held, values, &piece.Cells, result,
         components);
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

// Empty if all are active.
std::vector<double> InactiveCells(const mrcm_rock *rock, vtkIdType count)
{
    std::vector<double> inactive;
    for (int cell = 0; cell < count; cell++) {
        if (!mrcm_rock_is_active(rock, cell)) {
            inactive.resize(count);
            inactive[cell] = 1;
        }
    }
    return inactive;
}

// ParaView's writers need the same arrays in all pieces, so on several ranks there is always a ghost array.
void HideInactiveCells(const mrcm_rock *rock, const Piece &piece)
{
    const std::vector<double> own = InactiveCells(rock, CellCount(piece.Held));
    const auto inactive = NewCellArray("", own.empty() ? nullptr : own.data(), 1, piece);
    if (!inactive && !Ranks::AreSeveral())
        return;
    const vtkIdType count = piece.Image->GetNumberOfCells();
    vtkUnsignedCharArray *earlier = piece.Image->GetCellData()->GetGhostArray();
    vtkNew<vtkUnsignedCharArray> ghosts;
    ghosts->SetName(vtkDataSetAttributes::GhostArrayName());
    unsigned char *flags = ghosts->WritePointer(0, count);
    for (vtkIdType cell = 0; cell < count; cell++)
        flags[cell] = (earlier ? earlier->GetValue(cell) : 0) |
                      (inactive && inactive->GetValue(cell) != 0 ? vtkDataSetAttributes::HIDDENCELL : 0);
    piece.Image->GetCellData()->AddArray(ghosts);
}

void AddField(const std::string &name, const double *values, int components, const Piece &piece)
{
    const auto array = NewCellArray(name.c_str(), values, components, piece);
    if (!array)
        return;
    piece.Image->GetCellData()->AddArray(array);
    if (name == "Velocity") {
        TurnToWorld(piece.Image, array);
        piece.Image->GetCellData()->SetActiveVectors("Velocity");
    } else if (name == "FaceFlux") {
        int side = 0;
        for (const char *sideName : {"XMin", "XMax", "YMin", "YMax", "ZMin", "ZMax"})
            array->SetComponentName(side++, sideName);
    }
}
} // namespace

void AddRock(const mrcm_rock *rock, const Piece &piece)
{
    int components = 0;
    const double *permeability = rock ? mrcm_rock_permeability(rock, &components) : nullptr;
    AddField("Permeability", permeability, components, piece);
    AddField("Porosity", rock ? mrcm_rock_porosity(rock) : nullptr, 1, piece);
    HideInactiveCells(rock, piece);
}

void AddFields(const mrcm_fields *fields, const Piece &piece)
{
    for (int index = 0;; index++) {
        const char *own = fields ? mrcm_fields_name(fields, index) : nullptr;
        std::string name = own ? own : "";
        if (!(piece.Across ? piece.Across->Share(own, name) : own != nullptr))
            return;
        int components = 0;
        const double *values = own ? mrcm_fields_values(fields, own, &components) : nullptr;
        AddField(name, values, components, piece);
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
