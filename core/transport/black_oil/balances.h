/* Each cell's balance of water in a black-oil model. The unknown is z, the water's share of the cell's standard volume
 * m. The fluxes fix how m changes, so oil balances where water does. The residual is a rate:
 *
 *     (m z - m_before z_before) / step + water out - water in
 *
 * It rises with the cell's own z and falls with its neighbours'. */
#ifndef MRCM_TRANSPORT_BLACK_OIL_BALANCES_H
#define MRCM_TRANSPORT_BLACK_OIL_BALANCES_H

#include "model/fluid/curves.h"
#include "transport/cargo.h"
#include "transport/lanes.h"

/* Some of a cell's passages to other cells: its faces come first, and then its connections. A spare lane leads back to
 * the cell, and carries nothing. */
typedef struct mrcm_fan {
    double outflow[MRCM_CELL_LANES], transmissibility[MRCM_CELL_LANES];
    double sinking[MRCM_CELL_LANES]; /* the transmissibility times the weight by which water leads oil */
    int neighbour[MRCM_CELL_LANES];
} mrcm_fan;

/* What a cell's neighbours see of it. */
typedef struct mrcm_aspect {
    double water, oil; /* mobilities */
    double fraction, capillary_pressure;
} mrcm_aspect;

typedef struct mrcm_cell_balance {
    double share;      /* the z at which the fluxes are taken */
    mrcm_aspect slope; /* by that */

    /* Under the present load. */
    double ratio; /* of the oil's packing to the water's */
    double fluidity[MRCM_PHASES];
    mrcm_range mobile;  /* the z between which both phases move */
    double outflow;     /* gross */
    double net_outflow; /* at which m falls */
    double drawn;       /* the part of the outflow that leaves through openings */
    double influx;      /* of water from aquifers */
    double supply;      /* of water through openings */

    /* In the present step. The residual's first term is storage * (share - rest). */
    double storage, rest;
    double per_step;       /* m at its end, over its length */
    double amount, before; /* m and z at its start */
    double reach;          /* z at its end is before + reach * (share - before): see weighting.h */
    mrcm_range range;      /* of that z */
} mrcm_cell_balance;

/* The steepest front that water makes in a cell full of oil. */
typedef struct mrcm_front_speed {
    float share, speed; /* z behind it, and the water's fraction over the jump of z */
    float steepest;     /* the fraction's greatest slope */
} mrcm_front_speed;

/* Arrays are by cell. An active cell has fans if it is owned, or has passages to cells that are. */
typedef struct mrcm_balances {
    const mrcm_model *model;
    int threads;
    int *first_fan, most_fans; /* a cell's run from first_fan[cell] to first_fan[cell + 1] */
    mrcm_fan *fans;
    mrcm_cell_balance *cell;
    mrcm_aspect *aspect;
    mrcm_front_speed *front;
} mrcm_balances;

mrcm_status mrcm_balances_init(mrcm_balances *balances, const mrcm_model *model, int threads, mrcm_arena *arena,
                               mrcm_error *error);

/* Sets all but the supply, and what belongs to a step. */
void mrcm_balances_load(mrcm_balances *balances, const mrcm_fluxes *fluxes, const mrcm_cargo *cargo);

/* Collective. The longest explicit step in which the loaded flow keeps saturations in order, in all but tiny cells. */
mrcm_status mrcm_balances_stable_step(const mrcm_balances *balances, double tiny_volume, double *step,
                                      mrcm_error *error);

static inline double mrcm_share_of_saturation(double ratio, double saturation)
{
    return saturation / (saturation + ratio * (1.0 - saturation));
}

static inline double mrcm_saturation_of_share(double ratio, double share)
{
    return ratio * share / (ratio * share + (1.0 - share));
}

MRCM_KERNEL void mrcm_set_share(const mrcm_balances *balances, int cell, double share)
{
    mrcm_cell_balance *own = &balances->cell[cell];
    const double per_volume = 1.0 / (own->ratio * share + (1.0 - share)), rise = own->ratio * per_volume * per_volume;
    const mrcm_curve_point point = mrcm_curves_at(&balances->model->curves, cell, own->ratio * share * per_volume);
    const double *fluidity = own->fluidity;
    const mrcm_mobility mobility = {
        fluidity[MRCM_WATER] * point.kr[MRCM_WATER], fluidity[MRCM_OIL] * point.kr[MRCM_OIL],
        fluidity[MRCM_WATER] * point.kr_slope[MRCM_WATER] * rise, fluidity[MRCM_OIL] * point.kr_slope[MRCM_OIL] * rise};
    own->share = share;
    own->slope =
        (mrcm_aspect){mobility.water_slope, mobility.oil_slope, mrcm_fraction_slope(mobility), point.pc_slope * rise};
    balances->aspect[cell] =
        (mrcm_aspect){mobility.water, mobility.oil, mobility.water / (mobility.water + mobility.oil), point.pc};
}

/* The water that leaves through each of a fan's passages, and its slope in the cell's own z. */
typedef struct mrcm_fan_flow {
    double rate[MRCM_CELL_LANES], slope[MRCM_CELL_LANES];
} mrcm_fan_flow;

typedef struct mrcm_beyond {
    double water[MRCM_CELL_LANES], oil[MRCM_CELL_LANES], fraction[MRCM_CELL_LANES], pull[MRCM_CELL_LANES];
} mrcm_beyond;

/* The total flux tells which way each phase goes (Brenier and Jaffre). */
MRCM_KERNEL void mrcm_cross_by_potential(const mrcm_fan *fan, mrcm_aspect own, mrcm_aspect slope,
                                         const mrcm_beyond *other, mrcm_fan_flow *restrict flow)
{
    MRCM_FOR_LANES (lane) {
        const double total = fan->outflow[lane], pull = other->pull[lane];
        const double far_water = other->water[lane], far_oil = other->oil[lane];
        const bool water_leaves = total + pull * (pull > 0.0 ? far_oil : own.oil) > 0.0;
        const bool oil_leaves = total - pull * (pull > 0.0 ? own.water : far_water) > 0.0;
        const double water = water_leaves ? own.water : far_water, oil = oil_leaves ? own.oil : far_oil;
        const double per_total = 1.0 / (water + oil + 1e-200), wet = water * per_total, dry = oil * per_total;
        const double by_water = dry * (total + oil * pull) * (water_leaves ? slope.water : 0.0);
        const double by_oil = wet * (water * pull - total) * (oil_leaves ? slope.oil : 0.0);
        flow->rate[lane] = wet * (total + oil * pull);
        flow->slope[lane] =
            (by_water + by_oil) * per_total - wet * oil * fan->transmissibility[lane] * slope.capillary_pressure;
    }
}

/* The total flux carries its upstream cell's fraction, and the pull exchanges water for oil. */
MRCM_KERNEL void mrcm_cross_by_hybrid(const mrcm_fan *fan, mrcm_aspect own, mrcm_aspect slope, const mrcm_beyond *other,
                                      mrcm_fan_flow *restrict flow)
{
    MRCM_FOR_LANES (lane) {
        const double total = fan->outflow[lane], pull = other->pull[lane];
        const double far_water = other->water[lane], far_oil = other->oil[lane], far_fraction = other->fraction[lane];
        const double water = pull > 0.0 ? own.water : far_water, oil = pull > 0.0 ? far_oil : own.oil;
        const double per_total = 1.0 / (water + oil + 1e-200), wet = water * per_total, dry = oil * per_total;
        flow->rate[lane] = total * (total > 0.0 ? own.fraction : far_fraction) + pull * (wet * oil);
        flow->slope[lane] = (total > 0.0 ? total : 0.0) * slope.fraction +
                            pull * (pull > 0.0 ? dry * dry * slope.water : wet * wet * slope.oil) -
                            wet * oil * fan->transmissibility[lane] * slope.capillary_pressure;
    }
}

MRCM_KERNEL void mrcm_cross_fan(const mrcm_balances *balances, int cell, const mrcm_fan *fan, mrcm_fan_flow *flow)
{
    const mrcm_aspect own = balances->aspect[cell], slope = balances->cell[cell].slope;
    mrcm_beyond other;
    MRCM_FOR_LANES (lane) {
        const mrcm_aspect *far = &balances->aspect[fan->neighbour[lane]];
        other.water[lane] = far->water;
        other.oil[lane] = far->oil;
        other.fraction[lane] = far->fraction;
        other.pull[lane] =
            fan->sinking[lane] - fan->transmissibility[lane] * (own.capillary_pressure - far->capillary_pressure);
    }
    if (balances->model->upwinding == MRCM_UPWIND_HYBRID)
        mrcm_cross_by_hybrid(fan, own, slope, &other, flow);
    else
        mrcm_cross_by_potential(fan, own, slope, &other, flow);
}

MRCM_KERNEL double mrcm_sum_lanes(const double value[MRCM_CELL_LANES])
{
    return ((value[0] + value[4]) + (value[2] + value[6])) + ((value[1] + value[5]) + (value[3] + value[7]));
}

/* The net rate at which water leaves a cell, and its slope. `flows` gets that of each fan, unless it is NULL. */
MRCM_KERNEL mrcm_sinking mrcm_water_outflow(const mrcm_balances *balances, int cell, mrcm_fan_flow *flows)
{
    const mrcm_cell_balance *own = &balances->cell[cell];
    mrcm_sinking sum = {own->drawn * balances->aspect[cell].fraction - own->supply - own->influx,
                        own->drawn * own->slope.fraction};
    for (int fan = balances->first_fan[cell]; fan < balances->first_fan[cell + 1]; fan++) {
        mrcm_fan_flow unread, *flow = flows ? flows++ : &unread;
        mrcm_cross_fan(balances, cell, &balances->fans[fan], flow);
        sum.rate += mrcm_sum_lanes(flow->rate);
        sum.slope += mrcm_sum_lanes(flow->slope);
    }
    return sum;
}

#endif
