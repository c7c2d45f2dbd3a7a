#include "vtkSMMRCMRunHelper.h"

#include "Gui.h"
#include "Proxies.h"
#include "vtkMRCMSimulation.h"
#include "vtkSMMRCMSourceProxy.h"

#include <vtkCommand.h>
#include <vtkDataSet.h>
#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkSMProperty.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

namespace
{
// Neither in the proxy, nor in its panel.
bool IsUntouched(vtkSMProxy *proxy, const char *name)
{
    vtkSMProperty *property = proxy->GetProperty(name);
    return property && property->IsValueDefault() &&
           vtkSMUncheckedPropertyHelper(property).GetAsDouble() == vtkSMPropertyHelper(property).GetAsDouble();
}

template <class Value> void Suggest(vtkSMProxy *proxy, const char *name, Value value)
{
    if (IsUntouched(proxy, name))
        vtkSMPropertyHelper(proxy, name).Set(value);
}

// `Helper` says whether the values hold at once, or wait in the panel for Apply.
template <class Helper> void CloseSides(vtkSMProxy *proxy)
{
    for (const char *name : {"XMinCondition", "XMinValue", "XMaxCondition", "XMaxValue"})
        if (!IsUntouched(proxy, name))
            return;
    for (const char *name : {"XMinCondition", "XMaxCondition"})
        Helper(proxy, name).Set("NoFlow");
}

void SuitRock(vtkSMProxy *proxy, const std::string &units, bool hasInactiveCells)
{
    if (!units.empty())
        Suggest(proxy, "Units", units.c_str());
    if (hasInactiveCells)
        CloseSides<vtkSMPropertyHelper>(proxy);
}

// An image hides them, and a mesh leaves them out.
bool HasInactiveCells(vtkDataSet *data)
{
    vtkDataArray *box = data->GetFieldData()->GetArray("MRCMGrid");
    if (!box || box->GetNumberOfComponents() < 3 || box->GetNumberOfTuples() == 0)
        return data->HasAnyBlankCells();
    return double(data->GetNumberOfCells()) <
           box->GetComponent(0, 0) * box->GetComponent(0, 1) * box->GetComponent(0, 2);
}

void SuitInput(vtkSMProxy *filter, vtkSMSourceProxy *input)
{
    const unsigned port = vtkSMPropertyHelper(filter, "Input").GetOutputPort();
    auto *algorithm = vtkAlgorithm::SafeDownCast(input->GetClientSideObject());
    auto *data = algorithm ? vtkDataSet::SafeDownCast(algorithm->GetOutputDataObject(int(port))) : nullptr;
    SuitRock(filter, mrcm::FieldText(input->GetDataInformation(port), "MRCMUnits"), data && HasInactiveCells(data));
}

// Makes each suggestion once, so that the user can go back on it. The proxy owns it.
class Adviser : public vtkCommand
{
public:
    static Adviser *New()
    {
        return new Adviser;
    }

    void Execute(vtkObject *, unsigned long event, void *) override
    {
        if (!mrcm::IsByHand())
            return;
        if (event == UpdateEvent)
            NoteFile();
        else
            NoteWells();
    }

    vtkSMSourceProxy *Source = nullptr;

private:
    void NoteWells()
    {
        if (HasSeenWells || !*vtkSMUncheckedPropertyHelper(Source, "Wells").GetAsString())
            return;
        HasSeenWells = true;
        CloseSides<vtkSMUncheckedPropertyHelper>(Source);
    }

    void NoteFile()
    {
        auto *simulation = vtkMRCMSimulation::SafeDownCast(Source->GetClientSideObject());
        if (!simulation || vtkSMPropertyHelper(Source, "Rock").GetAsString() != std::string("File"))
            return;
        const std::string path = vtkSMPropertyHelper(Source, "FileName").GetAsString();
        if (path == File)
            return;
        Source->UpdatePipelineInformation();
        if (*simulation->GetLastError())
            return;
        File = path;
        SuitRock(Source, simulation->GetStatedUnits(), simulation->HasInactiveCells());
        Source->UpdateVTKObjects();
    }

    bool HasSeenWells = false;
    std::string File;
};
} // namespace

vtkStandardNewMacro(vtkSMMRCMRunHelper);

void vtkSMMRCMRunHelper::PostInitializeProxy(vtkSMProxy *proxy, vtkPVXMLElement *, vtkMTimeType)
{
    auto *source = vtkSMMRCMSourceProxy::SafeDownCast(proxy);
    if (!source || !mrcm::IsByHand())
        return;
    source->IsMadeByHand = true;
    if (!source->GetProperty("Wells")) // a deck has its own values
        return;
    Suggest(source, "StepControl", "Automatic");
    Suggest(source, "EndTime", 1.0); // a pore volume, which is past breakthrough
    if (vtkSMSourceProxy *input = mrcm::InputOf(source))
        SuitInput(source, input);
    vtkNew<Adviser> adviser;
    adviser->Source = source;
    source->AddObserver(vtkCommand::UpdateEvent, adviser);
    source->GetProperty("Wells")->AddObserver(vtkCommand::UncheckedPropertyModifiedEvent, adviser);
}
