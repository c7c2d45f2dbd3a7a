// Serves the results of one run: a frame on port 0, and the whole history, which has no time steps, on port 1. Only the
// first rank outputs the history.
#ifndef vtkMRCMResultSource_h
#define vtkMRCMResultSource_h

#include "vtkMRCMAlgorithm.h"

#include "Pieces.h"

#include <vtkTable.h>

class VTKMRCMALGORITHMS_EXPORT vtkMRCMResultSource : public vtkMRCMAlgorithm
{
public:
    vtkTypeMacro(vtkMRCMResultSource, vtkMRCMAlgorithm);

protected:
    explicit vtkMRCMResultSource(int inputPorts);

    // Calls Simulate, unless Describe has already passed results to Keep. Runs once, on all ranks together, until
    // something changes.
    virtual void Run() {}

    // Collective. `results` are null on a rank that has no box.
    void Keep(mrcm::Results results);

    // Collective, with a null `rock` on such a rank. Keeps the finished frames, even if it then throws.
    void Simulate(const mrcm_rock *rock, const double *saturation, const mrcm_options *options);

    // Calls Fill with the piece that the frame goes on: by default, the rank's own box.
    virtual void ProduceFrame(vtkInformation *output, int index);
    void Fill(mrcm::Piece piece, vtkInformation *output, int index);

    void DescribeTimes(std::vector<double> times, vtkInformationVector *outputs);
    static std::vector<double> ReportTimes(const mrcm_options *options);

    void Forget() override;
    void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) override;
    int FillOutputPortInformation(int port, vtkInformation *information) override;

    mrcm::Layout Layout;

private:
    int NearestFrame(double time) const;
    void RunOnce();

    std::vector<double> Times;
    mrcm::Results Results;
    int FinishedFrames = 0;
    std::optional<mrcm::Failure> RunFailure;
    vtkSmartPointer<vtkDataSet> Constants;
    vtkSmartPointer<vtkTable> History;
};

#endif
