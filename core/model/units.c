#include "model/units.h"

/* From the SI values of a system's units. Both systems use the millidarcy, the centipoise and the day. */
static mrcm_units units_from_si(double length, double pressure, double density, double volume)
{
    const double millidarcy = 1e-10 / 101325.0, centipoise = 1e-3, day = 86400.0;
    return (mrcm_units){.darcy = millidarcy * length * pressure / centipoise * day / volume,
                        .weight = density * length * length / pressure,
                        .volume = length * length * length / volume};
}

mrcm_units mrcm_units_of(mrcm_unit_system system)
{
    const double foot = 0.3048, inch = 0.0254, pound = 0.45359237;
    const double psi = pound * 9.80665 / (inch * inch), barrel = 42 * 231 * inch * inch * inch;
    if (system == MRCM_UNITS_METRIC)
        return units_from_si(1.0, 1e5, 1.0, 1.0);
    if (system == MRCM_UNITS_FIELD)
        return units_from_si(foot, psi, pound / (foot * foot * foot), barrel);
    return (mrcm_units){1.0, 1.0, 1.0};
}
