#include "vtkSMMRCMCurvesDomain.h"

#include "Curves.h"

#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>

vtkStandardNewMacro(vtkSMMRCMCurvesDomain);

void vtkSMMRCMCurvesDomain::Update(vtkSMProperty *)
{
    const std::string suffix = ":BHP";
    vtkPVDataInformation *history = GetInputDataInformation("Input");
    vtkPVDataSetAttributesInformation *columns = history ? history->GetRowDataInformation() : nullptr;
    const int count = columns ? columns->GetNumberOfArrays() : 0;
    if (count == 0 && GetNumberOfStrings() > 0) // between two runs, the chosen well stays on offer
        return;
    std::vector<std::string> choices = mrcm::FieldChoices;
    for (int index = 0; index < count; index++) {
        const std::string name = columns->GetArrayInformation(index)->GetName();
        if (name.size() > suffix.size() && name.substr(name.size() - suffix.size()) == suffix)
            choices.push_back(name.substr(0, name.size() - suffix.size()));
    }
    SetStrings(choices);
}
