// Floods any image from the pipeline.
#ifndef vtkMRCMSimulateRock_h
#define vtkMRCMSimulateRock_h

#include "vtkMRCMResultSource.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMSimulateRock : public vtkMRCMResultSource
{
public:
    static vtkMRCMSimulateRock *New();
    vtkTypeMacro(vtkMRCMSimulateRock, vtkMRCMResultSource);

protected:
    vtkMRCMSimulateRock();

    void Describe(vtkInformationVector *outputs) override;
    void RequestInput(vtkInformation *input) override;
    void Run(vtkDataObject *data) override;
    void ProduceFrame(vtkDataObject *data, vtkInformation *output, int index) override;
};

#endif
