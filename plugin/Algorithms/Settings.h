// The settings that an image carries as field data, in the text form of mrcm_options_format.
#ifndef MRCM_PLUGIN_SETTINGS_H
#define MRCM_PLUGIN_SETTINGS_H

#include "Core.h"

class vtkImageData;

namespace mrcm
{
std::string FormatSettings(const mrcm_options *options, int groups);

void AttachSettings(const std::string &text, vtkImageData *image);

// Empty if the image carries none.
std::string SettingsOf(vtkImageData *image);

// Sets the Model group from the image. False if the image carries no settings.
bool AdoptModel(vtkImageData *image, mrcm_options *options);
} // namespace mrcm

#endif
