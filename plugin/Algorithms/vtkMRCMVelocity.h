// Pressure and velocity for the input's saturation, at each of its times.
#ifndef vtkMRCMVelocity_h
#define vtkMRCMVelocity_h

#include "vtkMRCMAlgorithm.h"

#include "Inheritance.h"

class VTKMRCMALGORITHMS_EXPORT vtkMRCMVelocity : public vtkMRCMAlgorithm
{
public:
    static vtkMRCMVelocity *New();
    vtkTypeMacro(vtkMRCMVelocity, vtkMRCMAlgorithm);

    vtkSetMacro(UseInputSettings, bool);

protected:
    vtkMRCMVelocity();

    // Adds whatever else follows from the solved flow, which is null on a rank that has no box.
    virtual void AddDerived(mrcm_flow *, const mrcm::Piece &) {}
    virtual bool CanSpread() const
    {
        return true;
    }

    void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) override;

private:
    bool AdoptModel(const mrcm::Inheritance &inheritance, mrcm_options *options);
    void PrepareFlow(const mrcm::Input &input, const mrcm_options *options);
    std::string OwnSettings();
    vtkSmartPointer<vtkDataSet> Solve(mrcm::Input input);

    bool UseInputSettings = true;

    // Kept from one time to the next, with what it was made from.
    mrcm::Layout Layout;
    mrcm::Flow Flow;
    mrcm::Rock FlowRock;
    std::string FlowSettings;
};

#endif
