#include "ColumnNames.h"

#include <vtkAbstractArray.h>
#include <vtkCollection.h>
#include <vtkCommand.h>
#include <vtkFileSeriesWriter.h>
#include <vtkInformation.h>
#include <vtkInformationIntegerKey.h>
#include <vtkNew.h>
#include <vtkProcessModule.h>
#include <vtkSMSession.h>
#include <vtkSMWriterProxy.h>
#include <vtkSmartPointer.h>
#include <vtkTable.h>

#include <cstring>
#include <map>
#include <string>
#include <vector>

namespace
{
using Escapes = std::map<char, std::string>;

// Writers have no common base. Empty for anything but one of CSV or XML.
Escapes EscapesOf(vtkAlgorithm *algorithm)
{
    const char *name = algorithm->GetClassName();
    if (auto *series = vtkFileSeriesWriter::SafeDownCast(algorithm); series && series->GetWriter())
        name = series->GetWriter()->GetClassName();
    if (std::strstr(name, "CSVWriter"))
        return {{'"', "\"\""}};
    if (std::strstr(name, "XML") && std::strstr(name, "Writer"))
        return {{'"', "&quot;"}, {'&', "&amp;"}, {'<', "&lt;"}};
    return {};
}

class NameEscaper : public vtkCommand
{
public:
    static NameEscaper *New()
    {
        return new NameEscaper;
    }

    // Marks a writer that has one.
    static vtkInformationIntegerKey *ATTACHED();

    // A writer may announce its start twice.
    void Execute(vtkObject *caller, unsigned long event, void *) override
    {
        for (const auto &[column, name] : Renamed)
            column->SetName(name.c_str());
        Renamed.clear();
        if (event == StartEvent)
            Escape(static_cast<vtkAlgorithm *>(caller));
    }

private:
    void Escape(vtkAlgorithm *writer)
    {
        const Escapes escapes = EscapesOf(writer);
        auto *table = vtkTable::SafeDownCast(writer->GetInputDataObject(0, 0));
        for (vtkIdType index = 0; table && index < table->GetNumberOfColumns(); index++) {
            const std::string name = table->GetColumnName(index) ? table->GetColumnName(index) : "";
            std::string escaped;
            for (const char letter : name)
                escaped += escapes.count(letter) ? escapes.at(letter) : std::string(1, letter);
            if (escaped != name) {
                Renamed.emplace_back(table->GetColumn(index), name);
                table->GetColumn(index)->SetName(escaped.c_str());
            }
        }
    }

    std::vector<std::pair<vtkSmartPointer<vtkAbstractArray>, std::string>> Renamed;
};

vtkInformationKeyMacro(NameEscaper, ATTACHED, Integer);

// The session knows which writers are alive. The pipeline's own lists of consumers keep deleted ones.
void AttachToWriters(vtkSMSession *session)
{
    vtkNew<vtkCollection> objects;
    session->GetAllRemoteObjects(objects);
    objects->InitTraversal();
    while (vtkObject *object = objects->GetNextItemAsObject()) {
        auto *proxy = vtkSMWriterProxy::SafeDownCast(object);
        auto *writer =
            proxy && proxy->GetObjectsCreated() ? vtkAlgorithm::SafeDownCast(proxy->GetClientSideObject()) : nullptr;
        if (!writer || writer->GetInformation()->Has(NameEscaper::ATTACHED()))
            continue;
        vtkNew<NameEscaper> escaper;
        writer->AddObserver(vtkCommand::StartEvent, escaper);
        writer->AddObserver(vtkCommand::EndEvent, escaper);
        writer->GetInformation()->Set(NameEscaper::ATTACHED(), 1);
    }
}
} // namespace

const char *mrcm::EscapeNamesForWriters(vtkTable *table)
{
    for (vtkIdType column = 0; table && column < table->GetNumberOfColumns(); column++) {
        const char *name = table->GetColumnName(column);
        if (!name || !std::strpbrk(name, "\"&<"))
            continue;
        vtkProcessModule *process = vtkProcessModule::GetProcessModule();
        auto *session = process ? vtkSMSession::SafeDownCast(process->GetSession()) : nullptr;
        if (!session)
            return name;
        AttachToWriters(session);
        break;
    }
    return nullptr;
}
