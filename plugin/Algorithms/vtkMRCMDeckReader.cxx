#include "vtkMRCMDeckReader.h"

#include "Mesh.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkMRCMDeckReader);

vtkMRCMDeckReader::vtkMRCMDeckReader() : vtkMRCMResultSource(0) {}

int vtkMRCMDeckReader::CanReadFile(const char *path)
{
    return mrcm_deck_recognises(path);
}

const char *vtkMRCMDeckReader::GetFileAccount()
{
    return Account.c_str();
}

int vtkMRCMDeckReader::OutputType(vtkDataObject *)
{
    return VTK_UNSTRUCTURED_GRID;
}

void vtkMRCMDeckReader::Forget()
{
    Superclass::Forget();
    Case.reset();
    Mesh.reset();
    Rock.reset();
    Layout.reset();
    Account.clear();
}

void vtkMRCMDeckReader::Read()
{
    mrcm::Options options;
    Ranks.Together([&] {
        options = MakeOptions();
        Rock = mrcm::CreatePart<mrcm::Rock>(Layout, mrcm_deck_read_part, Ranks.Checked(), options.get(), &Monitor);
        Mesh = mrcm::OwnMesh(Rock.get(), Layout.get());
    });
    Account = Rock ? mrcm_rock_account(Rock.get()) : "";
    Case = std::move(options);
}

// The times are the deck's, so it is read before Apply.
void vtkMRCMDeckReader::Describe(vtkInformationVector *outputs)
{
    if (!Case)
        Read();
    DescribeTimes(ReportTimes(Case.get()), outputs);
}

void vtkMRCMDeckReader::Run()
{
    Simulate(Rock.get(), nullptr, Case.get());
}

void vtkMRCMDeckReader::ProduceFrame(vtkInformation *output, int index)
{
    if (Mesh)
        Fill(*Mesh, output, index);
}
