#include "Inheritance.h"

#include <vtkInformation.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cmath>
#include <vector>

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace mrcm
{
namespace
{
std::string SettingsAt(vtkInformation *port)
{
    return SettingsOf(vtkDataObject::GetData(port));
}

Grid WholeGridAt(vtkInformation *port, vtkImageData *image)
{
    return GridOf(image,
                  port->Has(Pipeline::WHOLE_EXTENT()) ? port->Get(Pipeline::WHOLE_EXTENT()) : image->GetExtent());
}

bool HaveSameCells(const Grid &a, const Grid &b)
{
    return std::equal(a.Cells, a.Cells + 3, b.Cells) && std::equal(a.Spacing, a.Spacing + 3, b.Spacing);
}

bool HaveSameTimes(vtkInformation *a, vtkInformation *b)
{
    const double *first = a->Get(Pipeline::TIME_RANGE()), *second = b->Get(Pipeline::TIME_RANGE());
    return first && second ? std::equal(first, first + 2, second) : first == second;
}

std::optional<double> RecordedTime(vtkDataObject *data)
{
    const auto stamp = StampOf(data);
    return stamp ? stamp->Time : SavedTimeOf(data);
}

// Where the input has lost its record, the pipeline's time will do only if no filter has changed the clock.
double TimeOf(const Ports &ports, const Input &input)
{
    if (const auto time = RecordedTime(vtkDataObject::GetData(ports.front())))
        return *time;
    vtkDataObject *source = vtkDataObject::GetData(ports.back());
    const double shown = source->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP());
    const bool agree = std::abs(RecordedTime(source).value_or(shown) - shown) <= 1e-5 * shown; // as a .pvd rounds it
    return agree && HaveSameTimes(ports.front(), ports.back()) ? input.Time : NAN;
}

// The first release left no stamp, so the image at the head of the pipeline stands in for one.
Descent Unstamped(vtkInformation *port, const Input &input)
{
    vtkImageData *image = vtkImageData::GetData(port);
    Descent descent{};
    descent.Source.Whole = image ? WholeGridAt(port, image) : input.Whole;
    std::copy_n(descent.Source.Whole.Origin, 3, descent.Source.WellOrigin.data());
    descent.MayBeCutOut = image && !std::equal(image->GetOrigin(), image->GetOrigin() + 3, descent.Source.Whole.Origin);
    return descent;
}

// From the last of `ports`, which has the settings, down to the first.
Descent Trace(const Ports &ports, const Input &input)
{
    const auto stamp = StampOf(vtkDataObject::GetData(ports.back()));
    Descent descent = stamp ? Descent{*stamp, false, false, false} : Unstamped(ports.back(), input);
    descent.Source.Time = TimeOf(ports, input);
    descent.IsCarried = !SettingsAt(ports.front()).empty();
    Grid before = descent.Source.Whole;
    for (auto port = ports.rbegin(); port != ports.rend(); ++port) {
        vtkImageData *image = vtkImageData::GetData(*port);
        if (!image) {
            descent.IsWarped = true;
            break;
        }
        const Grid after = *port == ports.front() ? input.Whole : WholeGridAt(*port, image);
        const bool isResampled = image->GetPointData()->HasArray("vtkValidPointMask");
        if (HaveSameCells(before, after) && !isResampled) // so it has moved as a whole, if at all
            for (int axis = 0; axis < 3; axis++)
                descent.Source.Whole.Origin[axis] += after.Origin[axis] - before.Origin[axis];
        descent.IsWarped |=
            !image->GetDirectionMatrix()->IsIdentity() && !std::equal(after.Spacing, after.Spacing + 3, before.Spacing);
        before = after;
    }
    return descent;
}

// A cell of a lattice or a mesh keeps its i, j and k, and so do the wells, wherever it has been moved.
void KeepColumns(const Stamp &source, bool hasWells, Input &input, mrcm_options *options)
{
    const Grid &old = source.Whole;
    const bool isWhole = std::equal(old.Cells, old.Cells + 3, input.Whole.Cells);
    if (!isWhole && hasWells)
        throw Failure(
            "Input: the wells cannot be placed, since it is only a part of the structured grid that they were "
            "given on; apply this filter before Extract Subset");
    for (int axis = 0; axis < 3; axis++)
        if (input.IsFlat(axis) && old.Cells[axis] == 1)
            input.Whole.Spacing[axis] = old.Spacing[axis];
    const double *origin = source.WellOrigin.data();
    Call(mrcm_wells_regrid, options, old.Cells, old.Spacing, origin, old.Cells, old.Spacing, origin, nullptr);
}
} // namespace

Inheritance::Inheritance(const Input &input)
{
    Ports ports = PortsAbove(input.Filter);
    for (auto port = ports.begin(); port != ports.end() && Settings.empty(); ++port)
        Settings = SettingsAt(*port);
    const bool found = !Settings.empty();
    if (found) {
        while (SettingsAt(ports.back()) != Settings)
            ports.pop_back();
        Way = Trace(ports, input);
    }
    input.All.Share(found, Settings);
    input.All.Share(found, Way);
}

void Inheritance::AdoptModel(mrcm_options *options) const
{
    Call(mrcm_options_parse, options, MRCM_GROUP_MODEL, Settings.c_str());
}

void Inheritance::PlaceWells(Input &input, mrcm_options *options, const mrcm_monitor *monitor) const
{
    const Grid &old = Way.Source.Whole;
    const double *oldOrigin = Way.Source.WellOrigin.data();
    const bool hasWells =
        mrcm_wells_name(Create<Wells>(mrcm_wells_create, old.Cells, old.Spacing, oldOrigin, options).get(), 0);
    if (input.Kind != Form::Image)
        return KeepColumns(Way.Source, hasWells, input, options);
    if (Way.IsWarped && hasWells)
        throw Failure("Input: the wells cannot be placed, since the frame has been transformed or resampled from "
                      "another kind of data set; apply this filter before those");
    if (Way.IsWarped)
        return;
    if (Way.MayBeCutOut && hasWells && monitor)
        monitor->warning(monitor->context, "Input: it was saved as part of a larger grid, and does not say whether its "
                                           "wells were given on that grid. They are counted from the part's corner");
    Grid &grid = input.Whole;
    Point origin{};
    for (int axis = 0; axis < 3; axis++) {
        if (input.IsFlat(axis) && old.Cells[axis] == 1)
            grid.Spacing[axis] = old.Spacing[axis];
        const double direction = std::copysign(1.0, input.Outline->GetSpacing()[axis]);
        origin[axis] = oldOrigin[axis] + direction * (grid.Origin[axis] - old.Origin[axis]);
    }
    Call(mrcm_wells_regrid, options, old.Cells, old.Spacing, oldOrigin, grid.Cells, grid.Spacing, origin.data(),
         monitor);
    const Point shift = {grid.Origin[0] - origin[0], grid.Origin[1] - origin[1], grid.Origin[2] - origin[2]};
    Call(mrcm_wells_shift_paths, options, shift.data());
}

void InheritFileOrigin(const Input &input, mrcm_rock *rock)
{
    std::optional<Point> found;
    for (vtkInformation *port : PortsAbove(input.Filter))
        found = found ? found : FileOriginOf(vtkDataObject::GetData(port));
    Point origin = found.value_or(Point{});
    if (input.All.Share(found.has_value(), origin) && rock && input.Kind == Form::Image)
        mrcm_rock_set_file_origin(rock, origin.data());
}
} // namespace mrcm
