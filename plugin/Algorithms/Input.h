// A filter's input, which may be spread over the ranks in any way.
#ifndef MRCM_PLUGIN_INPUT_H
#define MRCM_PLUGIN_INPUT_H

#include "Settings.h"

#include <vector>

class vtkAlgorithm;

namespace mrcm
{
enum class Form {
    Image,
    Lattice, // a rectilinear or structured grid
    Mesh     // an unstructured grid, as Mesh.h makes them
};

// Null for anything that has no such form.
std::optional<Form> FormOf(vtkDataObject *data);

// The filter's input, that input's input, and so on, as far as a source or the output of an MRCM filter.
using Ports = std::vector<vtkInformation *>;
Ports PortsAbove(vtkAlgorithm *filter);

class Input
{
public:
    // Collective. Fails unless the input has a form, and cells on some rank.
    Input(vtkAlgorithm *filter, const Ranks &ranks);

    // Its data set shares the input's arrays, and may be given more.
    Piece PieceFor(const mrcm_layout *layout) const;

    // Along that axis, the input has one layer of points.
    bool IsFlat(int axis) const
    {
        return Outline && Outline->GetExtent()[2 * axis] == Outline->GetExtent()[2 * axis + 1];
    }

    vtkAlgorithm *Filter;
    vtkDataSet *Data;
    const Ranks &All;
    Form Kind = Form::Image;
    Grid Whole{};
    double Time = 0;

    // Of an image or a lattice.
    vtkSmartPointer<vtkImageData> Outline; // the whole extent, with no arrays; a lattice's has unit spacing
    mrcm_box Cells{};                      // this rank's

    // Of a mesh.
    std::vector<vtkIdType> Indices; // of this rank's cells, in the whole grid
    Network Carried;                // on the first rank

private:
    void OutlineExtents();
    void IndexCells();
};
} // namespace mrcm

#endif
