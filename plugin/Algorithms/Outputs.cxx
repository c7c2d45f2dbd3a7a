#include "Outputs.h"

#include "Arrays.h"
#include "Mesh.h"
#include "Settings.h"

#include <vtkCellData.h>
#include <vtkIntArray.h>
#include <vtkLongLongArray.h>
#include <vtkMatrix3x3.h>
#include <vtkNew.h>
#include <vtkPointData.h>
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

Doubles Pick(const double *values, int components, const std::vector<vtkIdType> &places)
{
    auto array = Zeros(vtkIdType(places.size()), components);
    double *next = array->GetPointer(0);
    for (const vtkIdType place : places)
        next = std::copy_n(values + place * components, components, next);
    return array;
}

// From the core's cells to the data set's. Null if the core has no such array.
Doubles NewCellArray(const double *values, int components, const Piece &piece)
{
    if (!(piece.Across ? piece.Across->Share(values, components) : values != nullptr))
        return nullptr;
    if (piece.Places && !piece.Across)
        return Pick(values, components, *piece.Places);
    // Zeros stay in a piece that is no more than the side of another.
    const auto array = Zeros(piece.Places ? CellCount(piece.Cells) : piece.Data->GetNumberOfCells(), components);
    const mrcm_box held = values ? piece.Held : mrcm_box{};
    Call(mrcm_ranks_move, piece.Across ? piece.Across->Checked() : nullptr, &held, values, &piece.Cells,
         array->GetPointer(0), components);
    return piece.Places ? Pick(Values(array), components, *piece.Places) : array;
}

// In a box, the core's vectors lie along the grid's axes, which an image may turn or mirror.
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
    const auto inactive = NewCellArray(own.empty() ? nullptr : own.data(), 1, piece);
    if (!inactive && !Ranks::AreSeveral())
        return;
    const vtkIdType count = piece.Data->GetNumberOfCells();
    vtkUnsignedCharArray *earlier = piece.Data->GetCellData()->GetGhostArray();
    vtkNew<vtkUnsignedCharArray> ghosts;
    ghosts->SetName(vtkDataSetAttributes::GhostArrayName());
    unsigned char *flags = ghosts->WritePointer(0, count);
    for (vtkIdType cell = 0; cell < count; cell++)
        flags[cell] = (earlier ? earlier->GetValue(cell) : 0) |
                      (inactive && inactive->GetValue(cell) != 0 ? vtkDataSetAttributes::HIDDENCELL : 0);
    piece.Data->GetCellData()->AddArray(ghosts);
}

void AddGeometry(const mrcm_rock *rock, const mrcm_layout *layout, const Piece &piece)
{
    AddField("PoreVolume", rock ? mrcm_rock_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, nullptr) : nullptr, 1, piece);
    AddField("Depth", rock ? mrcm_rock_geometry(rock, MRCM_GEOMETRY_DEPTH, nullptr) : nullptr, 1, piece);
    AddField(RecordName, rock ? RecordsOf(rock, layout).data() : nullptr, RecordSize, piece);
    if (rock)
        AttachNetwork(rock, layout, piece.Data);
}
} // namespace

void AddField(const std::string &name, const double *values, int components, const Piece &piece)
{
    const auto array = NewCellArray(values, components, piece);
    if (!array)
        return;
    array->SetName(name.c_str());
    piece.Data->GetCellData()->AddArray(array);
    if (name == "Velocity") {
        if (auto *image = vtkImageData::SafeDownCast(piece.Data))
            TurnToWorld(image, array);
        piece.Data->GetCellData()->SetActiveVectors("Velocity");
    } else if (name == "FaceFlux") {
        int side = 0;
        for (const char *sideName : {"XMin", "XMax", "YMin", "YMax", "ZMin", "ZMax"})
            array->SetComponentName(side++, sideName);
    }
    for (int component = 0; component < RecordSize && name == RecordName; component++)
        array->SetComponentName(component, RecordComponents[component]);
}

void AddRockArrays(const mrcm_rock *rock, const mrcm_layout *layout, const Piece &piece)
{
    int components = 0;
    const double *permeability = rock ? mrcm_rock_permeability(rock, &components) : nullptr;
    AddField("Permeability", permeability, components, piece);
    AddField("Porosity", rock ? mrcm_rock_porosity(rock) : nullptr, 1, piece);
    if (piece.Places)
        AddGeometry(rock, layout, piece);
}

void AddRock(const mrcm_rock *rock, const mrcm_layout *layout, const Piece &piece)
{
    AddRockArrays(rock, layout, piece);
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

void AddIndices(const Piece &piece)
{
    const vtkIdType count = piece.Data->GetNumberOfCells();
    for (int axis = 0; axis < 3; axis++) {
        const char name[] = {"IJK"[axis], 0};
        if (piece.Data->GetCellData()->HasArray(name) || piece.Data->GetPointData()->HasArray(name))
            continue;
        vtkNew<vtkIntArray> indices;
        indices->SetName(name);
        int *values = indices->WritePointer(0, count);
        for (vtkIdType cell = 0; cell < count; cell++)
            values[cell] = CellCount(piece.Cells) > 0
                               ? 1 + CellAt(piece.Cells, piece.Places ? (*piece.Places)[cell] : cell)[axis]
                               : 0;
        piece.Data->GetCellData()->AddArray(indices);
    }
}

void AddOilSaturation(vtkDataSet *data)
{
    const Doubles water = AsDoubles(data->GetCellData()->GetArray("Saturation"));
    const Doubles oil = Zeros(water->GetNumberOfTuples(), 1);
    std::transform(Values(water), Values(water) + water->GetNumberOfTuples(), oil->GetPointer(0),
                   [](double saturation) { return 1 - saturation; });
    oil->SetName("OilSaturation");
    data->GetCellData()->AddArray(oil);
}

void AddFieldDatum(const char *name, double value, vtkDataSet *data)
{
    data->GetFieldData()->AddArray(NewArray(name, &value, 1));
}

vtkSmartPointer<vtkTable> HistoryTable(const mrcm_results *results)
{
    auto table = vtkSmartPointer<vtkTable>::New();
    for (int index = 0; const char *name = mrcm_results_column_name(results, index); index++)
        table->AddColumn(NewArray(name, mrcm_results_column(results, name), mrcm_results_row_count(results)));
    return table;
}

vtkSmartPointer<vtkTable> ConnectionTable(const mrcm_rock *rock)
{
    long long count = 0;
    Call(mrcm_rock_transmissibilities, rock, &count, nullptr, nullptr, nullptr);
    vtkNew<vtkLongLongArray> from, to;
    const auto values = Zeros(count, 1);
    Call(mrcm_rock_transmissibilities, rock, &count, from->WritePointer(0, count), to->WritePointer(0, count),
         values->GetPointer(0));
    from->SetName("From");
    to->SetName("To");
    values->SetName("Transmissibility");
    auto table = vtkSmartPointer<vtkTable>::New();
    table->AddColumn(from);
    table->AddColumn(to);
    table->AddColumn(values);
    return table;
}
} // namespace mrcm
