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

void AttachSettings(const mrcm_options *options, int groups, vtkImageData *image)
{
    vtkNew<vtkStringArray> settings;
    settings->SetName(SettingsName);
    settings->InsertNextValue(FormatSettings(options, groups));
    image->GetFieldData()->AddArray(settings);
}

bool AdoptModel(vtkImageData *image, mrcm_options *options)
{
    auto *settings = vtkStringArray::SafeDownCast(image->GetFieldData()->GetAbstractArray(SettingsName));
    if (!settings || settings->GetNumberOfValues() == 0)
        return false;
    Call(mrcm_options_parse, options, MRCM_GROUP_MODEL, settings->GetValue(0).c_str());
    return true;
}
} // namespace mrcm
