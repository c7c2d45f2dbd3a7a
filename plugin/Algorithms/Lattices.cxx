#include "Lattices.h"

#include <vtkBoundingBox.h>
#include <vtkVector.h>
#include <vtkVectorOperators.h>

namespace mrcm
{
namespace
{
// The points of a box of cells, of which a flat axis has one layer.
struct Nodes {
    Nodes(const Input &input, const int cells[3]) : Cells(cells)
    {
        for (int axis = 0; axis < 3; axis++) {
            Stride[axis] = input.IsFlat(axis) ? 0 : Count;
            Count *= input.IsFlat(axis) ? 1 : cells[axis] + 1;
        }
    }

    vtkIdType At(vtkIdType cell, int corner) const
    {
        vtkIdType node = 0;
        for (int axis = 0; axis < 3; cell /= Cells[axis++])
            node += Stride[axis] * (cell % Cells[axis] + (corner >> axis & 1));
        return node;
    }

    const int *Cells;
    vtkIdType Stride[3], Count = 1;
};

vtkVector3d EdgeSum(const double *corners, int axis)
{
    vtkVector3d sum(0.0);
    for (int corner = 0; corner < 8; corner++)
        if (corner >> axis & 1)
            sum = sum + (vtkVector3d(corners + 3 * corner) - vtkVector3d(corners + 3 * (corner ^ 1 << axis)));
    return sum;
}

// The coordinate axis along which the grid extends least. A line of cells is first thickened across it.
vtkVector3d ThinnestDirection(const std::vector<unsigned char> &active, const double *corners)
{
    vtkBoundingBox bounds;
    for (size_t point = 0; point < 8 * active.size(); point++)
        if (active[point / 8])
            bounds.AddPoint(corners[3 * point], corners[3 * point + 1], corners[3 * point + 2]);
    int thinnest = 0;
    for (int axis = 1; axis < 3; axis++)
        thinnest = bounds.GetLength(axis) <= bounds.GetLength(thinnest) ? axis : thinnest;
    vtkVector3d direction(0.0);
    direction[thinnest] = 1;
    return direction;
}
} // namespace

Doubles LatticeCorners(const Input &input)
{
    const vtkIdType count = CellCount(input.Cells);
    const Nodes nodes(input, input.Cells.size);
    if (count > 0 && input.Data->GetNumberOfPoints() != nodes.Count)
        throw Failure("Input: it has " + std::to_string(input.Data->GetNumberOfPoints()) +
                      " points, but its extent needs " + std::to_string(nodes.Count));
    auto corners = Zeros(count, 24);
    for (vtkIdType point = 0; point < 8 * count; point++)
        input.Data->GetPoint(nodes.At(point / 8, int(point % 8)), corners->GetPointer(3 * point));
    return corners;
}

// Each node moves along the mean normal of its cells, so that they still share it.
void Thicken(const Input &input, const std::vector<unsigned char> &active, double *corners)
{
    const Nodes nodes(input, input.Whole.Cells);
    for (int axis = 0; axis < 3; axis++) {
        if (!input.IsFlat(axis))
            continue;
        const vtkVector3d thinnest = ThinnestDirection(active, corners);
        const auto tangent = [&](vtkIdType cell, int along) {
            return along > axis && input.IsFlat(along) ? thinnest : EdgeSum(corners + 24 * cell, along);
        };
        std::vector<vtkVector3d> normals(nodes.Count, vtkVector3d(0.0));
        for (vtkIdType cell = 0; cell < vtkIdType(active.size()); cell++) {
            const vtkVector3d normal = tangent(cell, (axis + 1) % 3).Cross(tangent(cell, (axis + 2) % 3));
            for (int corner = 0; corner < 8 && active[cell]; corner++)
                normals[nodes.At(cell, corner)] = normals[nodes.At(cell, corner)] + normal;
        }
        for (vtkIdType point = 0; point < 8 * vtkIdType(active.size()); point++) {
            const int corner = int(point % 8);
            const vtkVector3d normal = normals[nodes.At(point / 8, corner)].Normalized();
            for (int along = 0; along < 3; along++)
                corners[3 * point + along] += ((corner >> axis & 1) - 0.5) * input.Whole.Spacing[axis] * normal[along];
        }
    }
}
} // namespace mrcm
