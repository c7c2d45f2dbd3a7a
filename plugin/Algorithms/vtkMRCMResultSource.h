// Serves the results of one run: a frame on port 0, and the whole history, which has no time steps, on port 1.
#ifndef vtkMRCMResultSource_h
#define vtkMRCMResultSource_h

#include "vtkMRCMAlgorithm.h"

#include <vtkImageData.h>
#include <vtkTable.h>

class VTKMRCMALGORITHMS_EXPORT vtkMRCMResultSource : public vtkMRCMAlgorithm
{
public:
    vtkTypeMacro(vtkMRCMResultSource, vtkMRCMAlgorithm);

protected:
    explicit vtkMRCMResultSource(int inputPorts);

    // Calls Simulate, unless Describe has already passed results to Keep. Runs once, until something changes.
    virtual void Run(vtkDataObject *) {}

    // Every frame will share the structure and arrays of `grid`.
    void Keep(mrcm::Results results, vtkImageData *grid);

    // Keeps the finished frames, even if it then throws.
    void Simulate(const mrcm_rock *rock, const double *saturation, vtkImageData *grid);

    void DescribeTimes(std::vector<double> times, vtkInformationVector *outputs);
    std::vector<double> ReportTimes() const;

    void Forget() override;
    void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) override;
    int FillOutputPortInformation(int port, vtkInformation *information) override;

private:
    int FinishedFrames() const;
    int NearestFrame(double time) const;
    void RunOnce(vtkDataObject *input);
    void ProduceFrame(int index, vtkImageData *output);

    std::vector<double> Times;
    mrcm::Results Results;
    std::optional<mrcm::Failure> RunFailure;
    vtkSmartPointer<vtkImageData> Constants;
    vtkSmartPointer<vtkTable> History;
};

#endif
