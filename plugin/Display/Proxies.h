// Finding one's way among ParaView's proxies.
#ifndef MRCM_PLUGIN_PROXIES_H
#define MRCM_PLUGIN_PROXIES_H

#include <string>
#include <vector>

class vtkPVDataInformation;
class vtkSMProxy;
class vtkSMSourceProxy;
class vtkSMViewProxy;

namespace mrcm
{
// Each is null if there is none.
vtkSMSourceProxy *InputOf(vtkSMProxy *proxy);
vtkSMViewProxy *ViewOf(vtkSMProxy *representation);

std::vector<vtkSMViewProxy *> ViewsBeside(vtkSMProxy *proxy);

// The representations of data that the view shows, other than `except`.
std::vector<vtkSMProxy *> ShownIn(vtkSMProxy *view, vtkSMProxy *except);

void Activate(vtkSMViewProxy *view);

// A text in the field data, and one value in the text MRCMSettings. Both are empty if there is none.
std::string FieldText(vtkPVDataInformation *data, const char *name);
std::string SettingIn(const std::string &settings, const std::string &name);
} // namespace mrcm

#endif
