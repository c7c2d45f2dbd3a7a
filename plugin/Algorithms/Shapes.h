// The whole rock of an input that is no image. All here is collective, and gives its result on the first rank alone.
#ifndef MRCM_PLUGIN_SHAPES_H
#define MRCM_PLUGIN_SHAPES_H

#include "Arrays.h"
#include "Input.h"

namespace mrcm
{
class Shape
{
public:
    explicit Shape(const Input &input);

    // With only its corners, and the cells that are missing or hidden switched off.
    Rock Bare() const;

    // `porosity` stands in for an array that is not chosen.
    Rock Filled(const ArrayChoices &choices, double porosity, const mrcm_monitor *monitor) const;

    // A chosen array over the whole grid, with zeros in the missing cells. Null if the input has none.
    Doubles Chosen(const ArrayChoices &choices, const std::string &role) const;

private:
    Doubles Gather(const Doubles &own) const;
    Doubles OwnRecords() const;
    Doubles OwnCorners() const;
    std::vector<unsigned char> ActiveCells(const Doubles &hidden) const;

    const Input &From;
    vtkIdType OwnCount;
    std::vector<double> Indices; // of the cells of all ranks, in turn; negative for a ghost
};
} // namespace mrcm

#endif
