#include "Settings.h"

#include <vtkFieldData.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkStringArray.h>

namespace mrcm
{
constexpr const char *SettingsName = "MRCMSettings";

std::string FormatSettings(const mrcm_options *options, int groups)
{
    return Create<Text>(mrcm_options_format, options, groups).get();
}

void AttachSettings(const std::string &text, vtkImageData *image)
{
    vtkNew<vtkStringArray> settings;
    settings->SetName(SettingsName);
    settings->InsertNextValue(text);
    image->GetFieldData()->AddArray(settings);
}

std::string SettingsOf(vtkImageData *image)
{
    auto *settings = vtkStringArray::SafeDownCast(image->GetFieldData()->GetAbstractArray(SettingsName));
    return settings && settings->GetNumberOfValues() > 0 ? std::string(settings->GetValue(0)) : "";
}

bool AdoptModel(vtkImageData *image, mrcm_options *options)
{
    const std::string settings = SettingsOf(image);
    Call(mrcm_options_parse, options, MRCM_GROUP_MODEL, settings.c_str());
    return !settings.empty();
}
} // namespace mrcm
