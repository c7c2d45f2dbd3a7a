#include "vtkMRCMWells.h"

#include "Inheritance.h"

#include <vtkCellArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStringArray.h>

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

// The top of the stem, the two ends of the open part, and the foot of the stem: either side may be up.
// A flat image gets one point, since ParaView would merge the four and lose the name.
std::vector<Point> PathOf(const Point &first, const Point &last, vtkImageData *image)
{
    const int low = image->GetExtent()[4], high = image->GetExtent()[5];
    std::vector<Point> path = {first};
    if (low < high) {
        const double stem = StemLength * (high - low);
        path = {{first[0], first[1], low - stem}, first, last, {last[0], last[1], high + stem}};
    }
    for (Point &point : path)
        image->TransformContinuousIndexToPhysicalPoint(point[0], point[1], point[2], point.data());
    return path;
}
} // namespace

vtkStandardNewMacro(vtkMRCMWells);

vtkMRCMWells::vtkMRCMWells() : vtkMRCMAlgorithm(1, 1) {}

int vtkMRCMWells::FillOutputPortInformation(int, vtkInformation *information)
{
    information->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkPolyData");
    return 1;
}

void vtkMRCMWells::Describe(vtkInformationVector *outputs)
{
    outputs->GetInformationObject(0)->Remove(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT());
}

// The first rank draws them all.
void vtkMRCMWells::Produce(vtkDataObject *data, vtkInformationVector *outputs, int)
{
    std::optional<mrcm::Input> input;
    mrcm::Options options;
    Ranks.Together([&] {
        input.emplace(data, Ranks);
        const mrcm::Inheritance inheritance(this, *input, Ranks);
        if (inheritance.Settings.empty())
            throw mrcm::Failure("Input: it carries no settings; use the output of a simulation or of MRCM Velocity");
        options = MakeOptions();
        inheritance.AdoptModel(options.get());
        const mrcm_monitor *monitor = inheritance.Way.MayBeCutOut ? &MonitorOnce : nullptr; // a cut is plain to see
        inheritance.PlaceWells(*input, options.get(), monitor);
    });
    if (mrcm::Ranks::Own() > 0)
        return;
    vtkImageData *image = input->Outline;
    const mrcm::Grid &grid = input->Whole;
    const auto wells =
        mrcm::Create<mrcm::Wells>(mrcm_wells_create, grid.Cells, grid.Spacing, grid.Origin, options.get());

    vtkNew<vtkPoints> points;
    vtkNew<vtkCellArray> ends, lines;
    vtkNew<vtkStringArray> names;
    points->SetDataTypeToDouble();
    names->SetName("Name");
    for (int well = 0; const char *name = mrcm_wells_name(wells.get(), well); well++) {
        Point first{}, last{};
        mrcm_wells_get_ends(wells.get(), well, first.data(), last.data());
        const vtkIdType top = points->GetNumberOfPoints();
        for (const Point &point : PathOf(IndexOf(first, grid, image), IndexOf(last, grid, image), image))
            names->InsertValue(points->InsertNextPoint(point.data()), "");
        names->SetValue(top, name);
        if (points->GetNumberOfPoints() == top + 1) {
            ends->InsertNextCell({top});
        } else {
            ends->InsertNextCell({top + 1, top + 2});
            lines->InsertNextCell({top, top + 1, top + 2, top + 3});
        }
    }

    vtkPolyData *output = vtkPolyData::GetData(outputs);
    output->SetPoints(points);
    output->SetVerts(ends);
    output->SetLines(lines);
    output->GetPointData()->AddArray(names);
}
