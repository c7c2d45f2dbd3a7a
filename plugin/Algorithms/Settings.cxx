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

constexpr const char *GridName = "MRCMGrid", *ConnectionsName = "MRCMConnections", *UnitsName = "MRCMUnits";

// A stamp and a network both start with their grid.
enum GridPlace { CellsAt = 0, SpacingAt = 3, OriginAt = 6, GridSize = 9 };
enum StampPlace { WellOriginAt = GridSize, TimeAt = WellOriginAt + 3, StampSize };
enum NetworkPlace { ConnectionCountAt = GridSize, NetworkSize };

template <size_t Size> std::array<double, Size> StartWith(const Grid &grid)
{
    std::array<double, Size> numbers{};
    std::copy_n(grid.Cells, 3, &numbers[CellsAt]);
    std::copy_n(grid.Spacing, 3, &numbers[SpacingAt]);
    std::copy_n(grid.Origin, 3, &numbers[OriginAt]);
    return numbers;
}

Grid GridAtStart(const double *numbers)
{
    Grid grid{};
    for (int axis = 0; axis < 3; axis++) {
        const double cells = numbers[CellsAt + axis];
        grid.Cells[axis] = cells >= 1 && cells <= VTK_INT_MAX ? int(cells) : 0;
        grid.Spacing[axis] = numbers[SpacingAt + axis];
        grid.Origin[axis] = numbers[OriginAt + axis];
    }
    return grid;
}

vtkAbstractArray *FieldArray(vtkDataObject *data, const char *name)
{
    return data && data->GetFieldData() ? data->GetFieldData()->GetAbstractArray(name) : nullptr;
}

template <size_t Size> void AttachNumbers(const char *name, const std::array<double, Size> &numbers, vtkDataSet *data)
{
    vtkNew<vtkDoubleArray> array;
    array->SetName(name);
    array->SetNumberOfComponents(Size);
    array->InsertNextTuple(numbers.data());
    data->GetFieldData()->AddArray(array);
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

void AttachText(const char *name, const std::string &text, vtkDataSet *data)
{
    vtkNew<vtkStringArray> array;
    array->SetName(name);
    array->InsertNextValue(text);
    data->GetFieldData()->AddArray(array);
}

std::string TextOf(vtkDataObject *data, const char *name)
{
    auto *array = vtkStringArray::SafeDownCast(FieldArray(data, name));
    return array && array->GetNumberOfValues() > 0 ? std::string(array->GetValue(0)) : "";
}
} // namespace

std::string FormatSettings(const mrcm_options *options, int groups)
{
    return Create<Text>(mrcm_options_format, options, groups).get();
}

void AttachSettings(const std::string &text, vtkDataSet *data)
{
    AttachText(SettingsName, text, data);
}

void AttachStamp(const Stamp &stamp, vtkDataSet *data)
{
    auto numbers = StartWith<StampSize>(stamp.Whole);
    std::copy_n(stamp.WellOrigin.data(), 3, &numbers[WellOriginAt]);
    numbers[TimeAt] = stamp.Time;
    AttachNumbers(StampName, numbers, data);
}

void AttachFileOrigin(const mrcm_layout *layout, vtkDataSet *data)
{
    Point origin{};
    std::copy_n(GridOf(layout).Origin, 3, origin.data());
    if (origin != Point{})
        AttachNumbers(FileOriginName, origin, data);
}

void AttachUnits(const mrcm_rock *rock, vtkDataSet *data)
{
    if (*mrcm_rock_units(rock))
        AttachText(UnitsName, mrcm_rock_units(rock), data);
}

// A result file may outlive the table file that it names.
void AttachEndPoints(const mrcm_options *options, vtkDataSet *data)
{
    std::array<double, 2> range{};
    if (mrcm_curves_range(options, range.data(), nullptr) == MRCM_OK)
        AttachNumbers("MRCMEndPoints", range, data);
}

void AttachDate(const mrcm_options *options, double time, vtkDataSet *data)
{
    char date[MRCM_DATE_SIZE];
    data->GetFieldData()->RemoveArray("Date"); // of an earlier run that is the input
    if (mrcm_date_at(options, time, date))
        AttachText("Date", date, data);
}

void AttachNetwork(const mrcm_rock *rock, const mrcm_layout *layout, vtkDataSet *data)
{
    int count = 0;
    const mrcm_connection *connections = mrcm_rock_connections(rock, &count);
    auto numbers = StartWith<NetworkSize>(GridOf(layout));
    numbers[ConnectionCountAt] = count;
    AttachNumbers(GridName, numbers, data);
    AttachUnits(rock, data);
    vtkNew<vtkDoubleArray> list;
    list->SetName(ConnectionsName);
    list->SetNumberOfComponents(4);
    for (const mrcm_connection *one = connections; one < connections + count; one++)
        list->InsertNextTuple4(double(one->cell[0]), double(one->cell[1]), one->half_transmissibility[0],
                               one->half_transmissibility[1]);
    if (count > 0)
        data->GetFieldData()->AddArray(list);
}

std::string SettingsOf(vtkDataObject *data)
{
    return TextOf(data, SettingsName);
}

std::optional<Network> NetworkOf(vtkDataObject *data)
{
    const auto numbers = NumbersOf<NetworkSize>(data, GridName);
    auto *list = vtkDataArray::SafeDownCast(FieldArray(data, ConnectionsName));
    const vtkIdType count = list && list->GetNumberOfComponents() == 4 ? list->GetNumberOfTuples() : 0;
    if (!numbers || (*numbers)[ConnectionCountAt] != double(count))
        return std::nullopt;
    return Network{GridAtStart(numbers->data()), TextOf(data, UnitsName), count > 0 ? list : nullptr};
}

std::vector<mrcm_connection> Network::List() const
{
    const auto cell = [](double number) { return number >= 0 && number < 1e18 ? static_cast<long long>(number) : -1; };
    std::vector<mrcm_connection> list;
    for (vtkIdType index = 0; Connections && index < Connections->GetNumberOfTuples(); index++) {
        double row[4];
        Connections->GetTuple(index, row);
        list.push_back({{cell(row[0]), cell(row[1])}, {row[2], row[3]}});
    }
    return list;
}

std::optional<Stamp> StampOf(vtkDataObject *data)
{
    const auto numbers = NumbersOf<StampSize>(data, StampName);
    if (!numbers)
        return std::nullopt;
    Stamp stamp = {GridAtStart(numbers->data()), {}, (*numbers)[TimeAt]};
    std::copy_n(&(*numbers)[WellOriginAt], 3, stamp.WellOrigin.data());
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
