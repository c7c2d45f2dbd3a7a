#include "vtkMRCMRockReader.h"

#include "Outputs.h"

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

// Most formats tell their size only once they are read, so the description reads the file.
const mrcm_rock *vtkMRCMRockReader::Read()
{
    if (!Rock)
        Rock = mrcm::Create<mrcm::Rock>(mrcm_rock_read, MakeOptions().get(), &Monitor);
    return Rock.get();
}

void vtkMRCMRockReader::Forget()
{
    Rock.reset();
}

void vtkMRCMRockReader::Describe(vtkInformationVector *outputs)
{
    mrcm::DescribeGrid(Read(), outputs->GetInformationObject(0));
}

void vtkMRCMRockReader::Produce(vtkDataObject *, vtkInformationVector *outputs, int)
{
    const auto image = mrcm::GridImage(Read());
    mrcm::AddRock(Read(), image);
    image->GetCellData()->SetActiveScalars(image->GetCellData()->HasArray("Permeability") ? "Permeability"
                                                                                          : "Porosity");
    vtkImageData::GetData(outputs)->ShallowCopy(image);
}
