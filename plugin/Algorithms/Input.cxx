#include "Input.h"

#include "Mesh.h"

#include <vtkAlgorithm.h>
#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkInformation.h>
#include <vtkMatrix3x3.h>

#include <algorithm>
#include <climits>
#include <cmath>

namespace mrcm
{
namespace
{
struct Placement {
    double Spacing[3] = {1, 1, 1}, Origin[3] = {}, Direction[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
};

Placement PlacementOf(vtkDataSet *data)
{
    Placement placement;
    if (auto *image = vtkImageData::SafeDownCast(data)) {
        image->GetSpacing(placement.Spacing);
        image->GetOrigin(placement.Origin);
        std::copy_n(image->GetDirectionMatrix()->GetData(), 9, placement.Direction);
    }
    return placement;
}

Failure WrongKind(const std::string &found)
{
    return Failure(
        "Input: expected an image, a rectilinear or structured grid, or the cells of MRCM Grid Reader, found " + found +
        "; the filter Resample To Image makes an image");
}

mrcm_box BoxAround(const std::vector<vtkIdType> &indices, const mrcm_box &whole)
{
    std::array<int, 3> least = {INT_MAX, INT_MAX, INT_MAX}, greatest = {};
    for (const vtkIdType index : indices) {
        const auto at = CellAt(whole, index);
        for (int axis = 0; axis < 3; axis++) {
            least[axis] = std::min(least[axis], at[axis]);
            greatest[axis] = std::max(greatest[axis], at[axis]);
        }
    }
    mrcm_box box{};
    for (int axis = 0; axis < 3 && !indices.empty(); axis++) {
        box.start[axis] = least[axis];
        box.size[axis] = greatest[axis] - least[axis] + 1;
    }
    return box;
}
} // namespace

std::optional<Form> FormOf(vtkDataObject *data)
{
    if (data && data->IsA("vtkImageData"))
        return Form::Image;
    if (data && (data->IsA("vtkRectilinearGrid") || data->IsA("vtkStructuredGrid")))
        return Form::Lattice;
    return data && data->IsA("vtkUnstructuredGrid") ? std::optional(Form::Mesh) : std::nullopt;
}

Ports PortsAbove(vtkAlgorithm *filter)
{
    Ports ports;
    while (filter->GetNumberOfInputPorts() > 0 && filter->GetNumberOfInputConnections(0) > 0) {
        ports.push_back(filter->GetInputInformation());
        filter = filter->GetInputAlgorithm();
        if (filter->IsA("vtkMRCMAlgorithm"))
            break;
    }
    return ports;
}

Input::Input(vtkAlgorithm *filter, const Ranks &ranks)
    : Filter(filter), Data(vtkDataSet::SafeDownCast(filter->GetInputDataObject(0, 0))), All(ranks)
{
    vtkDataObject *data = filter->GetInputDataObject(0, 0);
    const auto form = FormOf(data);
    if (!form)
        throw WrongKind(data ? data->GetClassName() : "nothing");
    Kind = *form;
    Time = Data->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP());
    if (!All.Share(Data->GetNumberOfCells() > 0, Time))
        throw Failure(std::string("Input: the ") + (Kind == Form::Image ? "image" : "grid") +
                      " is empty; see whether its source has failed");
    if (Kind == Form::Mesh)
        IndexCells();
    else
        OutlineExtents();
}

void Input::OutlineExtents()
{
    const bool hasCells = Data->GetNumberOfCells() > 0;
    Placement placement = PlacementOf(Data);
    All.Share(hasCells, placement);
    Extent own = {INT_MAX, INT_MIN, INT_MAX, INT_MIN, INT_MAX, INT_MIN};
    if (hasCells)
        Data->GetInformation()->Get(vtkDataObject::DATA_EXTENT(), own.data());
    const Extent whole = All.Bounds(own);
    Outline = vtkSmartPointer<vtkImageData>::New();
    Outline->SetExtent(Extent(whole).data());
    Outline->SetSpacing(placement.Spacing);
    Outline->SetOrigin(placement.Origin);
    Outline->SetDirectionMatrix(placement.Direction);
    Whole = GridOf(Outline, whole.data());
    for (int axis = 0; axis < 3 && hasCells; axis++) {
        Cells.start[axis] = own[2 * axis] - whole[2 * axis];
        Cells.size[axis] = IsFlat(axis) ? 1 : own[2 * axis + 1] - own[2 * axis];
    }
}

// Some filters drop the field data, which is then found further up.
void Input::IndexCells()
{
    const vtkIdType count = Data->GetNumberOfCells();
    vtkDataArray *records = Data->GetCellData()->GetArray(RecordName);
    if (count > 0 &&
        !(records && records->GetNumberOfComponents() == RecordSize && records->GetNumberOfTuples() == count))
        throw WrongKind("a vtkUnstructuredGrid without the reader's cell array MRCMGeometry, which a Programmable "
                        "Filter keeps only with Copy Arrays");
    std::optional<Network> network;
    for (vtkInformation *port : PortsAbove(Filter))
        network = network ? network : NetworkOf(vtkDataObject::GetData(port));
    if (!network && Ranks::Own() == 0)
        throw Failure(
            "Input: it has lost the field data MRCMGrid or MRCMConnections, which hold its size and its faults");
    Carried = network.value_or(Network{});
    Whole = Carried.Whole;
    All.Share(Ranks::Own() == 0, Whole);

    for (vtkIdType cell = 0; cell < count; cell++) {
        const double index = std::round(records->GetComponent(cell, IndexAt));
        if (Data->GetCellType(cell) != VTK_HEXAHEDRON)
            throw CutCells("some of its cells are no hexahedra");
        if (!(index >= 0 && index < double(Whole.Cells[0]) * Whole.Cells[1] * Whole.Cells[2]))
            throw Failure("Input: its array MRCMGeometry has been changed, and names a cell that is not in its grid");
        Indices.push_back(vtkIdType(index));
    }
}

Piece Input::PieceFor(const mrcm_layout *layout) const
{
    Piece piece = {Shared(Data), Cells, {}, Ranks::AreSeveral() ? &All : nullptr, std::nullopt};
    mrcm_layout_get_boxes(layout, nullptr, &piece.Held);
    if (Kind != Form::Mesh)
        return piece;
    piece.Cells = piece.Across ? BoxAround(Indices, Whole.Box()) : piece.Held;
    piece.Places = Indices;
    for (vtkIdType &place : *piece.Places)
        place = PlaceIn(piece.Cells, CellAt(Whole.Box(), place));
    return piece;
}
} // namespace mrcm
