#include "vtkMRCMOverlay.h"

#include "Proxies.h"
#include "vtkMRCMWells.h"

#include <vtkActor.h>
#include <vtkActor2D.h>
#include <vtkBoundingBox.h>
#include <vtkCallbackCommand.h>
#include <vtkCellArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkLabeledDataMapper.h>
#include <vtkLookupTable.h>
#include <vtkMath.h>
#include <vtkMatrix4x4.h>
#include <vtkMultiProcessController.h>
#include <vtkObjectFactory.h>
#include <vtkPVRenderView.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkStringArray.h>
#include <vtkTextActor.h>
#include <vtkTextProperty.h>

#include <cmath>
#include <sstream>

namespace
{
// Of producers, and of injectors.
constexpr double KindColors[2][3] = {{0.80, 0.12, 0.10}, {0.10, 0.22, 0.90}};

std::string TextIn(vtkDataObject *data, const char *name)
{
    auto *array = vtkStringArray::SafeDownCast(data->GetFieldData()->GetAbstractArray(name));
    return array && array->GetNumberOfValues() > 0 ? std::string(array->GetValue(0)) : "";
}

std::string CaptionOf(vtkDataSet *grid, const std::string &settings, double stretch)
{
    std::ostringstream text;
    text.precision(5);
    const std::string unit = mrcm::SettingIn(settings, "TimeUnit"), units = mrcm::SettingIn(settings, "Units");
    const double time = grid->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP());
    if (unit == "PVI")
        text << "Pore volumes injected: " << time;
    else if (!unit.empty())
        text << (units == "Consistent" ? "Time " : units == "Lab" ? "Hour " : "Day ") << time;
    if (const std::string date = TextIn(grid, "Date"); !date.empty())
        text << ", " << date;
    if (stretch != 1)
        text << (unit.empty() ? "" : "\n") << "Vertical exaggeration " << stretch;
    return text.str();
}

// Each line's first point goes on in its direction, by `length` as it is drawn.
vtkSmartPointer<vtkPolyData> WithLongerStems(vtkPolyData *wells, double length, const double scale[3])
{
    auto longer = vtkSmartPointer<vtkPolyData>::New();
    longer->DeepCopy(wells);
    vtkNew<vtkIdList> line;
    for (vtkIdType well = 0; well < longer->GetNumberOfLines(); well++) {
        longer->GetLines()->GetCellAtId(well, line);
        double head[3], next[3], drawn[3];
        longer->GetPoint(line->GetId(0), head);
        longer->GetPoint(line->GetId(1), next);
        for (int axis = 0; axis < 3; axis++)
            drawn[axis] = (head[axis] - next[axis]) * scale[axis];
        for (int axis = 0; axis < 3 && vtkMath::Norm(drawn) > 0; axis++)
            head[axis] += (head[axis] - next[axis]) * length / vtkMath::Norm(drawn);
        longer->GetPoints()->SetPoint(line->GetId(0), head);
    }
    return longer;
}

// The named points of one kind of well, where `actor` puts them.
vtkSmartPointer<vtkPolyData> HeadsOf(vtkPolyData *wells, int kind, vtkActor *actor)
{
    vtkNew<vtkPoints> points;
    vtkNew<vtkStringArray> names;
    points->SetDataTypeToDouble();
    names->SetName("Name");
    auto *all = vtkStringArray::SafeDownCast(wells->GetPointData()->GetAbstractArray("Name"));
    for (vtkIdType point = 0; all && point < wells->GetNumberOfPoints(); point++) {
        if (all->GetValue(point).empty() || wells->GetPointData()->GetArray("IsInjector")->GetTuple1(point) != kind)
            continue;
        double place[4] = {0, 0, 0, 1};
        wells->GetPoint(point, place);
        actor->GetMatrix()->MultiplyPoint(place, place);
        points->InsertNextPoint(place);
        names->InsertNextValue(" " + all->GetValue(point) + " ");
    }
    auto heads = vtkSmartPointer<vtkPolyData>::New();
    heads->SetPoints(points);
    heads->GetPointData()->AddArray(names);
    return heads;
}

// On a plate of the well's colour, which reads on any background.
vtkSmartPointer<vtkTextProperty> NameStyle(const double color[3])
{
    auto style = vtkSmartPointer<vtkTextProperty>::New();
    style->SetFontSize(12);
    style->BoldOn();
    style->SetColor(1, 1, 0.88);
    style->SetBackgroundColor(color[0], color[1], color[2]);
    style->SetBackgroundOpacity(0.85);
    style->SetJustificationToCentered();
    style->SetVerticalJustificationToBottom();
    return style;
}
} // namespace

vtkStandardNewMacro(vtkMRCMOverlay);

vtkMRCMOverlay::vtkMRCMOverlay() : Drawing(vtkSmartPointer<vtkPolyData>::New())
{
    vtkNew<vtkLookupTable> colors;
    colors->SetNumberOfTableValues(2);
    for (int kind = 0; kind < 2; kind++) {
        colors->SetTableValue(kind, KindColors[kind][0], KindColors[kind][1], KindColors[kind][2]);
        NameMappers[kind]->SetInputData(Drawing);
        NameMappers[kind]->SetLabelTextProperty(NameStyle(KindColors[kind]));
        NameMappers[kind]->SetLabelModeToLabelFieldData();
        NameMappers[kind]->SetFieldDataName("Name");
        Names[kind]->SetMapper(NameMappers[kind]);
    }
    LineMapper->SetInputData(Drawing);
    LineMapper->SetLookupTable(colors);
    LineMapper->SetScalarRange(0, 1);
    LineMapper->SetScalarModeToUsePointFieldData();
    LineMapper->SelectColorArray("IsInjector");
    Lines->SetMapper(LineMapper);
    Lines->PickableOff();
    Lines->GetProperty()->LightingOff();
    Lines->GetProperty()->SetLineWidth(3);
    Lines->GetProperty()->SetPointSize(7);

    Caption->GetPositionCoordinate()->SetCoordinateSystemToNormalizedViewport();
    Caption->SetPosition(0.02, 0.98);
    Caption->GetTextProperty()->SetFontSize(15);
    Caption->GetTextProperty()->SetVerticalJustificationToTop();
    UpdateVisibility();
}

vtkMRCMOverlay::~vtkMRCMOverlay() = default;

double vtkMRCMOverlay::StemLength(const vtkBoundingBox &bounds)
{
    return 0.08 * std::max(bounds.GetLength(0), bounds.GetLength(1));
}

void vtkMRCMOverlay::UpdateVisibility()
{
    const bool showsWells = GetVisibility() && ShowsWells && LineMapper->GetInput()->GetNumberOfPoints() > 0;
    Lines->SetVisibility(showsWells);
    for (int kind = 0; kind < 2; kind++)
        Names[kind]->SetVisibility(showsWells && ShowsNames && NameMappers[kind]->GetInput()->GetNumberOfPoints() > 0);
    Caption->SetVisibility(GetVisibility() && ShowsCaption);
}

void vtkMRCMOverlay::SetVisibility(bool isVisible)
{
    Superclass::SetVisibility(isVisible);
    UpdateVisibility();
}

void vtkMRCMOverlay::SetShowWells(bool shows)
{
    ShowsWells = shows;
}

void vtkMRCMOverlay::SetShowWellNames(bool shows)
{
    ShowsNames = shows;
}

void vtkMRCMOverlay::SetShowCaption(bool shows)
{
    ShowsCaption = shows;
}

void vtkMRCMOverlay::SetCaptionColor(double red, double green, double blue)
{
    Caption->GetTextProperty()->SetColor(red, green, blue);
}

void vtkMRCMOverlay::SetScale(double x, double y, double z)
{
    Lines->SetScale(x, y, z);
    MarkModified(); // the stems and the caption depend on it
}

void vtkMRCMOverlay::SetPosition(double x, double y, double z)
{
    Lines->SetPosition(x, y, z);
}

void vtkMRCMOverlay::SetOrientation(double x, double y, double z)
{
    Lines->SetOrientation(x, y, z);
}

void vtkMRCMOverlay::SetOrigin(double x, double y, double z)
{
    Lines->SetOrigin(x, y, z);
}

int vtkMRCMOverlay::FillInputPortInformation(int, vtkInformation *information)
{
    information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
    information->Set(INPUT_IS_OPTIONAL(), 1);
    return 1;
}

// Wells that cannot be placed are left out: the filter MRCM Wells tells why.
void vtkMRCMOverlay::FindWells(vtkDataSet *grid, const std::string &settings)
{
    std::ostringstream key;
    key << settings << grid->GetNumberOfCells();
    for (int side = 0; side < 6; side++)
        key << " " << std::hexfloat << grid->GetBounds()[side];
    if (key.str() == WellsKey)
        return;
    WellsKey = key.str();
    const auto copy = vtk::TakeSmartPointer(grid->NewInstance());
    copy->ShallowCopy(grid);
    vtkNew<vtkMRCMWells> filter;
    vtkNew<vtkCallbackCommand> silence;
    filter->AddObserver(vtkCommand::ErrorEvent, silence);
    filter->AddObserver(vtkCommand::WarningEvent, silence);
    filter->SetHasOneStem(true);
    filter->SetInputDataObject(copy);
    filter->Update();
    Wells = vtkPolyData::SafeDownCast(filter->GetOutputDataObject(0));
}

int vtkMRCMOverlay::RequestData(vtkInformation *request, vtkInformationVector **inputs, vtkInformationVector *outputs)
{
    Drawing = vtkSmartPointer<vtkPolyData>::New();
    vtkDataSet *grid = inputs[0]->GetNumberOfInformationObjects() > 0 ? vtkDataSet::GetData(inputs[0]) : nullptr;
    vtkMultiProcessController *ranks = vtkMultiProcessController::GetGlobalController();
    if (grid && grid->GetNumberOfCells() > 0 && !(ranks && ranks->GetNumberOfProcesses() > 1)) {
        const std::string settings = TextIn(grid, "MRCMSettings");
        if (!mrcm::SettingIn(settings, "Wells").empty()) {
            FindWells(grid, settings);
            Drawing = WithLongerStems(Wells, StemLength(vtkBoundingBox(grid->GetBounds())), Lines->GetScale());
        }
        vtkNew<vtkStringArray> caption;
        caption->SetName("Caption");
        caption->InsertNextValue(CaptionOf(grid, settings, Lines->GetScale()[2] / Lines->GetScale()[0]));
        Drawing->GetFieldData()->AddArray(caption);
    }
    return Superclass::RequestData(request, inputs, outputs);
}

void vtkMRCMOverlay::Draw(vtkPolyData *delivered)
{
    if (!delivered)
        return;
    LineMapper->SetInputData(delivered);
    for (int kind = 0; kind < 2; kind++)
        NameMappers[kind]->SetInputData(HeadsOf(delivered, kind, Lines));
    Caption->SetInput(TextIn(delivered, "Caption").c_str());
    UpdateVisibility();
}

int vtkMRCMOverlay::ProcessViewRequest(vtkInformationRequestKey *request, vtkInformation *input, vtkInformation *output)
{
    if (!Superclass::ProcessViewRequest(request, input, output))
        return 0;
    if (request == vtkPVView::REQUEST_UPDATE()) {
        vtkPVView::SetPiece(input, this, Drawing);
        vtkPVRenderView::SetDeliverToAllProcesses(input, this, true);
        if (ShowsWells && Drawing->GetNumberOfPoints() > 0)
            vtkPVRenderView::SetGeometryBounds(input, this, Drawing->GetBounds(), Lines->GetMatrix());
    } else if (request == vtkPVView::REQUEST_RENDER()) {
        Draw(vtkPolyData::SafeDownCast(vtkPVView::GetDeliveredPiece(input, this)));
    }
    return 1;
}

bool vtkMRCMOverlay::AddToView(vtkView *view)
{
    auto *scene = vtkPVRenderView::SafeDownCast(view);
    if (!scene)
        return false;
    scene->GetRenderer()->AddActor(Lines);
    for (const auto &names : Names)
        scene->GetNonCompositedRenderer()->AddActor(names);
    scene->GetNonCompositedRenderer()->AddActor(Caption);
    return Superclass::AddToView(view);
}

bool vtkMRCMOverlay::RemoveFromView(vtkView *view)
{
    auto *scene = vtkPVRenderView::SafeDownCast(view);
    if (!scene)
        return false;
    scene->GetRenderer()->RemoveActor(Lines);
    for (const auto &names : Names)
        scene->GetNonCompositedRenderer()->RemoveActor(names);
    scene->GetNonCompositedRenderer()->RemoveActor(Caption);
    return Superclass::RemoveFromView(view);
}
