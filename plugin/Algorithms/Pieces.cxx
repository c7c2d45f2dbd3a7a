#include "Pieces.h"

#include <vtkInformation.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cmath>

namespace mrcm
{
namespace
{
Extent ExtentOf(const mrcm_box &box, const Grid &grid)
{
    const int *start = box.start, *size = box.size;
    return {start[0],           start[0] + size[0], start[1],
            start[1] + size[1], start[2],           grid.Cells[2] > 1 ? start[2] + size[2] : 0};
}
} // namespace

Grid GridOf(vtkImageData *image, const int extent[6])
{
    Grid grid{};
    for (int axis = 0; axis < 3; axis++) {
        const int first = extent[2 * axis], last = extent[2 * axis + 1];
        const double step = image->GetSpacing()[axis];
        grid.Cells[axis] = std::max(last - first, 1);
        grid.Spacing[axis] = first == last && step == 0 ? 1 : std::abs(step);
        grid.Origin[axis] = image->GetOrigin()[axis] + first * step;
    }
    return grid;
}

Grid GridOf(const mrcm_layout *layout)
{
    Grid grid{};
    mrcm_layout_get_grid(layout, grid.Cells, grid.Spacing, grid.Origin);
    return grid;
}

bool Grid::operator==(const Grid &other) const
{
    return std::equal(Cells, Cells + 3, other.Cells) && std::equal(Spacing, Spacing + 3, other.Spacing) &&
           std::equal(Origin, Origin + 3, other.Origin);
}

void DescribeGrid(const mrcm_layout *layout, vtkInformation *output)
{
    const Grid grid = GridOf(layout);
    const Extent whole = ExtentOf(grid.Box(), grid);
    output->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), whole.data(), 6);
    output->Set(vtkDataObject::SPACING(), grid.Spacing, 3);
    output->Set(vtkDataObject::ORIGIN(), grid.Origin, 3);
}

Piece OwnPiece(const mrcm_layout *layout, vtkInformation *output)
{
    const int levels = output->Get(vtkStreamingDemandDrivenPipeline::UPDATE_NUMBER_OF_GHOST_LEVELS());
    const Grid grid = GridOf(layout);
    const auto image = vtkSmartPointer<vtkImageData>::New();
    Piece piece = {image, {}, {}, nullptr, std::nullopt};
    image->SetSpacing(grid.Spacing);
    image->SetOrigin(grid.Origin);
    mrcm_box own{};
    if (!mrcm_layout_get_boxes(layout, &own, &piece.Held))
        return piece;
    for (int axis = 0; axis < 3; axis++) {
        const int end =
            std::min(own.start[axis] + own.size[axis] + levels, piece.Held.start[axis] + piece.Held.size[axis]);
        piece.Cells.start[axis] = std::max(own.start[axis] - levels, piece.Held.start[axis]);
        piece.Cells.size[axis] = end - piece.Cells.start[axis];
    }
    image->SetExtent(ExtentOf(piece.Cells, grid).data());
    image->GenerateGhostArray(ExtentOf(own, grid).data());
    return piece;
}

vtkSmartPointer<vtkDataSet> Shared(vtkDataSet *data)
{
    auto shared = vtk::TakeSmartPointer(data->IsA("vtkImageData") ? vtkImageData::New() : data->NewInstance());
    shared->ShallowCopy(data);
    return shared;
}
} // namespace mrcm
