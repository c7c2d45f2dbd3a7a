// Reads a rock file as an image.
#ifndef vtkMRCMRockReader_h
#define vtkMRCMRockReader_h

#include "vtkMRCMAlgorithm.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMRockReader : public vtkMRCMAlgorithm
{
public:
    static vtkMRCMRockReader *New();
    vtkTypeMacro(vtkMRCMRockReader, vtkMRCMAlgorithm);

    static int CanReadFile(const char *path);

    // Empty until a file has been read.
    const char *GetFileAccount();

protected:
    vtkMRCMRockReader();

    void Forget() override;
    void Describe(vtkInformationVector *outputs) override;
    void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) override;

private:
    mrcm::Layout Layout;

    mrcm::Rock Rock;
};

#endif
