// A picture of the flow: VTK's stream tracer, with seeds and limits that suit a reservoir.
#ifndef vtkMRCMStreamlines_h
#define vtkMRCMStreamlines_h

#include "vtkMRCMAlgorithm.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMStreamlines : public vtkMRCMAlgorithm
{
public:
    static vtkMRCMStreamlines *New();
    vtkTypeMacro(vtkMRCMStreamlines, vtkMRCMAlgorithm);

    vtkSetClampMacro(NumberOfLines, int, 1, 100000);

protected:
    vtkMRCMStreamlines();

    void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) override;
    int FillOutputPortInformation(int port, vtkInformation *information) override;

private:
    int NumberOfLines = 100;
};

#endif
