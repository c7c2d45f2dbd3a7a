// A rock that has corners, as an unstructured grid of hexahedra. Each cell carries its place in the box and a record of
// its geometry, so that the rock can be put together again from whichever cells are left after other filters.
#ifndef MRCM_PLUGIN_MESH_H
#define MRCM_PLUGIN_MESH_H

#include "Pieces.h"

namespace mrcm
{
constexpr const char *RecordName = "MRCMGeometry";

// The half transmissibilities and the pore volume hold for the permeability and the porosity beside them. Zeros stand
// for an array that the rock lacks. The volume is negative where i, j and k are left-handed. The index is here as well
// as in CellIndex, since a filter that interpolates an integer rounds it down.
enum RecordPlace { SizesAt, HalvesAt = 3, PermeabilityAt = 9, PorosityAt = 12, PoresAt, VolumeAt, IndexAt, RecordSize };
constexpr const char *RecordComponents[RecordSize] = {
    "SizeI",    "SizeJ", "SizeK", "HalfIMin", "HalfIMax", "HalfJMin",   "HalfJMax", "HalfKMin",
    "HalfKMax", "Kx",    "Ky",    "Kz",       "Porosity", "PoreVolume", "Volume",   "CellIndex"};

// The cells that this rank owns, with only their indices. A rank that has no box passes a null `rock`.
Piece OwnMesh(const mrcm_rock *rock, const mrcm_layout *layout);

// For each cell that the rock holds.
std::vector<double> RecordsOf(const mrcm_rock *rock, const mrcm_layout *layout);

// Of a hexahedron, in the core's order.
void GetCorners(vtkDataSet *mesh, vtkIdType cell, bool isLeftHanded, double corners[24]);

Failure CutCells(const std::string &sign);
} // namespace mrcm

#endif
