// The wells of the settings that a data set carries, as named lines.
#ifndef vtkMRCMWells_h
#define vtkMRCMWells_h

#include "vtkMRCMAlgorithm.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMWells : public vtkMRCMAlgorithm
{
public:
    static vtkMRCMWells *New();
    vtkTypeMacro(vtkMRCMWells, vtkMRCMAlgorithm);

protected:
    vtkMRCMWells();

    void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) override;
    int FillOutputPortInformation(int port, vtkInformation *information) override;
};

#endif
