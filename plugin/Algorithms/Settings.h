// What a data set carries as field data, so that the filters after it can take up its case.
#ifndef MRCM_PLUGIN_SETTINGS_H
#define MRCM_PLUGIN_SETTINGS_H

#include "Pieces.h"

#include <vtkDataArray.h>

namespace mrcm
{
using Point = std::array<double, 3>;

// Where and when a data set's settings held. Filters change its own extent and time, but pass this on.
struct Stamp {
    Grid Whole;
    Point WellOrigin; // the same corner, in the coordinates of the wells
    double Time;
};

// What a mesh knows of its grid besides its cells.
struct Network {
    Grid Whole{};
    std::string Units;                         // as its file stated them, or empty
    vtkSmartPointer<vtkDataArray> Connections; // two cells and their half transmissibilities; null if there are none

    std::vector<mrcm_connection> List() const;
};

std::string FormatSettings(const mrcm_options *options, int groups);

// The settings are in the text form of mrcm_options_format.
void AttachSettings(const std::string &text, vtkDataSet *data);
void AttachStamp(const Stamp &stamp, vtkDataSet *data);

// Says that the layout's origin is that of a rock file, unless it is zero.
void AttachFileOrigin(const mrcm_layout *layout, vtkDataSet *data);

// Each adds nothing where there is nothing to tell.
void AttachUnits(const mrcm_rock *rock, vtkDataSet *data);
void AttachEndPoints(const mrcm_options *options, vtkDataSet *data);
void AttachDate(const mrcm_options *options, double time, vtkDataSet *data);

void AttachNetwork(const mrcm_rock *rock, const mrcm_layout *layout, vtkDataSet *data);

// Empty if the data carry none.
std::string SettingsOf(vtkDataObject *data);
std::optional<Stamp> StampOf(vtkDataObject *data);
std::optional<Network> NetworkOf(vtkDataObject *data);
std::optional<Point> FileOriginOf(vtkDataObject *data);

// The time at which the data were saved, if they come from a file of VTK's.
std::optional<double> SavedTimeOf(vtkDataObject *data);
} // namespace mrcm

#endif
