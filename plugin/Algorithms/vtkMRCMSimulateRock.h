// Floods any grid from the pipeline.
#ifndef vtkMRCMSimulateRock_h
#define vtkMRCMSimulateRock_h

#include "vtkMRCMResultSource.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMSimulateRock : public vtkMRCMResultSource
{
public:
    static vtkMRCMSimulateRock *New();
    vtkTypeMacro(vtkMRCMSimulateRock, vtkMRCMResultSource);

    vtkSetMacro(CellArrays, bool);

protected:
    vtkMRCMSimulateRock();

    void Describe(vtkInformationVector *outputs) override;
    void RequestInput(vtkInformation *input) override;
    void Run() override;
    void ProduceFrame(vtkInformation *output, int index) override;

private:
    bool CellArrays = false;
    mrcm::Rock Rock;
};

#endif
