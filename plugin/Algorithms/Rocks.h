// From a filter's input to the core's rock and saturation.
#ifndef MRCM_PLUGIN_ROCKS_H
#define MRCM_PLUGIN_ROCKS_H

#include "Arrays.h"
#include "Input.h"

namespace mrcm
{
struct SharedRock {
    Layout Plan;
    Rock Part; // null on a rank that has no box
};

// Both are collective. Unless it `spreads`, the first rank gets the whole rock.
SharedRock RockOf(const Input &input, const ArrayChoices &choices, const mrcm_options *options, bool spreads,
                  const mrcm_monitor *monitor);

// Collective. Gives the rock each of mrcm_rock_array that the input has under its name.
void TakeCellArrays(const Input &input, const mrcm_layout *layout, mrcm_rock *rock);

// Null where the input has none, and on a rank that has no box.
Doubles SaturationOf(const Input &input, const ArrayChoices &choices, const mrcm_layout *layout);

// Both lie on the same grid, or are null.
bool SameRock(const mrcm_rock *a, const mrcm_rock *b);
} // namespace mrcm

#endif
