// The sets of curves that a chart of the history offers, and how each is drawn.
#ifndef MRCM_PLUGIN_CURVES_H
#define MRCM_PLUGIN_CURVES_H

#include <string>
#include <vector>

namespace mrcm
{
struct Curve {
    std::string Column, Label;
    const char *Color[3];
    bool IsOnRight;
};

struct Chart {
    std::vector<Curve> Curves;
    std::string Left, Right, Bottom;     // the axes' titles
    const char *LegendPlace = "TopLeft"; // where the curves seldom are
    std::vector<std::string> Years;      // each one's time, and then its label; empty unless the run has dates
};

// The first choices. The others are the wells' names.
inline const std::vector<std::string> FieldChoices = {"Field recovery", "Field rates", "Field totals"};

bool IsWell(const std::string &choice);

// `settings` are the run's MRCMSettings, and may be empty.
Chart ChartOf(const std::string &choice, bool ofPressure, const std::string &settings);
} // namespace mrcm

#endif
