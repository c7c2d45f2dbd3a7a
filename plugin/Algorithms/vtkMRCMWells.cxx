#include "vtkMRCMWells.h"

#include "Inheritance.h"
#include "Shapes.h"

#include <vtkBoundingBox.h>
#include <vtkCellArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace
{
using mrcm::Point;

// How far a well stands out of the rock, over the rock's thickness: users stretch z, and the stems with it.
constexpr double StemLength = 0.15;

// From the core's coordinates to the image's indices. A flat image shows its wells in its plane.
Point IndexOf(const Point &point, const mrcm::Grid &grid, vtkImageData *image)
{
    Point index{};
    for (int axis = 0; axis < 3; axis++) {
        const int first = image->GetExtent()[2 * axis], last = image->GetExtent()[2 * axis + 1];
        index[axis] = first + (first == last ? 0 : (point[axis] - grid.Origin[axis]) / grid.Spacing[axis]);
    }
    return index;
}

// The name stands at the first point, and the open part runs from the second to `LastOpen`. A flat grid gets one point,
// since ParaView would merge several and lose the name.
struct Path {
    std::vector<Point> Points;
    size_t LastOpen;
};

std::vector<Point> PointsOf(const std::vector<double> &numbers, int count)
{
    std::vector<Point> points(count);
    for (size_t index = 0; index < points.size(); index++)
        std::copy_n(&numbers[3 * index], 3, points[index].data());
    return points;
}

// From the heel to the toe. `rock` may be null.
std::vector<Point> TrajectoryOf(const mrcm_wells *wells, int well, const mrcm_rock *rock)
{
    int count = 0;
    mrcm::Call(mrcm_wells_get_trajectory, wells, well, rock, nullptr, 0, &count);
    std::vector<double> numbers(size_t(3) * count);
    mrcm::Call(mrcm_wells_get_trajectory, wells, well, rock, numbers.data(), count, &count);
    return PointsOf(numbers, count);
}

enum class Stems { AtBothEnds, AtLowZ, AtHighZ };

Path PathInImage(const mrcm_wells *wells, int well, const mrcm::Input &input, Stems stems)
{
    const bool isColumn = mrcm_wells_is_column(wells, well);
    std::vector<Point> points = isColumn ? std::vector<Point>(2) : TrajectoryOf(wells, well, nullptr);
    if (isColumn)
        mrcm_wells_get_ends(wells, well, points[0].data(), points[1].data());
    if (points.empty())
        return {};
    for (Point &point : points)
        point = IndexOf(point, input.Whole, input.Outline);
    if (isColumn && stems == Stems::AtHighZ)
        std::reverse(points.begin(), points.end());

    const int low = input.Outline->GetExtent()[4], high = input.Outline->GetExtent()[5];
    const double stem = StemLength * (high - low);
    Path path = {points, points.size()};
    if (low == high && points.front() == points.back())
        path.Points.resize(1);
    else
        path.Points.insert(path.Points.begin(),
                           {points[0][0], points[0][1], stems == Stems::AtHighZ ? high + stem : low - stem});
    if (low < high && isColumn && stems == Stems::AtBothEnds)
        path.Points.push_back({points[1][0], points[1][1], high + stem});
    for (Point &point : path.Points)
        input.Outline->TransformContinuousIndexToPhysicalPoint(point[0], point[1], point[2], point.data());
    return path;
}

vtkBoundingBox BoundsOf(const mrcm_rock *rock, const int cells[3])
{
    vtkBoundingBox bounds;
    const double *corners = mrcm_rock_geometry(rock, MRCM_GEOMETRY_CORNERS, nullptr);
    for (size_t point = 0; point < size_t(8) * cells[0] * cells[1] * cells[2]; point++)
        if (mrcm_rock_is_active(rock, int(point / 8)))
            bounds.AddPoint(corners[3 * point], corners[3 * point + 1], corners[3 * point + 2]);
    return bounds;
}

// The stem goes straight up, or on along a level column. Empty if none of the well's cells is left.
Path PathInShape(const mrcm_wells *wells, int well, const mrcm::Input &input, const mrcm_rock *rock,
                 const vtkBoundingBox &bounds)
{
    std::vector<double> numbers(size_t(6) * input.Whole.Cells[2]);
    const bool isColumn = mrcm_wells_is_column(wells, well);
    std::vector<Point> points = isColumn ? PointsOf(numbers, mrcm_wells_get_path(wells, well, rock, numbers.data()))
                                         : TrajectoryOf(wells, well, rock);
    if (points.empty())
        return {};
    Point run{}, middle{};
    for (int axis = 0; axis < 3; axis++) {
        run[axis] = std::abs(points.back()[axis] - points.front()[axis]);
        middle[axis] = (points.back()[axis] + points.front()[axis]) / 2;
    }
    if (input.IsFlat(2))
        return {{middle}, 0};
    const int up = !isColumn || run[2] > 1e-6 * (run[0] + run[1]) ? 2 : run[1] > run[0];
    if (isColumn && points.back()[up] > points.front()[up])
        std::reverse(points.begin(), points.end());
    points.insert(points.begin(), Point(points.front()));
    points.front()[up] = bounds.GetMaxPoint()[up] + StemLength * bounds.GetLength(up);
    return {points, points.size() - 1};
}

void Draw(const char *name, const Path &path, vtkPolyData *output, vtkStringArray *names)
{
    const vtkIdType top = output->GetNumberOfPoints(), count = vtkIdType(path.Points.size());
    for (const Point &point : path.Points)
        names->InsertValue(output->GetPoints()->InsertNextPoint(point.data()),
                           &point == path.Points.data() ? name : "");
    if (count == 1)
        output->GetVerts()->InsertNextCell({top});
    if (count <= 1)
        return;
    output->GetVerts()->InsertNextCell({top + 1, top + vtkIdType(path.LastOpen)});
    output->GetLines()->InsertNextCell(int(count));
    for (vtkIdType point = top; point < top + count; point++)
        output->GetLines()->InsertCellPoint(point);
}
} // namespace

vtkStandardNewMacro(vtkMRCMWells);

vtkMRCMWells::vtkMRCMWells() : vtkMRCMAlgorithm(1, 1) {}

int vtkMRCMWells::FillOutputPortInformation(int, vtkInformation *information)
{
    information->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkPolyData");
    return 1;
}

// The first rank draws them all.
void vtkMRCMWells::Produce(vtkDataObject *, vtkInformationVector *outputs, int)
{
    std::optional<mrcm::Input> input;
    mrcm::Options options;
    mrcm::Rock rock;
    Ranks.Together([&] {
        input.emplace(this, Ranks);
        const mrcm::Inheritance inheritance(*input);
        if (inheritance.Settings.empty())
            throw mrcm::Failure("Input: it carries no settings; use the output of a simulation or of MRCM Velocity");
        options = MakeOptions();
        inheritance.AdoptModel(options.get());
        const mrcm_monitor *monitor = inheritance.Way.MayBeCutOut ? &MonitorOnce : nullptr; // a cut is plain to see
        inheritance.PlaceWells(*input, options.get(), monitor);
        if (input->Kind != mrcm::Form::Image)
            rock = mrcm::Shape(*input).Bare();
    });
    if (mrcm::Ranks::Own() > 0)
        return;
    const mrcm::Grid &grid = input->Whole;
    const auto wells =
        mrcm::Create<mrcm::Wells>(mrcm_wells_create, grid.Cells, grid.Spacing, grid.Origin, options.get());

    vtkNew<vtkPoints> points;
    vtkNew<vtkCellArray> ends, lines;
    vtkNew<vtkStringArray> names;
    vtkNew<vtkIntArray> injects;
    points->SetDataTypeToDouble();
    injects->SetName("IsInjector");
    names->SetName("Name");
    vtkPolyData *output = vtkPolyData::GetData(outputs);
    output->SetPoints(points);
    output->SetVerts(ends);
    output->SetLines(lines);
    output->GetPointData()->AddArray(names);
    output->GetPointData()->AddArray(injects);
    const vtkBoundingBox bounds = rock ? BoundsOf(rock.get(), grid.Cells) : vtkBoundingBox();
    double gravity[3];
    mrcm::Call(mrcm_options_get_numbers, options.get(), "Gravity", gravity, 3);
    const Stems stems = !HasOneStem ? Stems::AtBothEnds : gravity[2] < 0 ? Stems::AtHighZ : Stems::AtLowZ;
    for (int well = 0; const char *name = mrcm_wells_name(wells.get(), well); well++) {
        Draw(name,
             rock ? PathInShape(wells.get(), well, *input, rock.get(), bounds)
                  : PathInImage(wells.get(), well, *input, stems),
             output, names);
        while (injects->GetNumberOfValues() < output->GetNumberOfPoints())
            injects->InsertNextValue(mrcm_wells_kind(wells.get(), well, 0) == MRCM_KIND_INJECTOR);
    }
}
