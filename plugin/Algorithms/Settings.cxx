#include "Settings.h"

#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkStringArray.h>

#include <algorithm>
#include <vector>

namespace mrcm
{
namespace
{
constexpr const char *SettingsName = "MRCMSettings", *StampName = "MRCMStamp", *FileOriginName = "MRCMFileOrigin";

enum StampPlace { CellsAt = 0, SpacingAt = 3, OriginAt = 6, WellOriginAt = 9, TimeAt = 12, StampSize };

vtkAbstractArray *FieldArray(vtkDataObject *data, const char *name)
{
    return data && data->GetFieldData() ? data->GetFieldData()->GetAbstractArray(name) : nullptr;
}

template <size_t Size>
void AttachNumbers(const char *name, const std::array<double, Size> &numbers, vtkImageData *image)
{
    vtkNew<vtkDoubleArray> array;
    array->SetName(name);
    array->SetNumberOfComponents(Size);
    array->InsertNextTuple(numbers.data());
    image->GetFieldData()->AddArray(array);
}

template <size_t Size> std::optional<std::array<double, Size>> NumbersOf(vtkDataObject *data, const char *name)
{
    auto *array = vtkDataArray::SafeDownCast(FieldArray(data, name));
    if (!array || array->GetNumberOfComponents() != Size || array->GetNumberOfTuples() == 0)
        return std::nullopt;
    std::array<double, Size> numbers{};
    array->GetTuple(0, numbers.data());
    return numbers;
}
} // namespace

std::string FormatSettings(const mrcm_options *options, int groups)
{
    return Create<Text>(mrcm_options_format, options, groups).get();
}

void AttachSettings(const std::string &text, vtkImageData *image)
{
    vtkNew<vtkStringArray> settings;
    settings->SetName(SettingsName);
    settings->InsertNextValue(text);
    image->GetFieldData()->AddArray(settings);
}

void AttachStamp(const Stamp &stamp, vtkImageData *image)
{
    std::array<double, StampSize> numbers{};
    std::copy_n(stamp.Whole.Cells, 3, &numbers[CellsAt]);
    std::copy_n(stamp.Whole.Spacing, 3, &numbers[SpacingAt]);
    std::copy_n(stamp.Whole.Origin, 3, &numbers[OriginAt]);
    std::copy_n(stamp.WellOrigin.data(), 3, &numbers[WellOriginAt]);
    numbers[TimeAt] = stamp.Time;
    AttachNumbers(StampName, numbers, image);
}

void AttachFileOrigin(const mrcm_layout *layout, vtkImageData *image)
{
    Point origin{};
    std::copy_n(GridOf(layout).Origin, 3, origin.data());
    if (origin != Point{})
        AttachNumbers(FileOriginName, origin, image);
}

std::string SettingsOf(vtkDataObject *data)
{
    auto *settings = vtkStringArray::SafeDownCast(FieldArray(data, SettingsName));
    return settings && settings->GetNumberOfValues() > 0 ? std::string(settings->GetValue(0)) : "";
}

std::optional<Stamp> StampOf(vtkDataObject *data)
{
    const auto numbers = NumbersOf<StampSize>(data, StampName);
    if (!numbers)
        return std::nullopt;
    Stamp stamp{};
    for (int axis = 0; axis < 3; axis++) {
        const double cells = (*numbers)[CellsAt + axis];
        stamp.Whole.Cells[axis] = cells >= 1 && cells <= VTK_INT_MAX ? int(cells) : 0;
        stamp.Whole.Spacing[axis] = (*numbers)[SpacingAt + axis];
        stamp.Whole.Origin[axis] = (*numbers)[OriginAt + axis];
        stamp.WellOrigin[axis] = (*numbers)[WellOriginAt + axis];
    }
    stamp.Time = (*numbers)[TimeAt];
    return stamp;
}

std::optional<Point> FileOriginOf(vtkDataObject *data)
{
    return NumbersOf<3>(data, FileOriginName);
}

std::optional<double> SavedTimeOf(vtkDataObject *data)
{
    const auto time = NumbersOf<1>(data, "TimeValue");
    return time ? std::optional(time->front()) : std::nullopt;
}
} // namespace mrcm
