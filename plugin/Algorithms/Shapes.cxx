#include "Shapes.h"

#include "Lattices.h"
#include "Mesh.h"

#include <vtkCellData.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cmath>

namespace mrcm
{
namespace
{
std::string CellName(vtkIdType index, const Grid &grid)
{
    const auto [i, j, k] = CellAt(grid.Box(), index);
    return "cell (" + std::to_string(i + 1) + ", " + std::to_string(j + 1) + ", " + std::to_string(k + 1) + ")";
}

// Null if they are all zero.
Doubles PartOfRecords(vtkDoubleArray *records, int first, int width)
{
    const auto part = Zeros(records->GetNumberOfTuples(), width);
    for (vtkIdType cell = 0; cell < records->GetNumberOfTuples(); cell++)
        std::copy_n(Values(records) + cell * RecordSize + first, width, part->GetPointer(cell * width));
    const bool any =
        std::any_of(Values(part), Values(part) + part->GetNumberOfValues(), [](double x) { return x != 0; });
    return any ? part : nullptr;
}

// The tolerance allows for points that have been saved as text, or in single precision.
void CheckVolumes(const mrcm_rock *rock, vtkDoubleArray *records, const Grid &grid)
{
    const double *corners = mrcm_rock_geometry(rock, MRCM_GEOMETRY_CORNERS, nullptr);
    for (int cell = 0; cell < CellCount(grid.Box()); cell++) {
        const double before = records->GetTypedComponent(cell, VolumeAt);
        const double now = mrcm_corners_volume(corners + 24 * size_t(cell));
        if (mrcm_rock_is_active(rock, cell) && !(std::abs(now - before) <= 1e-3 * std::abs(before)))
            throw CutCells(CellName(cell, grid) + " has " + std::to_string(now / before) +
                           " of the volume that it was read with");
    }
}

// Makes the rock what it was when the records were taken.
void Restore(mrcm_rock *rock, vtkDoubleArray *records, const Network &network)
{
    CheckVolumes(rock, records, network.Whole);
    if (!network.Units.empty())
        Call(mrcm_rock_set_units, rock, network.Units.c_str());
    if (const auto permeability = PartOfRecords(records, PermeabilityAt, 3))
        Call(mrcm_rock_set_permeability, rock, Values(permeability), 3);
    if (const auto porosity = PartOfRecords(records, PorosityAt, 1))
        Call(mrcm_rock_set_porosity, rock, Values(porosity));
    Call(mrcm_rock_set_geometry, rock, MRCM_GEOMETRY_CELL_SIZE, Values(PartOfRecords(records, SizesAt, 3)));
    Call(mrcm_rock_set_geometry, rock, MRCM_GEOMETRY_HALF_TRANSMISSIBILITY,
         Values(PartOfRecords(records, HalvesAt, 6)));
    Call(mrcm_rock_set_geometry, rock, MRCM_GEOMETRY_PORE_VOLUME, Values(PartOfRecords(records, PoresAt, 1)));
    const auto connections = network.List();
    Call(mrcm_rock_set_connections, rock, connections.data(), int(connections.size()));
}

// They would otherwise lie at zero, and widen the bounds of the result file's mesh.
void TuckInMissingCells(const std::vector<unsigned char> &active, double *corners)
{
    const size_t first = std::find(active.begin(), active.end(), 1) - active.begin();
    for (size_t cell = 0; cell < active.size() && first < active.size(); cell++)
        for (int corner = 0; corner < 8 && !active[cell]; corner++)
            std::copy_n(corners + 24 * first, 3, corners + 24 * cell + 3 * corner);
}
} // namespace

Shape::Shape(const Input &input)
    : From(input), OwnCount(input.Kind == Form::Mesh ? input.Data->GetNumberOfCells() : CellCount(input.Cells))
{
    const int *whole = From.Whole.Cells;
    if (double(whole[0]) * whole[1] * whole[2] > VTK_INT_MAX)
        throw Failure("Input: its grid has too many cells for the first rank to hold");
    vtkUnsignedCharArray *ghosts = From.Data->GetCellData()->GetGhostArray();
    std::vector<double> own(OwnCount);
    for (vtkIdType cell = 0; cell < OwnCount; cell++) {
        if (From.Kind == Form::Lattice)
            own[cell] = double(PlaceIn(From.Whole.Box(), CellAt(From.Cells, cell)));
        else
            own[cell] = ghosts && ghosts->GetValue(cell) & vtkDataSetAttributes::DUPLICATECELL
                            ? -1
                            : double(From.Indices[cell]);
    }
    Indices = From.All.Gather(own.data(), own.size());
}

Doubles Shape::Gather(const Doubles &own) const
{
    const bool has = own && OwnCount > 0;
    int components = has ? own->GetNumberOfComponents() : 0;
    if (!From.All.Share(has, components))
        return nullptr;
    if (has && components != own->GetNumberOfComponents())
        throw Failure("Input: an array's number of components differs between the ranks");
    const Doubles sent = has ? own : Zeros(OwnCount, components);
    std::vector<double> received;
    if (Ranks::AreSeveral())
        received = From.All.Gather(Values(sent), OwnCount * components);
    if (Ranks::Own() > 0)
        return nullptr;
    const double *values = Ranks::AreSeveral() ? received.data() : Values(sent);
    auto whole = Zeros(CellCount(From.Whole.Box()), components);
    for (size_t cell = 0; cell < Indices.size(); cell++)
        if (Indices[cell] >= 0)
            std::copy_n(values + cell * components, components,
                        whole->GetPointer(vtkIdType(Indices[cell]) * components));
    return whole;
}

Doubles Shape::Chosen(const ArrayChoices &choices, const std::string &role) const
{
    return Gather(OwnCount > 0 ? CellValues(From.Data, choices, role) : nullptr);
}

Doubles Shape::OwnRecords() const
{
    return From.Kind == Form::Mesh && OwnCount > 0 ? AsDoubles(From.Data->GetCellData()->GetArray(RecordName))
                                                   : nullptr;
}

Doubles Shape::OwnCorners() const
{
    if (From.Kind == Form::Lattice)
        return LatticeCorners(From);
    auto corners = Zeros(OwnCount, 24);
    const auto records = OwnRecords();
    for (vtkIdType cell = 0; cell < OwnCount; cell++)
        GetCorners(From.Data, cell, records->GetTypedComponent(cell, VolumeAt) < 0, corners->GetPointer(24 * cell));
    return corners;
}

std::vector<unsigned char> Shape::ActiveCells(const Doubles &hidden) const
{
    std::vector<unsigned char> active(CellCount(From.Whole.Box()));
    for (const double index : Indices) {
        if (index >= 0 && active[size_t(index)]++ > 0 && From.Kind == Form::Mesh)
            throw CutCells("it has " + CellName(vtkIdType(index), From.Whole) + " more than once");
    }
    for (size_t cell = 0; cell < active.size(); cell++)
        active[cell] = active[cell] && !(hidden && Values(hidden)[cell] != 0);
    return active;
}

Rock Shape::Bare() const
{
    const Grid &grid = From.Whole;
    Rock rock; // first, since it checks the grid's size
    if (Ranks::Own() == 0)
        rock = Create<Rock>(mrcm_rock_create, grid.Cells, grid.Spacing, grid.Origin);
    const auto hidden = Gather(HiddenCells(From.Data));
    const auto corners = Gather(OwnCorners());
    if (!rock)
        return nullptr;
    const auto active = ActiveCells(hidden);
    if (From.Kind == Form::Lattice)
        Thicken(From, active, corners->GetPointer(0));
    else
        TuckInMissingCells(active, corners->GetPointer(0));
    Call(mrcm_rock_set_active, rock.get(), active.data());
    Call(mrcm_rock_set_geometry, rock.get(), MRCM_GEOMETRY_CORNERS, Values(corners));
    return rock;
}

Rock Shape::Filled(const ArrayChoices &choices, double porosity, const mrcm_monitor *monitor) const
{
    Rock rock = Bare();
    const auto records = Gather(OwnRecords());
    const auto permeability = Chosen(choices, "Permeability");
    auto porosities = Chosen(choices, "Porosity");
    const auto poreVolumes = Chosen(choices, "PoreVolume");
    const auto depths = Chosen(choices, "Depth");
    if (!rock)
        return nullptr;
    const int components = permeability->GetNumberOfComponents();
    if (From.Kind == Form::Lattice) {
        Call(mrcm_rock_set_permeability, rock.get(), Values(permeability), components);
        Call(mrcm_rock_derive_geometry, rock.get(), monitor);
    } else {
        Restore(rock.get(), records, From.Carried);
    }
    // A mesh that has only lost its array keeps the pore volumes that it shows.
    const bool isDeclined = choices.count("Porosity") && choices.at("Porosity").Name != "Porosity";
    if (!porosities && mrcm_rock_porosity(rock.get()) && (isDeclined || !poreVolumes)) {
        porosities = Zeros(CellCount(From.Whole.Box()), 1);
        porosities->Fill(porosity);
    }
    Call(mrcm_rock_revise, rock.get(), From.Kind == Form::Mesh ? Values(permeability) : nullptr, components,
         Values(porosities), Values(poreVolumes), monitor);
    Call(mrcm_rock_set_geometry, rock.get(), MRCM_GEOMETRY_DEPTH, Values(depths));
    return rock;
}
} // namespace mrcm
