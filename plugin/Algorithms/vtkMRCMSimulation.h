// Floods generated rock, or rock from a file.
#ifndef vtkMRCMSimulation_h
#define vtkMRCMSimulation_h

#include "vtkMRCMResultSource.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMSimulation : public vtkMRCMResultSource
{
public:
    static vtkMRCMSimulation *New();
    vtkTypeMacro(vtkMRCMSimulation, vtkMRCMResultSource);

protected:
    vtkMRCMSimulation();

    void Forget() override;
    void Describe(vtkInformationVector *outputs) override;
    void Run(vtkDataObject *input) override;

private:
    mrcm::Rock Rock;
};

#endif
