#include "model/wells/friction.h"

#include <math.h>

/* Reynolds numbers, between which the friction factor is interpolated. */
static const double LAMINAR = 2000.0, TURBULENT = 4000.0;

/* Haaland's formula, for Fanning's factor. */
static double turbulent_factor(double reynolds, double relative_roughness)
{
    const double root = -3.6 * log10(6.9 / reynolds + pow(relative_roughness / 3.7, 10.0 / 9.0));
    return 1.0 / (root * root);
}

static double friction_factor(double reynolds, double relative_roughness)
{
    if (reynolds <= LAMINAR)
        return 16.0 / reynolds;
    const double turbulence = fmin((reynolds - LAMINAR) / (TURBULENT - LAMINAR), 1.0);
    return (1.0 - turbulence) * 16.0 / LAMINAR +
           turbulence * turbulent_factor(fmax(reynolds, TURBULENT), relative_roughness);
}

/* In m/s. */
static double speed_of(const mrcm_segment_flow *flow, double diameter, const mrcm_units *units)
{
    return flow->volume / (units->volume * 0.25 * M_PI * diameter * diameter) * units->metres / units->seconds;
}

/* The density times the speed squared, as a pressure with the sign of the flow. */
static double momentum_flux(const mrcm_segment_flow *flow, double diameter, const mrcm_units *units)
{
    const double speed = speed_of(flow, diameter, units);
    const double density = fabs(flow->mass / flow->volume) * units->kilograms_per_cubic_metre;
    return flow->volume != 0.0 ? density * speed * fabs(speed) / units->pascals : 0.0;
}

static double friction_in(const mrcm_segment *segment, const mrcm_segment_flow *flow, const mrcm_units *units)
{
    const double pascal_seconds = units->pascals == 1.0 ? 1.0 : 1e-3; /* all but consistent units have cP */
    const double reynolds = fabs(flow->mass / flow->viscous * speed_of(flow, segment->diameter, units)) *
                            units->kilograms_per_cubic_metre * segment->diameter * units->metres / pascal_seconds;
    if (!(reynolds > 1e-100 && isfinite(reynolds)))
        return 0.0;
    return 2.0 * friction_factor(reynolds, segment->roughness / segment->diameter) * segment->length /
           segment->diameter * momentum_flux(flow, segment->diameter, units);
}

/* A segment comes after its outlet. */
void mrcm_find_losses(const mrcm_well *well, const mrcm_units *units, mrcm_segment_flow *flow)
{
    for (int index = well->segment_count - 1; index >= 0; index--) {
        const mrcm_segment *segment = &well->segments[index];
        mrcm_segment_flow *own = &flow[index];
        own->loss +=
            friction_in(segment, own, units) + segment->accelerates * momentum_flux(own, segment->diameter, units);
        if (segment->outlet < 0)
            continue;
        const mrcm_segment *outlet = &well->segments[segment->outlet];
        flow[segment->outlet].volume += own->volume;
        flow[segment->outlet].mass += own->mass;
        flow[segment->outlet].viscous += own->viscous;
        flow[segment->outlet].loss -=
            outlet->accelerates * momentum_flux(own, fmax(segment->diameter, outlet->diameter), units);
    }
    for (int index = 0; index < well->segment_count; index++)
        flow[index].loss += well->segments[index].outlet < 0 ? 0.0 : flow[well->segments[index].outlet].loss;
}
