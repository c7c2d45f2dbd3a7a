#include "vtkMRCMStreamlines.h"

#include "Input.h"

#include <vtkCell.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMath.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStreamTracer.h>

#include <algorithm>
#include <random>

namespace
{
// Cells' centres, drawn in proportion to their speed, so that the lines crowd where the flow is.
vtkSmartPointer<vtkPolyData> SeedsIn(vtkDataSet *data, vtkDataArray *velocity, int count)
{
    std::vector<double> sums(data->GetNumberOfCells());
    double total = 0;
    for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); cell++)
        sums[cell] = total += vtkMath::Norm(velocity->GetTuple3(cell));

    vtkNew<vtkPoints> points;
    points->SetDataTypeToDouble();
    std::minstd_rand random; // NOLINT(cert-msc32-c,cert-msc51-cpp): the same picture each time
    for (int seed = 0; seed < count && total > 0; seed++) {
        const double share = (seed + double(random()) / std::minstd_rand::modulus) / count;
        vtkCell *cell = data->GetCell(std::lower_bound(sums.begin(), sums.end() - 1, share * total) - sums.begin());
        std::vector<double> weights(cell->GetNumberOfPoints());
        double middle[3], centre[3];
        int part = cell->GetParametricCenter(middle);
        cell->EvaluateLocation(part, middle, centre, weights.data());
        points->InsertNextPoint(centre);
    }
    auto seeds = vtkSmartPointer<vtkPolyData>::New();
    seeds->SetPoints(points);
    return seeds;
}

// A line that has reached a well flits about it until its steps run out. Each is cut where it stops getting anywhere.
vtkSmartPointer<vtkCellArray> TrimmedLines(vtkPolyData *traced)
{
    constexpr vtkIdType Steps = 4;
    auto trimmed = vtkSmartPointer<vtkCellArray>::New();
    vtkNew<vtkIdList> line;
    const auto distance = [&](vtkIdType from, vtkIdType to) {
        double a[3], b[3];
        traced->GetPoint(line->GetId(from), a);
        traced->GetPoint(line->GetId(to), b);
        return std::sqrt(vtkMath::Distance2BetweenPoints(a, b));
    };
    for (vtkIdType index = 0; index < traced->GetNumberOfLines(); index++) {
        traced->GetLines()->GetCellAtId(index, line);
        vtkIdType end = std::min(Steps, line->GetNumberOfIds());
        while (end < line->GetNumberOfIds() && distance(end - Steps, end) > 1.5 * distance(end - 1, end))
            end++;
        trimmed->InsertNextCell(end, line->GetPointer(0));
    }
    return trimmed;
}
} // namespace

vtkStandardNewMacro(vtkMRCMStreamlines);

vtkMRCMStreamlines::vtkMRCMStreamlines() : vtkMRCMAlgorithm(1, 1) {}

int vtkMRCMStreamlines::FillOutputPortInformation(int, vtkInformation *information)
{
    information->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkPolyData");
    return 1;
}

void vtkMRCMStreamlines::Produce(vtkDataObject *, vtkInformationVector *outputs, int)
{
    if (mrcm::Ranks::AreSeveral())
        throw mrcm::Failure("MRCM Streamlines works on one rank: on several, use Stream Tracer");
    std::optional<mrcm::Input> input;
    Ranks.Together([&] { input.emplace(this, Ranks); });
    vtkDataArray *velocity = input->Data->GetCellData()->GetArray("Velocity");
    if (!velocity || velocity->GetNumberOfComponents() != 3)
        throw mrcm::Failure(
            "Input: it has no cell vectors 'Velocity'; use the output of a simulation or of MRCM Velocity");

    const auto field = vtk::TakeSmartPointer(input->Data->NewInstance());
    field->CopyStructure(input->Data);
    field->GetCellData()->SetVectors(velocity);

    const int *cells = input->Whole.Cells;
    vtkNew<vtkStreamTracer> tracer;
    tracer->SetInputData(field);
    tracer->SetSourceData(SeedsIn(field, velocity, NumberOfLines));
    tracer->SetInputArrayToProcess(0, 0, 0, vtkDataObject::FIELD_ASSOCIATION_CELLS, "Velocity");
    tracer->SetInterpolatorTypeToCellLocator();
    tracer->SetIntegrationDirectionToBoth();
    tracer->SetInitialIntegrationStep(0.3);
    tracer->SetMaximumNumberOfSteps(4 * (vtkIdType(cells[0]) + cells[1] + cells[2]));
    tracer->SetMaximumPropagation(10 * field->GetLength());
    tracer->SetTerminalSpeed(1e-9 * velocity->GetMaxNorm());
    tracer->SetComputeVorticity(false);
    tracer->Update();

    vtkPolyData *output = vtkPolyData::GetData(outputs);
    output->SetPoints(tracer->GetOutput()->GetPoints());
    output->SetLines(TrimmedLines(tracer->GetOutput()));
    output->GetPointData()->SetVectors(tracer->GetOutput()->GetPointData()->GetArray("Velocity"));
}
