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

    void Describe(vtkInformationVector *outputs) override;
};

#endif
