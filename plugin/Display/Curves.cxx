#include "Curves.h"

#include "Proxies.h"

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <iomanip>
#include <sstream>

namespace mrcm
{
namespace
{
// As they end a title.
struct UnitNames {
    std::string Time, Volume, Rate, Pressure;
};

UnitNames NamesOfUnits(const std::string &units)
{
    if (units == "Metric")
        return {" (days)", " (m³)", " (m³/day)", " (bar)"};
    if (units == "Field")
        return {" (days)", " (bbl)", " (bbl/day)", " (psi)"};
    if (units == "Lab")
        return {" (hours)", " (cm³)", " (cm³/hour)", " (atm)"};
    return {};
}

// New Year's days, few enough to read. Empty if the run passes fewer than two.
std::vector<std::string> YearsOf(const std::string &startDate, double days)
{
    constexpr double Day = 86400, Year = 365.25, MostLabels = 6;
    std::tm date{};
    if (!(std::istringstream(startDate) >> std::get_time(&date, "%Y-%m-%d")) || !(days < 1e4 * Year))
        return {};
    const std::time_t start = timegm(&date);
    const int stride = 1 + int(days / Year / MostLabels);
    std::vector<std::string> years;
    for (int year = date.tm_year + (date.tm_yday > 0);; year += stride) {
        std::tm first{};
        first.tm_year = year;
        first.tm_mday = 1;
        const double day = std::difftime(timegm(&first), start) / Day;
        if (day > days)
            return years.size() >= 4 ? years : std::vector<std::string>();
        years.insert(years.end(), {std::to_string(long(day)), std::to_string(1900 + year)});
    }
}

void LabelTime(const std::string &settings, const UnitNames &units, Chart &chart)
{
    const std::string startDate = SettingIn(settings, "StartDate");
    if (SettingIn(settings, "TimeUnit") == "PVI") {
        chart.Bottom = "Pore volumes injected";
        return;
    }
    double end = 0;
    std::istringstream(SettingIn(settings, "EndTime")) >> end;
    if (units.Time == " (days)")
        chart.Years = YearsOf(startDate, end);
    chart.Bottom =
        !chart.Years.empty() ? "Year" : (startDate.empty() ? "Time" : "Time since " + startDate) + units.Time;
}

// In the colours of the trade: green for oil, and blue for water.
Curve Oil(const std::string &column, const std::string &label)
{
    return {column, label, {"0.1", "0.55", "0.2"}, false};
}

Curve Water(const std::string &column, const std::string &label)
{
    return {column, label, {"0.1", "0.35", "0.85"}, false};
}

Curve Other(const std::string &column, const std::string &label, bool isOnRight)
{
    return {column, label, {"0.85", "0.45", "0.1"}, isOnRight};
}
} // namespace

bool IsWell(const std::string &choice)
{
    return std::find(FieldChoices.begin(), FieldChoices.end(), choice) == FieldChoices.end();
}

Chart ChartOf(const std::string &choice, bool ofPressure, const std::string &settings)
{
    const UnitNames units = NamesOfUnits(SettingIn(settings, "Units"));
    const std::string column = IsWell(choice) ? choice + ":" : "", name = IsWell(choice) ? choice + " " : "Field ";
    Chart chart;
    if (ofPressure) {
        chart.Curves = {IsWell(choice) ? Other(column + "BHP", name + "bottom-hole pressure", false)
                                       : Other("AveragePressure", "Average pressure", false)};
        chart.LegendPlace = "TopRight";
        chart.Left = "Pressure" + units.Pressure;
    } else if (choice == "Field recovery") {
        chart.Curves = {Oil("Recovery", "Oil recovery"), Water("WaterCut", "Water cut")};
        chart.Left = "Recovery and water cut (fraction)";
    } else if (choice == "Field totals") {
        chart.Curves = {Oil("OilProduced", "Oil produced"), Water("WaterProduced", "Water produced"),
                        Other("WaterInjected", "Water injected", false)};
        chart.Left = "Volume" + units.Volume;
    } else {
        chart.Curves = {Oil(column + "OilRate", name + "oil rate"), Water(column + "WaterRate", name + "water rate"),
                        Other(column + "WaterCut", name + "water cut", true)};
        chart.Left = "Production rate" + units.Rate;
        chart.LegendPlace = "Top";
        chart.Right = "Water cut (fraction)";
    }
    LabelTime(settings, units, chart);
    return chart;
}
} // namespace mrcm
