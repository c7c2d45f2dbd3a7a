// Floods generated rock, or rock from a file.
#ifndef vtkMRCMSimulation_h
#define vtkMRCMSimulation_h

#include "vtkMRCMResultSource.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMSimulation : public vtkMRCMResultSource
{
public:
    static vtkMRCMSimulation *New();
    vtkTypeMacro(vtkMRCMSimulation, vtkMRCMResultSource);

    // Of the rock's files and the table of curves, where they are used and have been read.
    const char *GetFileAccount();

    // Of the rock, once it has been described.
    const char *GetStatedUnits();
    bool HasInactiveCells();

protected:
    vtkMRCMSimulation();

    void Forget() override;
    void Describe(vtkInformationVector *outputs) override;
    void Run() override;

private:
    mrcm::Rock Rock;
    std::string Account;
};

#endif
