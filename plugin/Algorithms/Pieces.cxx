#include "Pieces.h"

#include <vtkInformation.h>
#include <vtkMatrix3x3.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <climits>
#include <cmath>

namespace mrcm
{
namespace
{
struct Placement {
    double Spacing[3], Origin[3], Direction[9], Time;
};

Placement PlacementOf(vtkImageData *image)
{
    Placement placement{};
    image->GetSpacing(placement.Spacing);
    image->GetOrigin(placement.Origin);
    std::copy_n(image->GetDirectionMatrix()->GetData(), 9, placement.Direction);
    placement.Time = image->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP());
    return placement;
}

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

Input::Input(vtkDataObject *data, const Ranks &ranks)
    : Outline(vtkSmartPointer<vtkImageData>::New()), Image(vtkImageData::SafeDownCast(data)), All(ranks)
{
    if (!Image)
        throw Failure(std::string("Input: expected an image (a uniform grid), found ") +
                      (data ? data->GetClassName() : "nothing") + "; the filter Resample To Image makes one");
    const bool hasCells = Image->GetNumberOfCells() > 0;
    Placement placement = PlacementOf(Image);
    if (!ranks.Share(hasCells, placement))
        throw Failure("Input: the image is empty; see whether its source has failed");
    Extent extent = {INT_MAX, INT_MIN, INT_MAX, INT_MIN, INT_MAX, INT_MIN};
    if (hasCells)
        Image->GetExtent(extent.data());
    Outline->SetExtent(ranks.Bounds(extent).data());
    Outline->SetSpacing(placement.Spacing);
    Outline->SetOrigin(placement.Origin);
    Outline->SetDirectionMatrix(placement.Direction);
    Whole = GridOf(Outline, Outline->GetExtent());
    Time = placement.Time;
}

Layout Input::ShareOut(const mrcm_options *options, const mrcm_monitor *monitor) const
{
    return Create<Layout>(mrcm_layout_create, All.Checked(), Whole.Cells, Whole.Spacing, Whole.Origin, options,
                          monitor);
}

Piece Input::PieceFor(const mrcm_layout *layout) const
{
    Piece piece = {SharedImage(Image), {}, {}, Ranks::AreSeveral() ? &All : nullptr};
    mrcm_layout_get_boxes(layout, nullptr, &piece.Held);
    for (int axis = 0; axis < 3 && Image->GetNumberOfCells() > 0; axis++) {
        const int *own = Image->GetExtent() + 2 * axis, *whole = Outline->GetExtent() + 2 * axis;
        piece.Cells.start[axis] = own[0] - whole[0];
        piece.Cells.size[axis] = whole[0] == whole[1] ? 1 : own[1] - own[0];
    }
    return piece;
}

void DescribeGrid(const mrcm_layout *layout, vtkInformation *output)
{
    const Grid grid = GridOf(layout);
    const Extent whole = ExtentOf({{}, {grid.Cells[0], grid.Cells[1], grid.Cells[2]}}, grid);
    output->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), whole.data(), 6);
    output->Set(vtkDataObject::SPACING(), grid.Spacing, 3);
    output->Set(vtkDataObject::ORIGIN(), grid.Origin, 3);
}

Piece OwnPiece(const mrcm_layout *layout, vtkInformation *output)
{
    const int levels = output->Get(vtkStreamingDemandDrivenPipeline::UPDATE_NUMBER_OF_GHOST_LEVELS());
    const Grid grid = GridOf(layout);
    Piece piece = {vtkSmartPointer<vtkImageData>::New(), {}, {}, nullptr};
    piece.Image->SetSpacing(grid.Spacing);
    piece.Image->SetOrigin(grid.Origin);
    mrcm_box own{};
    if (!mrcm_layout_get_boxes(layout, &own, &piece.Held))
        return piece;
    for (int axis = 0; axis < 3; axis++) {
        const int end =
            std::min(own.start[axis] + own.size[axis] + levels, piece.Held.start[axis] + piece.Held.size[axis]);
        piece.Cells.start[axis] = std::max(own.start[axis] - levels, piece.Held.start[axis]);
        piece.Cells.size[axis] = end - piece.Cells.start[axis];
    }
    piece.Image->SetExtent(ExtentOf(piece.Cells, grid).data());
    piece.Image->GenerateGhostArray(ExtentOf(own, grid).data());
    return piece;
}

vtkSmartPointer<vtkImageData> SharedImage(vtkImageData *image)
{
    auto shared = vtkSmartPointer<vtkImageData>::New();
    shared->ShallowCopy(image);
    return shared;
}
} // namespace mrcm
