// The wells of the settings that a data set carries, as named lines.
#ifndef vtkMRCMWells_h
#define vtkMRCMWells_h

#include "vtkMRCMAlgorithm.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMWells : public vtkMRCMAlgorithm
{
public:
    static vtkMRCMWells *New();
    vtkTypeMacro(vtkMRCMWells, vtkMRCMAlgorithm);

    // An image's wells otherwise stand out on both sides, since either may be up. With this, gravity tells.
    vtkSetMacro(HasOneStem, bool);

protected:
    vtkMRCMWells();

    void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) override;
    int FillOutputPortInformation(int port, vtkInformation *information) override;

private:
    bool HasOneStem = false;
};

#endif
