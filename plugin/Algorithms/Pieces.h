// The data set that a rank reads or outputs, and how cell arrays pass between it and the rank's part of the core's
// grid.
#ifndef MRCM_PLUGIN_PIECES_H
#define MRCM_PLUGIN_PIECES_H

#include "Ranks.h"

#include <vtkImageData.h>
#include <vtkSmartPointer.h>

#include <vector>

class vtkInformation;

namespace mrcm
{
struct Piece {
    vtkSmartPointer<vtkDataSet> Data;
    mrcm_box Cells;      // the data set's, in the whole grid; for a mesh, a box around them
    mrcm_box Held;       // the core's
    const Ranks *Across; // null if the core's cells include those; otherwise moving an array is collective
    std::optional<std::vector<vtkIdType>> Places; // of a mesh's cells in their box
};

struct Grid {
    int Cells[3];
    double Spacing[3], Origin[3];

    bool operator==(const Grid &other) const;
    mrcm_box Box() const
    {
        return {{}, {Cells[0], Cells[1], Cells[2]}};
    }
};

// A flat direction is one cell, as thick as the spacing.
Grid GridOf(vtkImageData *image, const int extent[6]);
Grid GridOf(const mrcm_layout *layout);

// Tells the pipeline of the layout's grid. One layer gives a flat image.
void DescribeGrid(const mrcm_layout *layout, vtkInformation *output);

// The rank's own box of that grid, with as many of the ghost levels that `output` is asked for as the core holds.
Piece OwnPiece(const mrcm_layout *layout, vtkInformation *output);

// A new data set that shares the points and arrays of `data`, and may be given more.
vtkSmartPointer<vtkDataSet> Shared(vtkDataSet *data);

inline vtkIdType CellCount(const mrcm_box &box)
{
    return vtkIdType(box.size[0]) * box.size[1] * box.size[2];
}

// From a cell's place among those of a box, i fastest, to its i, j and k in the whole grid, and back.
inline std::array<int, 3> CellAt(const mrcm_box &box, vtkIdType place)
{
    const int *start = box.start, *size = box.size;
    return {start[0] + int(place % size[0]), start[1] + int(place / size[0] % size[1]),
            start[2] + int(place / size[0] / size[1])};
}

inline vtkIdType PlaceIn(const mrcm_box &box, const std::array<int, 3> &at)
{
    const int *start = box.start, *size = box.size;
    return at[0] - start[0] + size[0] * (at[1] - start[1] + vtkIdType(size[1]) * (at[2] - start[2]));
}
} // namespace mrcm

#endif
