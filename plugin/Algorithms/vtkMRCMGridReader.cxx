#include "vtkMRCMGridReader.h"

#include "Mesh.h"
#include "Outputs.h"

#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMRCMGridReader);

vtkMRCMGridReader::vtkMRCMGridReader() : vtkMRCMAlgorithm(0, 2) {}

int vtkMRCMGridReader::CanReadFile(const char *path)
{
    return path && mrcm_grid_recognises(path);
}

const char *vtkMRCMGridReader::GetFileAccount()
{
    return Account.c_str();
}

int vtkMRCMGridReader::FillOutputPortInformation(int port, vtkInformation *information)
{
    information->Set(vtkDataObject::DATA_TYPE_NAME(), port == 0 ? "vtkUnstructuredGrid" : "vtkTable");
    return 1;
}

void vtkMRCMGridReader::Forget()
{
    IsRead = false;
    Account.clear();
    Cells = nullptr;
    Connections = nullptr;
}

void vtkMRCMGridReader::Read()
{
    const std::string path = FileName();
    const auto rock = mrcm::Create<mrcm::Rock>(mrcm_rock_read_grid, path.c_str(), &Monitor);
    mrcm::Grid grid{};
    mrcm_rock_get_grid(rock.get(), grid.Cells, grid.Spacing, grid.Origin);
    const auto layout = mrcm::Create<mrcm::Layout>(mrcm_layout_create, nullptr, grid.Cells, grid.Spacing, grid.Origin,
                                                   nullptr, nullptr);
    const mrcm::Piece piece = mrcm::OwnMesh(rock.get(), layout.get());
    mrcm::AddRockArrays(rock.get(), layout.get(), piece);
    const char *name = nullptr;
    for (int index = 0; const double *values = mrcm_rock_other_array(rock.get(), index, &name); index++)
        mrcm::AddField(name, values, 1, piece);
    mrcm::AddIndices(piece);
    vtkCellData *arrays = piece.Data->GetCellData();
    for (const char *shown : {"Depth", "Porosity", "Permeability"})
        if (arrays->HasArray(shown))
            arrays->SetActiveScalars(shown);
    Connections = mrcm::ConnectionTable(rock.get());
    Cells = piece.Data;
    Account = mrcm_rock_account(rock.get());
}

// As for a rock file, so that the panel shows the account before Apply.
void vtkMRCMGridReader::Describe(vtkInformationVector *)
{
    if (IsRead)
        return;
    Ranks.Together([&] {
        if (mrcm::Ranks::Own() == 0)
            Read();
    });
    IsRead = true;
}

void vtkMRCMGridReader::Produce(vtkDataObject *, vtkInformationVector *outputs, int)
{
    if (!Cells)
        return;
    vtkDataObject::GetData(outputs, 0)->ShallowCopy(Cells);
    vtkDataObject::GetData(outputs, 1)->ShallowCopy(Connections);
}
