// The case that a filter's input comes from, traced back through the filters in between. All here is collective.
#ifndef MRCM_PLUGIN_INHERITANCE_H
#define MRCM_PLUGIN_INHERITANCE_H

#include "Input.h"

namespace mrcm
{
struct Descent {
    Stamp Source;     // its corner has moved with the image, and its time is NaN if that cannot be told
    bool IsCarried;   // by the input itself: some filters drop the field data
    bool IsWarped;    // on the way, so that the image's place tells nothing of the wells'
    bool MayBeCutOut; // before it was saved without a stamp
};

class Inheritance
{
public:
    explicit Inheritance(const Input &input);

    // Sets the Model group as it was, with its wells on the source's grid.
    void AdoptModel(mrcm_options *options) const;

    // Then moves those wells to the input's grid, and gives a flat input the thickness that it had.
    void PlaceWells(Input &input, mrcm_options *options, const mrcm_monitor *monitor) const;

    std::string Settings; // empty if there is nothing to inherit
    Descent Way{};
};

// Tells `rock`, which is null on a rank that has no box, if the filter's input comes from a file with an origin.
void InheritFileOrigin(const Input &input, mrcm_rock *rock);
} // namespace mrcm

#endif
