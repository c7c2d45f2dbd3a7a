// Reads a result file, one frame at a time.
#ifndef vtkMRCMResultReader_h
#define vtkMRCMResultReader_h

#include "vtkMRCMResultSource.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMResultReader : public vtkMRCMResultSource
{
public:
    static vtkMRCMResultReader *New();
    vtkTypeMacro(vtkMRCMResultReader, vtkMRCMResultSource);

    static int CanReadFile(const char *path);

protected:
    vtkMRCMResultReader();

    int OutputType(vtkDataObject *input) override;
    void Forget() override;
    void Describe(vtkInformationVector *outputs) override;
    void ProduceFrame(vtkInformation *output, int index) override;

private:
    std::optional<mrcm::Piece> Mesh; // where the rock has corners
};

#endif
