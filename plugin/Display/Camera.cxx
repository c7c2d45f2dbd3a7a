#include "Camera.h"

#include "Proxies.h"
#include "vtkMRCMOverlay.h"

#include <vtkAlgorithm.h>
#include <vtkBoundingBox.h>
#include <vtkPVDataInformation.h>
#include <vtkPointSet.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSourceProxy.h>
#include <vtkVector.h>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace mrcm
{
namespace
{
using Vector = vtkVector3d;

// Of the view's width and height: what the data may fill, and how far their middle lies above the view's.
constexpr double WidthShare = 0.92, HeightShare = 0.76, Lift = 0.05;

Vector Along(const Vector &start, double distance, const Vector &direction)
{
    return {start[0] + distance * direction[0], start[1] + distance * direction[1], start[2] + distance * direction[2]};
}

// In an image z is depth, as in Eclipse's files, unless gravity says otherwise.
double Upwards(vtkPVDataInformation *data)
{
    double x = 0, y = 0, z = 0;
    std::istringstream(SettingIn(FieldText(data, "MRCMSettings"), "Gravity")) >> x >> y >> z;
    return data->DataSetTypeIsA("vtkImageData") && z >= 0 ? -1 : 1;
}

// The axis across a grid of one layer or one row, or -1.
int FlatAxis(vtkPVDataInformation *data)
{
    const int *extent = data->GetExtent();
    for (int axis = 2; axis >= 0 && data->IsDataStructured(); axis--)
        if (extent[2 * axis + 1] - extent[2 * axis] <= (axis == 2 ? 0 : 1))
            return axis;
    return -1;
}

// Some of a mesh's own points if they are at hand, since a field seldom fills its box. Otherwise the box's corners.
std::vector<Vector> Outline(vtkSMSourceProxy *source)
{
    constexpr vtkIdType Samples = 5000;
    auto *algorithm = vtkAlgorithm::SafeDownCast(source->GetClientSideObject());
    auto *mesh = algorithm ? vtkPointSet::SafeDownCast(algorithm->GetOutputDataObject(0)) : nullptr;
    const vtkBoundingBox box(source->GetDataInformation(0)->GetBounds());
    std::vector<Vector> points;
    for (vtkIdType point = 0; mesh && point < mesh->GetNumberOfPoints();
         point += 1 + mesh->GetNumberOfPoints() / Samples)
        points.emplace_back(mesh->GetPoint(point));
    for (int corner = 0; !mesh && corner < 8; corner++)
        box.GetCorner(corner, points.emplace_back().GetData());
    return points;
}

// As they are drawn, and then again at the height of the wells' heads.
std::vector<Vector> PointsToSee(vtkSMProxy *representation, double upwards)
{
    vtkSMSourceProxy *source = InputOf(representation);
    const vtkBoundingBox box(source->GetDataInformation(0)->GetBounds());
    const double scale = vtkSMPropertyHelper(representation, "Scale").GetAsDouble(2);
    const double heads = scale * box.GetBound(upwards > 0 ? 5 : 4) + upwards * vtkMRCMOverlay::StemLength(box);
    std::vector<Vector> points;
    for (const Vector &point : Outline(source)) {
        points.emplace_back(point[0], point[1], scale * point[2]);
        if (box.GetLength(2) > 0)
            points.emplace_back(point[0], point[1], heads);
    }
    return points;
}

// Of the points, as seen along the axes.
Vector MiddleOf(const std::vector<Vector> &points, const std::array<Vector, 3> &axes)
{
    Vector middle(0.0);
    for (const Vector &axis : axes) {
        const auto [least, most] = std::minmax_element(
            points.begin(), points.end(), [&](const Vector &a, const Vector &b) { return a.Dot(axis) < b.Dot(axis); });
        middle = Along(middle, (least->Dot(axis) + most->Dot(axis)) / 2, axis);
    }
    return middle;
}
} // namespace

void Exaggerate(vtkSMProxy *representation)
{
    constexpr double WidthOverHeight = 5;
    const vtkBoundingBox box(InputOf(representation)->GetDataInformation(0)->GetBounds());
    const double width = std::max(box.GetLength(0), box.GetLength(1));
    double scale = 1;
    for (const double round : {2, 3, 5, 10, 20, 30, 50, 100})
        if (box.GetLength(2) > 0 && WidthOverHeight * round * box.GetLength(2) <= width)
            scale = round;
    vtkSMPropertyHelper(representation, "Scale").Set(2, scale);
    representation->UpdateVTKObjects();
}

void AimCamera(vtkSMProxy *representation, vtkSMProxy *view)
{
    vtkPVDataInformation *data = InputOf(representation)->GetDataInformation(0);
    const int flat = FlatAxis(data);
    const double upwards = Upwards(data);
    const Vector backs[] = {{0.35, -upwards, 0.95 * upwards}, {upwards, 0, 0}, {0, -upwards, 0}, {0, 0, 1}};
    const Vector back = backs[flat + 1].Normalized();
    const Vector vertical = flat == 2 ? Vector(0, 1, 0) : Vector(0, 0, upwards);
    const Vector right = vertical.Cross(back).Normalized(), up = back.Cross(right);

    const std::vector<Vector> points = PointsToSee(representation, upwards);
    const Vector middle = MiddleOf(points, {right, up, back});
    const vtkSMPropertyHelper size(view, "ViewSize");
    const double aspect = std::max(size.GetAsDouble(0), 1.0) / std::max(size.GetAsDouble(1), 1.0);
    const double slope = std::tan(vtkSMPropertyHelper(view, "CameraViewAngle").GetAsDouble() * M_PI / 360);
    double halfHeight = 0, distance = 0;
    for (const Vector &point : points) {
        const Vector offset = Along(point, -1, middle);
        const double needed =
            std::max(std::abs(offset.Dot(right)) / (WidthShare * aspect), std::abs(offset.Dot(up)) / HeightShare);
        halfHeight = std::max(halfHeight, needed);
        distance = std::max(distance, offset.Dot(back) + needed / slope);
    }
    const Vector focus = Along(middle, -2 * Lift * halfHeight, up);

    vtkSMPropertyHelper(view, "InteractionMode").Set(flat < 0 ? "3D" : "2D");
    view->UpdateVTKObjects();
    vtkSMPropertyHelper(view, "CameraFocalPoint").Set(focus.GetData(), 3);
    vtkSMPropertyHelper(view, "CameraPosition").Set(Along(focus, distance, back).GetData(), 3);
    vtkSMPropertyHelper(view, "CameraViewUp").Set(up.GetData(), 3);
    vtkSMPropertyHelper(view, "CameraParallelScale").Set(halfHeight);
    vtkSMPropertyHelper(view, "CenterOfRotation").Set(middle.GetData(), 3);
    view->UpdateVTKObjects();
}
} // namespace mrcm
