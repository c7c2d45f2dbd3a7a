// Draws over a grid what its settings tell: the wells with their names, and a caption with the time.
#ifndef vtkMRCMOverlay_h
#define vtkMRCMOverlay_h

#include "vtkMRCMDisplayModule.h"

#include <vtkNew.h>
#include <vtkPVDataRepresentation.h>
#include <vtkSmartPointer.h>

#include <string>

class vtkActor;
class vtkActor2D;
class vtkBoundingBox;
class vtkDataSet;
class vtkLabeledDataMapper;
class vtkPolyData;
class vtkPolyDataMapper;
class vtkTextActor;

class VTKMRCMDISPLAY_EXPORT vtkMRCMOverlay : public vtkPVDataRepresentation
{
public:
    static vtkMRCMOverlay *New();
    vtkTypeMacro(vtkMRCMOverlay, vtkPVDataRepresentation);

    void SetVisibility(bool isVisible) override;
    void SetShowWells(bool shows);
    void SetShowWellNames(bool shows);
    void SetShowCaption(bool shows);
    void SetCaptionColor(double red, double green, double blue);

    // Those of the grid's own representation.
    void SetScale(double x, double y, double z);
    void SetPosition(double x, double y, double z);
    void SetOrientation(double x, double y, double z);
    void SetOrigin(double x, double y, double z);

    // What is added to each well above a grid of these bounds, as it is drawn.
    static double StemLength(const vtkBoundingBox &bounds);

    int ProcessViewRequest(vtkInformationRequestKey *request, vtkInformation *input, vtkInformation *output) override;

protected:
    vtkMRCMOverlay();
    ~vtkMRCMOverlay() override;

    int FillInputPortInformation(int port, vtkInformation *information) override;
    int RequestData(vtkInformation *request, vtkInformationVector **inputs, vtkInformationVector *outputs) override;
    bool AddToView(vtkView *view) override;
    bool RemoveFromView(vtkView *view) override;

private:
    void FindWells(vtkDataSet *grid, const std::string &settings);
    void Draw(vtkPolyData *delivered);
    void UpdateVisibility();

    bool ShowsWells = true, ShowsNames = true, ShowsCaption = false;
    std::string WellsKey; // what Wells were found from
    vtkSmartPointer<vtkPolyData> Wells, Drawing;
    vtkNew<vtkPolyDataMapper> LineMapper;
    vtkNew<vtkActor> Lines;
    vtkNew<vtkLabeledDataMapper> NameMappers[2]; // of producers, and of injectors
    vtkNew<vtkActor2D> Names[2];
    vtkNew<vtkTextActor> Caption;
};

#endif
