// What all MRCM algorithms share: options by name, progress, warnings, cancelling, and failure as a message.
#ifndef vtkMRCMAlgorithm_h
#define vtkMRCMAlgorithm_h

#include "vtkMRCMAlgorithmsModule.h"

#include "Arrays.h"
#include "Ranks.h"
#include "TerminalProgress.h"

#include <vtkAlgorithm.h>

#include <map>
#include <optional>
#include <set>
#include <vector>

class VTKMRCMALGORITHMS_EXPORT vtkMRCMAlgorithm : public vtkAlgorithm
{
public:
    vtkTypeMacro(vtkMRCMAlgorithm, vtkAlgorithm);

    // Any option of the core. Values are checked at the next update, so that they may be set in any order.
    void SetOption(const char *name, double value);
    void SetOption(const char *name, double x, double y, double z);
    void SetOption(const char *name, double i1, double i2, double j1, double j2, double k1, double k2);
    void SetTextOption(const char *name, const char *text);

    // After `role` come the five values of a ParaView array selection.
    void SetInputArray(const char *role, int index, int port, int connection, int association, const char *name);

    // Unlike VTK's, this is no change that would discard the finished frames.
    void SetAbortExecute(vtkTypeBool abort) override;

    // Empty after success.
    const char *GetLastError();

    vtkTypeBool ProcessRequest(vtkInformation *request, vtkInformationVector **inputs,
                               vtkInformationVector *outputs) override;
    int ComputePipelineMTime(vtkInformation *request, vtkInformationVector **inputs, vtkInformationVector *outputs,
                             int port, vtkMTimeType *time) override;

protected:
    vtkMRCMAlgorithm(int inputPorts, int outputPorts);

    // The steps of an update, in order. Describe and Produce fail by throwing.
    virtual void Forget() {}                      // an option or the input has changed
    virtual int OutputType(vtkDataObject *input); // of port 0, if that is declared as any data set
    virtual void Describe(vtkInformationVector *) {}
    virtual void RequestInput(vtkInformation *input);
    virtual void Produce(vtkDataObject *input, vtkInformationVector *outputs, int port) = 0;

    int FillInputPortInformation(int port, vtkInformation *information) override;
    int FillOutputPortInformation(int port, vtkInformation *information) override;

    mrcm::Options MakeOptions() const;
    std::string FileName() const;
    void Warn(const std::string &text);
    void WarnOnce(const std::string &text); // until an option or the input changes

    // Collective: this rank's part of the rock that `options` describe, and its layout.
    mrcm::Rock MakeRock(const mrcm_options *options, mrcm::Layout &layout);

    mrcm::Ranks Ranks;
    mrcm::ArrayChoices Arrays;
    mrcm_monitor Monitor, MonitorOnce;
    bool Unfinished = false; // makes the next update execute, although nothing has changed

private:
    void UpdateType(vtkDataObject *input, vtkInformation *output);
    void UpdateDescription(vtkInformationVector *outputs);
    void UpdateOutputs(vtkDataObject *input, vtkInformationVector *outputs, int port);
    void LogFailure();
    void ProtectColumnNames();
    bool ReportProgress(double fraction, const char *text);
    bool HasChanged();
    std::string FileStamps() const;
    template <class Value> void Store(std::map<std::string, Value> &values, const char *name, const Value &value);
    template <class Step> void Attempt(Step step);

    std::map<std::string, std::vector<double>> Numbers;
    std::map<std::string, std::string> Texts;
    std::optional<mrcm::Failure> LastFailure;
    std::string Logged, StampsAtFailure;
    std::set<std::string> Warned;
    bool Described = false;
    vtkTimeStamp AttemptTime, RetryTime;
    mrcm::TerminalProgress Terminal;
};

#endif
