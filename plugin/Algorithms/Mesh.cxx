#include "Mesh.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace mrcm
{
namespace
{
// Numbers the corners that the cells use, as they first come.
class PointList
{
public:
    PointList(const mrcm_rock *rock, vtkIdType cells)
        : Corners(rock ? mrcm_rock_geometry(rock, MRCM_GEOMETRY_CORNERS, nullptr) : nullptr), Numbers(8 * cells, -1)
    {
        Points->SetDataTypeToDouble();
    }

    vtkIdType Number(long long corner)
    {
        if (Numbers[corner] < 0)
            Numbers[corner] = Points->InsertNextPoint(Corners + 3 * corner);
        return Numbers[corner];
    }

    vtkNew<vtkPoints> Points;

private:
    const double *Corners;
    std::vector<vtkIdType> Numbers;
};

void CopyToRecords(const double *values, int components, int first, int width, std::vector<double> &records)
{
    for (size_t cell = 0; cell < records.size() / RecordSize && values; cell++)
        for (int index = 0; index < width; index++)
            records[cell * RecordSize + first + index] = values[cell * components + index % components];
}
} // namespace

Piece OwnMesh(const mrcm_rock *rock, const mrcm_layout *layout)
{
    const mrcm_box whole = GridOf(layout).Box();
    mrcm_box own{}, held{};
    mrcm_layout_get_boxes(layout, &own, &held);
    PointList list(rock, CellCount(held));
    vtkNew<vtkIdTypeArray> vertices, indices;
    std::vector<vtkIdType> places;
    for (vtkIdType count = 0; count < CellCount(own); count++) {
        const vtkIdType place = PlaceIn(held, CellAt(own, count));
        long long corners[8];
        if (!mrcm_rock_hexahedron(rock, int(place), corners))
            continue;
        for (const long long corner : corners)
            vertices->InsertNextValue(list.Number(corner));
        indices->InsertNextValue(PlaceIn(whole, CellAt(own, count)));
        places.push_back(place);
    }
    vtkNew<vtkCellArray> cells;
    cells->SetData(8, vertices);
    vtkNew<vtkUnstructuredGrid> mesh;
    mesh->SetPoints(list.Points);
    mesh->SetCells(VTK_HEXAHEDRON, cells);
    indices->SetName("CellIndex");
    mesh->GetCellData()->AddArray(indices);
    mesh->Squeeze();
    return {mesh.Get(), held, held, nullptr, std::move(places)};
}

std::vector<double> RecordsOf(const mrcm_rock *rock, const mrcm_layout *layout)
{
    const mrcm_box whole = GridOf(layout).Box();
    mrcm_box held{};
    mrcm_layout_get_boxes(layout, nullptr, &held);
    const vtkIdType count = CellCount(held);
    std::vector<double> records(count * RecordSize);
    double spacing[3];
    mrcm_rock_get_grid(rock, nullptr, spacing, nullptr);
    const double *corners = mrcm_rock_geometry(rock, MRCM_GEOMETRY_CORNERS, nullptr);
    for (vtkIdType cell = 0; cell < count; cell++) {
        std::copy_n(spacing, 3, &records[cell * RecordSize + SizesAt]);
        records[cell * RecordSize + VolumeAt] = mrcm_corners_volume(corners + 24 * cell);
        records[cell * RecordSize + IndexAt] = double(PlaceIn(whole, CellAt(held, cell)));
    }
    int components = 0;
    const double *permeability = mrcm_rock_permeability(rock, &components);
    const double *halves = mrcm_rock_geometry(rock, MRCM_GEOMETRY_HALF_TRANSMISSIBILITY, nullptr);
    CopyToRecords(mrcm_rock_geometry(rock, MRCM_GEOMETRY_CELL_SIZE, nullptr), 3, SizesAt, 3, records);
    CopyToRecords(halves, 6, HalvesAt, 6, records);
    CopyToRecords(halves ? permeability : nullptr, components, PermeabilityAt, 3, records);
    CopyToRecords(mrcm_rock_porosity(rock), 1, PorosityAt, 1, records);
    CopyToRecords(mrcm_rock_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, nullptr), 1, PoresAt, 1, records);
    return records;
}

void GetCorners(vtkDataSet *mesh, vtkIdType cell, bool isLeftHanded, double corners[24])
{
    constexpr int VertexOf[8] = {0, 1, 3, 2, 4, 5, 7, 6};
    vtkIdType count = 0;
    const vtkIdType *vertices = nullptr;
    static_cast<vtkUnstructuredGrid *>(mesh)->GetCellPoints(cell, count, vertices);
    for (int corner = 0; corner < 8 && count == 8; corner++)
        mesh->GetPoint(vertices[VertexOf[corner] ^ (isLeftHanded ? 4 : 0)], corners + 3 * corner);
}

Failure CutCells(const std::string &sign)
{
    return Failure("Input: " + sign +
                   ". Cells that have been cut or reshaped cannot be simulated: keep them whole, with "
                   "Threshold, Extract Cells By Region or Clip's Crinkle Clip, and stretch only the display");
}
} // namespace mrcm
