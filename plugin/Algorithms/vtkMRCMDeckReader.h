// Reads a whole Eclipse deck, and simulates it.
#ifndef vtkMRCMDeckReader_h
#define vtkMRCMDeckReader_h

#include "vtkMRCMResultSource.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMDeckReader : public vtkMRCMResultSource
{
public:
    static vtkMRCMDeckReader *New();
    vtkTypeMacro(vtkMRCMDeckReader, vtkMRCMResultSource);

    static int CanReadFile(const char *path);
    const char *GetFileAccount();

protected:
    vtkMRCMDeckReader();

    int OutputType(vtkDataObject *input) override;
    void Forget() override;
    void Describe(vtkInformationVector *outputs) override;
    void Run() override;
    void ProduceFrame(vtkInformation *output, int index) override;

private:
    void Read();

    mrcm::Options Case; // the properties, with all that the deck sets
    mrcm::Rock Rock;
    std::optional<mrcm::Piece> Mesh;
    std::string Account;
};

#endif
