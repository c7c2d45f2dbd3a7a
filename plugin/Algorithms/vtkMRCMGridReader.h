// Reads an Eclipse grid in its true shape: its cells on port 0, and their transmissibilities on port 1. The first rank
// outputs all of both.
#ifndef vtkMRCMGridReader_h
#define vtkMRCMGridReader_h

#include "vtkMRCMAlgorithm.h"

#include <vtkTable.h>

class VTKMRCMALGORITHMS_EXPORT vtkMRCMGridReader : public vtkMRCMAlgorithm
{
public:
    static vtkMRCMGridReader *New();
    vtkTypeMacro(vtkMRCMGridReader, vtkMRCMAlgorithm);

    static int CanReadFile(const char *path);

    // Empty until a file has been read.
    const char *GetFileAccount();

protected:
    vtkMRCMGridReader();

    void Forget() override;
    void Describe(vtkInformationVector *outputs) override;
    void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) override;
    int FillOutputPortInformation(int port, vtkInformation *information) override;

private:
    void Read();

    bool IsRead = false;
    std::string Account;
    vtkSmartPointer<vtkDataSet> Cells;
    vtkSmartPointer<vtkTable> Connections;
};

#endif
