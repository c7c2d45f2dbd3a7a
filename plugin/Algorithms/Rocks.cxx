#include "Rocks.h"

#include "Shapes.h"

#include <vtkAlgorithm.h>
#include <vtkCellData.h>
#include <vtkPointData.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>

namespace mrcm
{
namespace
{
// From the `cells` of an array to the core's, with zeros where a rank has no array. Null if none has.
Doubles ToHeldCells(const Doubles &array, const mrcm_box &cells, const mrcm_layout *layout, const Ranks &ranks)
{
    if (!Ranks::AreSeveral())
        return array;
    const bool has = array && CellCount(cells) > 0;
    int components = has ? array->GetNumberOfComponents() : 0;
    if (!ranks.Share(has, components))
        return nullptr;
    if (has && components != array->GetNumberOfComponents())
        throw Failure("Input: an array's number of components differs between the ranks");
    mrcm_box held{};
    mrcm_layout_get_boxes(layout, nullptr, &held);
    const auto result = Zeros(CellCount(held), components);
    const mrcm_box given = has ? cells : mrcm_box{};
    Call(mrcm_ranks_move, ranks.Checked(), &given, Values(array), &held, result->GetPointer(0), components);
    return CellCount(held) > 0 ? result : nullptr;
}

Doubles HeldValues(const Input &input, const ArrayChoices &choices, const std::string &role, const mrcm_layout *layout)
{
    if (input.Kind == Form::Mesh)
        return ToHeldCells(Shape(input).Chosen(choices, role), input.Whole.Box(), layout, input.All);
    const auto own = CellCount(input.Cells) > 0 ? CellValues(input.Data, choices, role) : nullptr;
    return ToHeldCells(own, input.Cells, layout, input.All);
}

// No rank holds more of an image than its own part.
Rock RockOfImage(const Input &input, const ArrayChoices &choices, mrcm_layout *layout)
{
    const auto hidden = ToHeldCells(HiddenCells(input.Data), input.Cells, layout, input.All);
    const auto permeability = HeldValues(input, choices, "Permeability", layout);
    const auto porosity = HeldValues(input, choices, "Porosity", layout);
    if (!mrcm_layout_get_boxes(layout, nullptr, nullptr))
        return nullptr;
    if (!permeability)
        throw Failure("Input: its pieces have no cells");
    Rock rock = Create<Rock>(mrcm_rock_create_part, layout);
    if (hidden) {
        std::vector<unsigned char> active(hidden->GetNumberOfTuples());
        std::transform(Values(hidden), Values(hidden) + active.size(), active.begin(), std::logical_not<>());
        Call(mrcm_rock_set_active, rock.get(), active.data());
    }
    Call(mrcm_rock_set_permeability, rock.get(), Values(permeability), permeability->GetNumberOfComponents());
    if (porosity)
        Call(mrcm_rock_set_porosity, rock.get(), Values(porosity));
    return rock;
}

// By default, ParaView's Transform turns and stretches every array of three components.
void CheckNotTurned(vtkAlgorithm *filter, const ArrayChoices &choices)
{
    const auto permeabilityAt = [&](vtkInformation *port) {
        vtkDataSet *data = vtkDataSet::GetData(port);
        const std::string name = choices.count("Permeability") ? choices.at("Permeability").Name : "Permeability";
        vtkDataArray *array = data ? data->GetCellData()->GetArray(name.c_str()) : nullptr;
        array = array || !data ? array : data->GetPointData()->GetArray(name.c_str());
        return array && array->GetNumberOfComponents() == 3 ? AsDoubles(array) : nullptr;
    };
    const Ports ports = PortsAbove(filter);
    for (size_t index = 0; index + 1 < ports.size(); index++) {
        filter = filter->GetInputAlgorithm();
        if (!filter->IsA("vtkTransformFilter"))
            continue;
        const auto after = permeabilityAt(ports[index]), before = permeabilityAt(ports[index + 1]);
        const auto isKept = [](double a, double b) { return !(std::abs(a - b) > 1e-6 * std::abs(b)); };
        if (after && before &&
            !std::equal(Values(after), Values(after) + after->GetNumberOfValues(), Values(before), isKept))
            throw Failure("Input: Transform has changed Kx, Ky and Kz as if they were a vector; switch its Transform "
                          "All Input Vectors off");
    }
}

bool SameValues(const double *a, const double *b, size_t count)
{
    return a && b ? std::equal(a, a + count, b) : a == b;
}

bool SameConnections(const mrcm_rock *a, const mrcm_rock *b)
{
    int count = 0, otherCount = 0;
    const mrcm_connection *first = mrcm_rock_connections(a, &count), *second = mrcm_rock_connections(b, &otherCount);
    return std::equal(first, first + count, second, second + otherCount, [](const auto &one, const auto &other) {
        return std::equal(one.cell, one.cell + 2, other.cell) &&
               SameValues(one.half_transmissibility, other.half_transmissibility, 2);
    });
}
} // namespace

SharedRock RockOf(const Input &input, const ArrayChoices &choices, const mrcm_options *options, bool spreads,
                  const mrcm_monitor *monitor)
{
    SharedRock rock;
    const Grid &grid = input.Whole;
    const mrcm_options *plan = spreads ? options : nullptr;
    if (input.Kind == Form::Image) {
        rock.Plan = Create<Layout>(mrcm_layout_create, input.All.Checked(), grid.Cells, grid.Spacing, grid.Origin, plan,
                                   monitor);
        rock.Part = RockOfImage(input, choices, rock.Plan.get());
        return rock;
    }
    CheckNotTurned(input.Filter, choices);
    double porosity = 0;
    Call(mrcm_options_get_numbers, options, "Porosity", &porosity, 1);
    Rock whole = Shape(input).Filled(choices, porosity, monitor);
    mrcm_ranks *ranks = input.All.Checked();
    rock.Part = CreatePart<Rock>(rock.Plan, mrcm_rock_hand_out, ranks, whole.release(), plan, monitor);
    return rock;
}

void TakeCellArrays(const Input &input, const mrcm_layout *layout, mrcm_rock *rock)
{
    for (int index = 0; index < MRCM_ROCK_ARRAYS; index++) {
        const auto which = mrcm_rock_array(index);
        const auto values = HeldValues(input, {}, mrcm_rock_array_name(which), layout);
        if (rock)
            Call(mrcm_rock_set_array, rock, which, Values(values));
    }
}

Doubles SaturationOf(const Input &input, const ArrayChoices &choices, const mrcm_layout *layout)
{
    return HeldValues(input, choices, "Saturation", layout);
}

// The connections come first: with others, the parts may differ in size.
bool SameRock(const mrcm_rock *a, const mrcm_rock *b)
{
    if (!a || !b)
        return a == b;
    int cells[3], components = 0, otherComponents = 0;
    mrcm_rock_get_grid(a, cells, nullptr, nullptr);
    const size_t count = size_t(cells[0]) * cells[1] * cells[2];
    const double *permeability = mrcm_rock_permeability(a, &components);
    const double *otherPermeability = mrcm_rock_permeability(b, &otherComponents);
    if (!SameConnections(a, b) || components != otherComponents ||
        !SameValues(permeability, otherPermeability, count * components))
        return false;
    for (int cell = 0; cell < int(count); cell++)
        if (mrcm_rock_is_active(a, cell) != mrcm_rock_is_active(b, cell))
            return false;
    for (int array = 0; array <= MRCM_GEOMETRY_CORNERS; array++) {
        const double *values = mrcm_rock_geometry(a, mrcm_geometry(array), &components);
        if (!SameValues(values, mrcm_rock_geometry(b, mrcm_geometry(array), nullptr), count * components))
            return false;
    }
    return SameValues(mrcm_rock_porosity(a), mrcm_rock_porosity(b), count) &&
           std::strcmp(mrcm_rock_units(a), mrcm_rock_units(b)) == 0;
}
} // namespace mrcm
