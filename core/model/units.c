#include "model/units.h"

/* From the SI values of a system's units. All use the millidarcy and the centipoise. */
static mrcm_units units_from_si(double length, double pressure, double time, double density, double volume)
{
    const double millidarcy = 1e-10 / 101325.0, centipoise = 1e-3;
    return (mrcm_units){.darcy = millidarcy * length * pressure / centipoise * time / volume,
                        .weight = density * length * length / pressure,
                        .volume = length * length * length / volume,
                        .metres = length,
                        .pascals = pressure,
                        .seconds = time,
                        .kilograms_per_cubic_metre = density};
}

mrcm_units mrcm_units_of(mrcm_unit_system system)
{
    const double foot = 0.3048, inch = 0.0254, pound = 0.45359237, day = 86400.0;
    const double psi = pound * 9.80665 / (inch * inch), barrel = 42 * 231 * inch * inch * inch;
    if (system == MRCM_UNITS_METRIC)
        return units_from_si(1.0, 1e5, day, 1.0, 1.0);
    if (system == MRCM_UNITS_FIELD)
        return units_from_si(foot, psi, day, pound / (foot * foot * foot), barrel);
    if (system == MRCM_UNITS_LAB)
        return units_from_si(0.01, 101325.0, 3600.0, 1000.0, 0.01 * 0.01 * 0.01);
    return (mrcm_units){1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0};
}
