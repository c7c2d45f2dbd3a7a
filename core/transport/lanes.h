/* One cell's equation, solved for several independent cells at once. Loops over the lanes are free of branches, so that
 * they vectorise, and no lane's result depends on the others. */
#ifndef MRCM_TRANSPORT_LANES_H
#define MRCM_TRANSPORT_LANES_H

#include "base/vectors.h"
#include "model/fluid/fluid.h"

#include <float.h>
#include <math.h>

enum { MRCM_CELL_LANES = 8 };

/* Less water than this is dropped, since its powers would be denormal numbers, which are slow. */
#define MRCM_TRACE 1e-30

#define MRCM_FOR_LANES(lane) _Pragma("omp simd") for (int lane = 0; lane < MRCM_CELL_LANES; lane++) // NOLINT

/* For what must be compiled into each version of a MRCM_VECTORISED function. */
#define MRCM_KERNEL static inline __attribute__((always_inline))

typedef struct mrcm_range {
    double least, most;
} mrcm_range;

/* A phase cannot be drawn below its residual saturation, though it may start there. */
MRCM_KERNEL mrcm_range mrcm_reachable(const mrcm_fluid *fluid, double before)
{
    const double lowest = fluid->lowest, highest = fluid->highest;
    return (mrcm_range){before < lowest ? before : lowest, before > highest ? before : highest};
}

/* The share of `part` in the sum of two mobilities; zero if both vanish. */
MRCM_KERNEL double mrcm_share(double part, double other)
{
    return part / (part + other + 1e-200);
}

MRCM_KERNEL double mrcm_fraction_slope(mrcm_mobility mobility)
{
    const double per_total = 1.0 / (mobility.water + mobility.oil);
    return (mobility.water_slope * mobility.oil - mobility.water * mobility.oil_slope) * per_total * per_total;
}

/* The water that buoyancy takes out of a cell through one face, and its slope in the cell's saturation. */
typedef struct mrcm_sinking {
    double rate, slope;
} mrcm_sinking;

/* If `sinks` is positive, the cell's water trades places with the neighbour's oil, whose mobility is `facing`; if it is
 * negative, its oil with the neighbour's water. */
MRCM_KERNEL mrcm_sinking mrcm_sink(double sinks, mrcm_mobility own, double facing)
{
    const double leaving = sinks > 0.0 ? own.water : own.oil, slope = sinks > 0.0 ? own.water_slope : own.oil_slope;
    const double share = mrcm_share(facing, leaving);
    return (mrcm_sinking){sinks * share * leaving, sinks * share * share * slope};
}

/* Arrays, an entry a cell. */
typedef struct mrcm_mobilities {
    double *water, *oil, *water_slope, *oil_slope;
} mrcm_mobilities;

MRCM_KERNEL mrcm_mobility mrcm_mobility_at(mrcm_mobilities all, int index)
{
    return (mrcm_mobility){all.water[index], all.oil[index], all.water_slope[index], all.oil_slope[index]};
}

MRCM_KERNEL void mrcm_set_mobility(mrcm_mobilities all, int index, mrcm_mobility mobility)
{
    all.water[index] = mobility.water;
    all.oil[index] = mobility.oil;
    all.water_slope[index] = mobility.water_slope;
    all.oil_slope[index] = mobility.oil_slope;
}

/* For the lanes from `first` in both `saturation` and `all`. */
MRCM_KERNEL void mrcm_find_mobilities(const mrcm_fluid *fluid, const double *saturation, mrcm_mobilities all, int first)
{
    if (fluid->kind == MRCM_FLUID_QUADRATIC)
        for (int lane = 0; lane < MRCM_CELL_LANES; lane++)
            mrcm_set_mobility(all, first + lane, mrcm_fluid_quadratic(fluid, saturation[first + lane]));
    else
        for (int lane = 0; lane < MRCM_CELL_LANES; lane++)
            mrcm_set_mobility(all, first + lane, mrcm_fluid_mobility(fluid, saturation[first + lane]));
}

/* Newton's method on a rising function needs a guard: a bracket that closes in on the root. */
MRCM_KERNEL mrcm_range mrcm_narrow(mrcm_range bracket, double saturation, double residual)
{
    return (mrcm_range){residual < 0.0 ? saturation : bracket.least, residual > 0.0 ? saturation : bracket.most};
}

/* The next point to try: `newton` unless it leaves the bracket, or many tries suggest that it hops between kinks. */
MRCM_KERNEL double mrcm_guard(mrcm_range bracket, double newton, int iteration)
{
    const double least = iteration < 12 || iteration % 2 ? bracket.least : INFINITY;
    return (newton > least) & (newton < bracket.most) ? newton : 0.5 * (bracket.least + bracket.most);
}

#endif
