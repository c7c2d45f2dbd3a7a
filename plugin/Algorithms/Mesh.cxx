#include "Mesh.h"

#include "Arrays.h"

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
void CopyToRecords(const double *values, int components, int first, int width, std::vector<double> &records)
{
    for (size_t cell = 0; cell < records.size() / RecordSize && values; cell++)
        for (int index = 0; index < width; index++)
            records[cell * RecordSize + first + index] = values[cell * components + index % components];
}
} // namespace

Piece OwnMesh(const mrcm_rock *rock, const mrcm_layout *layout)
{
    mrcm_box held{};
    mrcm_layout_get_boxes(layout, nullptr, &held);
    const auto made = rock ? Create<Handle<mrcm_mesh, mrcm_mesh_destroy>>(mrcm_mesh_create, rock) : nullptr;
    const mrcm_mesh own = made ? *made : mrcm_mesh{};
    const auto coordinates = Zeros(own.point_count, 3);
    vtkNew<vtkIdTypeArray> vertices, indices;
    std::copy_n(own.points, 3 * own.point_count, coordinates->GetPointer(0));
    std::copy_n(own.vertices, 8 * own.cell_count, vertices->WritePointer(0, 8 * own.cell_count));
    std::copy_n(own.indices, own.cell_count, indices->WritePointer(0, own.cell_count));
    vtkNew<vtkPoints> points;
    points->SetData(coordinates);
    vtkNew<vtkCellArray> cells;
    cells->SetData(8, vertices);
    vtkNew<vtkUnstructuredGrid> mesh;
    mesh->SetPoints(points);
    mesh->SetCells(VTK_HEXAHEDRON, cells);
    indices->SetName("CellIndex");
    mesh->GetCellData()->AddArray(indices);
    return {mesh.Get(), held, held, nullptr, std::vector<vtkIdType>(own.places, own.places + own.cell_count)};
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
