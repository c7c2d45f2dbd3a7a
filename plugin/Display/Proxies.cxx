#include "Proxies.h"

#include <vtkDataObject.h>
#include <vtkNew.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyIterator.h>
#include <vtkSMProxySelectionModel.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMViewProxy.h>

namespace mrcm
{
vtkSMSourceProxy *InputOf(vtkSMProxy *proxy)
{
    const vtkSMPropertyHelper input(proxy, "Input", true);
    return input.GetNumberOfElements() > 0 ? vtkSMSourceProxy::SafeDownCast(input.GetAsProxy()) : nullptr;
}

vtkSMViewProxy *ViewOf(vtkSMProxy *representation)
{
    for (unsigned index = 0; index < representation->GetNumberOfConsumers(); index++)
        if (auto *view = vtkSMViewProxy::SafeDownCast(representation->GetConsumerProxy(index)))
            return view;
    return nullptr;
}

std::vector<vtkSMViewProxy *> ViewsBeside(vtkSMProxy *proxy)
{
    std::vector<vtkSMViewProxy *> views;
    vtkNew<vtkSMProxyIterator> each;
    each->SetSessionProxyManager(proxy->GetSessionProxyManager());
    for (each->Begin("views"); !each->IsAtEnd(); each->Next())
        if (auto *view = vtkSMViewProxy::SafeDownCast(each->GetProxy()))
            views.push_back(view);
    return views;
}

std::vector<vtkSMProxy *> ShownIn(vtkSMProxy *view, vtkSMProxy *except)
{
    std::vector<vtkSMProxy *> shown;
    const vtkSMPropertyHelper all(view, "Representations");
    for (unsigned index = 0; index < all.GetNumberOfElements(); index++)
        if (vtkSMProxy *one = all.GetAsProxy(index);
            one && one != except && InputOf(one) && vtkSMPropertyHelper(one, "Visibility").GetAsInt())
            shown.push_back(one);
    return shown;
}

void Activate(vtkSMViewProxy *view)
{
    view->GetSessionProxyManager()
        ->GetSelectionModel("ActiveView")
        ->SetCurrentProxy(view, vtkSMProxySelectionModel::CLEAR_AND_SELECT);
}

std::string FieldText(vtkPVDataInformation *data, const char *name)
{
    vtkPVArrayInformation *array = data->GetArrayInformation(name, vtkDataObject::FIELD);
    return array && array->GetNumberOfStringValues() > 0 ? array->GetStringValue(0) : "";
}

std::string SettingIn(const std::string &settings, const std::string &name)
{
    const size_t line = ("\n" + settings).find("\n" + name + " = ");
    if (line == std::string::npos)
        return "";
    const size_t start = line + name.size() + 3;
    return settings.substr(start, settings.find('\n', start) - start);
}
} // namespace mrcm
