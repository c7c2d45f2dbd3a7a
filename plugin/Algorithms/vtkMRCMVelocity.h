// Pressure and velocity for the input's saturation, at each of its times.
#ifndef vtkMRCMVelocity_h
#define vtkMRCMVelocity_h

#include "vtkMRCMAlgorithm.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMVelocity : public vtkMRCMAlgorithm
{
public:
    static vtkMRCMVelocity *New();
    vtkTypeMacro(vtkMRCMVelocity, vtkMRCMAlgorithm);

    vtkSetMacro(UseInputSettings, bool);

protected:
    vtkMRCMVelocity();

    // Adds whatever else follows from the solved flow.
    virtual void AddDerived(mrcm_flow *, vtkImageData *) {}

    void Forget() override;
    void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) override;

private:
    mrcm::Options ChooseOptions(vtkImageData *image);
    void PrepareFlow(mrcm::Rock rock, const mrcm_options *options);

    bool UseInputSettings = true;
    bool WarnedOfModel = false;

    // Kept from one time to the next, with what it was made from.
    mrcm::Flow Flow;
    mrcm::Rock FlowRock;
    std::string FlowSettings;
};

#endif
