#include "vtkMRCMRockReader.h"

#include "Outputs.h"
#include "Settings.h"

#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMRCMRockReader);

vtkMRCMRockReader::vtkMRCMRockReader() : vtkMRCMAlgorithm(0, 1) {}

int vtkMRCMRockReader::CanReadFile(const char *path)
{
    return path && mrcm_rock_recognises(path);
}

const char *vtkMRCMRockReader::GetFileAccount()
{
    return Rock ? mrcm_rock_account(Rock.get()) : "";
}

void vtkMRCMRockReader::Forget()
{
    Rock.reset();
    Layout.reset();
}

// Most formats tell their size only once they are read, so the description reads the file.
void vtkMRCMRockReader::Describe(vtkInformationVector *outputs)
{
    if (!Layout) {
        const auto options = MakeOptions();
        mrcm::Call(mrcm_options_set, options.get(), "Rock", "File");
        Rock = MakeRock(options.get(), Layout);
    }
    mrcm::DescribeGrid(Layout.get(), outputs->GetInformationObject(0));
}

void vtkMRCMRockReader::Produce(vtkDataObject *, vtkInformationVector *outputs, int)
{
    const mrcm::Piece piece = mrcm::OwnPiece(Layout.get(), outputs->GetInformationObject(0));
    vtkDataSet *image = piece.Data;
    mrcm::AddRock(Rock.get(), Layout.get(), piece);
    mrcm::AddIndices(piece);
    if (Rock)
        mrcm::AttachUnits(Rock.get(), image);
    mrcm::AttachFileOrigin(Layout.get(), image);
    image->GetCellData()->SetActiveScalars(image->GetCellData()->HasArray("Permeability") ? "Permeability"
                                                                                          : "Porosity");
    vtkImageData::GetData(outputs)->ShallowCopy(image);
}
