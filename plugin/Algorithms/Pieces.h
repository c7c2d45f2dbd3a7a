// The image that a rank reads or outputs, and how cell arrays pass between it and the rank's part of the core's grid.
#ifndef MRCM_PLUGIN_PIECES_H
#define MRCM_PLUGIN_PIECES_H

#include "Ranks.h"

#include <vtkImageData.h>
#include <vtkSmartPointer.h>

class vtkInformation;

namespace mrcm
{
struct Piece {
    vtkSmartPointer<vtkImageData> Image;
    mrcm_box Cells;      // the image's, in the whole grid
    mrcm_box Held;       // the core's
    const Ranks *Across; // null if the core's cells include the image's; otherwise moving an array is collective
};

struct Grid {
    int Cells[3];
    double Spacing[3], Origin[3];

    bool operator==(const Grid &other) const;
};

// A flat direction is one cell, as thick as the spacing.
Grid GridOf(vtkImageData *image, const int extent[6]);
Grid GridOf(const mrcm_layout *layout);

// A filter's input, which may be spread over the ranks in any way.
class Input
{
public:
    // Collective. Fails unless `data` is an image with cells on some rank.
    Input(vtkDataObject *data, const Ranks &ranks);

    // Collective. A null `options` gives the first rank the whole grid.
    Layout ShareOut(const mrcm_options *options, const mrcm_monitor *monitor) const;

    // Its image shares the input's arrays, and may be given more.
    Piece PieceFor(const mrcm_layout *layout) const;

    vtkSmartPointer<vtkImageData> Outline; // the whole image, with no arrays
    Grid Whole{};
    double Time = 0;

private:
    vtkImageData *Image;
    const Ranks &All;
};

// Tells the pipeline of the layout's grid. One layer gives a flat image.
void DescribeGrid(const mrcm_layout *layout, vtkInformation *output);

// The rank's own box of that grid, with as many of the ghost levels that `output` is asked for as the core holds.
Piece OwnPiece(const mrcm_layout *layout, vtkInformation *output);

// A new image that shares the arrays of `image`, and may be given more.
vtkSmartPointer<vtkImageData> SharedImage(vtkImageData *image);

inline vtkIdType CellCount(const mrcm_box &box)
{
    return vtkIdType(box.size[0]) * box.size[1] * box.size[2];
}
} // namespace mrcm

#endif
