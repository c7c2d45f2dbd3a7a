#include "model/wells/inflow.h"

#include <math.h>

enum { MOST_DOUBLINGS = 60, HALVINGS = 32 };

/* A rate's standard volumes of each phase. */
typedef struct blend {
    double water, oil;
} blend;

static double cut_of(blend rate)
{
    return rate.water + rate.oil > 0.0 ? rate.water / (rate.water + rate.oil) : 0.0;
}

static void add(blend *sum, double factor, blend rate)
{
    sum->water += factor * rate.water;
    sum->oil += factor * rate.oil;
}

/* Standard volumes in a volume of the reservoir. */
static double packing(const mrcm_well_model *well, const mrcm_sandface *face, int phase)
{
    return well->conditions->weight[phase] * face->shrinkage[phase];
}

/* What an inlet gives at unit drawdown. */
static blend yield_of(const mrcm_well_model *well, const mrcm_inlet *inlet)
{
    return (blend){inlet->index * inlet->face.mobility[MRCM_WATER] * packing(well, &inlet->face, MRCM_WATER),
                   inlet->index * inlet->face.mobility[MRCM_OIL] * packing(well, &inlet->face, MRCM_OIL)};
}

/* Whatever is fed to a cell moves with the cell's total mobility. */
static double feeding_conductance(const mrcm_well_model *well, const mrcm_inlet *inlet, double cut)
{
    const mrcm_sandface *face = &inlet->face;
    const double volume = cut / packing(well, face, MRCM_WATER) + (1.0 - cut) / packing(well, face, MRCM_OIL);
    return inlet->index * (face->mobility[MRCM_WATER] + face->mobility[MRCM_OIL]) / volume;
}

/* The bottom-hole pressure at which nothing passes an inlet. */
static double resting_pressure(const mrcm_inlet *inlet)
{
    return inlet->face.pressure - inlet->head - inlet->drag;
}

/* The part of a conductance that the bore's resistance leaves. */
static double part_left(const mrcm_inlet *inlet, double conductance)
{
    return 1.0 / (1.0 + conductance * inlet->resistance);
}

static bool is_barred(const mrcm_well_model *well, double excess)
{
    return well->control.bars_cross_flow && well->control.kind && excess * mrcm_well_direction(well) < 0.0;
}

/* Returns the rate that is fed. */
static double feed(const mrcm_well_model *well, double pressure, double cut)
{
    double fed = 0.0;
    for (int cell = 0; cell < well->well->cell_count; cell++) {
        mrcm_inlet *inlet = &well->inlets[cell];
        const double excess = pressure - resting_pressure(inlet);
        if (inlet->index > 0.0 && excess > 0.0 && !is_barred(well, excess)) {
            inlet->conductance = feeding_conductance(well, inlet, cut);
            inlet->conductance *= part_left(inlet, inlet->conductance);
            inlet->inflow = inlet->conductance * excess;
            fed += inlet->inflow;
        }
    }
    return fed;
}

mrcm_bore_balance mrcm_flow_well(const mrcm_well_model *well, double pressure)
{
    blend taken = {0}, offered = {0};
    for (int cell = 0; cell < well->well->cell_count; cell++) {
        mrcm_inlet *inlet = &well->inlets[cell];
        const double excess = pressure - resting_pressure(inlet);
        const blend yield = yield_of(well, inlet);
        add(&offered, 1.0, yield);
        inlet->conductance = inlet->inflow = 0.0;
        if (excess <= 0.0 && !is_barred(well, excess)) {
            const double part = part_left(inlet, yield.water + yield.oil);
            inlet->conductance = part * (yield.water + yield.oil);
            inlet->inflow = inlet->conductance * excess;
            add(&taken, -excess * part, yield);
        }
    }
    const double drawn = taken.water + taken.oil;
    const bool may_inject = well->control.kind != MRCM_KIND_PRODUCER;
    double cut = cut_of(drawn > 0.0 ? taken : offered), fed = feed(well, pressure, cut);
    if (may_inject && fed > drawn) { /* the mixture hardly changes what is fed, so one more pass will do */
        add(&taken, fed - drawn, (blend){well->injected_cut, 1.0 - well->injected_cut});
        cut = cut_of(taken);
        fed = feed(well, pressure, cut);
    }
    return (mrcm_bore_balance){fed - drawn, fed + drawn, cut};
}

mrcm_bore_balance mrcm_flow_point_source(const mrcm_well_model *well, double rate)
{
    double total = 0.0, cut = 0.0;
    for (int cell = 0; cell < well->well->cell_count; cell++)
        total += well->inlets[cell].index;
    for (int cell = 0; cell < well->well->cell_count; cell++) {
        mrcm_inlet *inlet = &well->inlets[cell];
        inlet->conductance = 0.0;
        inlet->inflow = rate * inlet->index / total;
        cut += cut_of(yield_of(well, inlet)) * inlet->index / total;
    }
    return (mrcm_bore_balance){rate, fabs(rate), cut};
}

void mrcm_unbar_inlets(const mrcm_well_model *well)
{
    for (int cell = 0; cell < well->well->cell_count; cell++) {
        const blend yield = yield_of(well, &well->inlets[cell]);
        if (well->inlets[cell].conductance == 0.0)
            well->inlets[cell].conductance =
                (yield.water + yield.oil) * part_left(&well->inlets[cell], yield.water + yield.oil);
    }
}

/* A limit of zero stops the well even if it gives none of that phase. */
static double rate_within(double limit, double usage)
{
    return limit == 0.0 ? 0.0 : usage > 0.0 ? limit / usage : INFINITY;
}

double mrcm_allowed_rate(const mrcm_well_model *well, double cut)
{
    const mrcm_limits *limits = &well->control.limits;
    const double *weight = well->conditions->weight, *shrinkage = well->conditions->field_shrinkage;
    const double water = cut / weight[MRCM_WATER], oil = (1.0 - cut) / weight[MRCM_OIL];
    const double voidage = limits->voidage_water / shrinkage[MRCM_WATER] + limits->voidage_oil / shrinkage[MRCM_OIL];
    const double by_phase = fmin(rate_within(limits->water, water), rate_within(limits->oil, oil));
    const double by_volume =
        fmin(rate_within(limits->liquid, water + oil),
             rate_within(fmin(limits->reservoir, voidage), water / shrinkage[MRCM_WATER] + oil / shrinkage[MRCM_OIL]));
    return well->control.efficiency * fmin(by_phase, by_volume);
}

double mrcm_aimed_rate(const mrcm_well_model *well, mrcm_bore_balance balance)
{
    if (well->control.kind == MRCM_KIND_INJECTOR)
        return mrcm_allowed_rate(well, well->injected_cut);
    /* A bias from another step must not take away nearly all of a phase. */
    const double least = 0.25 * balance.cut, most = 1.0 - 0.25 * (1.0 - balance.cut);
    return mrcm_allowed_rate(well, fmin(fmax(balance.cut + well->cut_bias, least), most));
}

/* `push` is the bottom-hole pressure, times the well's direction. */
static bool flows_too_fast(const mrcm_well_model *well, double push, double rate)
{
    const double direction = mrcm_well_direction(well);
    const mrcm_bore_balance balance = mrcm_flow_well(well, direction * push);
    return direction * balance.net > (isnan(rate) ? mrcm_aimed_rate(well, balance) : rate);
}

/* By bisection, since the cut, and with it the aim, changes abruptly as layers come in. */
double mrcm_find_well_pressure(const mrcm_well_model *well, double rate)
{
    const double direction = mrcm_well_direction(well);
    double low = INFINITY;
    for (int cell = 0; cell < well->well->cell_count; cell++)
        if (well->inlets[cell].index > 0.0)
            low = fmin(low, direction * resting_pressure(&well->inlets[cell]));
    double reach = 1e-3 * (low != 0.0 ? fabs(low) : 1.0);
    for (int doubling = 0; !flows_too_fast(well, low + reach, rate); doubling++, reach *= 2.0)
        if (doubling == MOST_DOUBLINGS)
            return NAN;
    double high = low + reach;
    for (int halving = 0; halving < HALVINGS; halving++) {
        const double middle = 0.5 * (low + high);
        *(flows_too_fast(well, middle, rate) ? &high : &low) = middle;
    }
    return direction * high;
}

static double density_of(const mrcm_well_model *well, const mrcm_sandface *face, double cut)
{
    const double water = cut / packing(well, face, MRCM_WATER), oil = (1.0 - cut) / packing(well, face, MRCM_OIL);
    return (water * face->density[MRCM_WATER] + oil * face->density[MRCM_OIL]) / (water + oil);
}

/* Each stretch of a producer holds what is drawn past it. Where nothing is, and in an injector, it holds `fed_cut`. */
static void fill(const mrcm_well_model *well, bool injects, bool is_guess, double fed_cut)
{
    blend drawn = {0};
    for (int cell = well->well->cell_count - 1; cell >= 0; cell--) {
        mrcm_inlet *inlet = &well->inlets[cell];
        const blend yield = yield_of(well, inlet);
        if (!injects && (is_guess || inlet->inflow < 0.0))
            add(&drawn, is_guess ? 1.0 : -inlet->inflow / (yield.water + yield.oil), yield);
        const double cut = drawn.water + drawn.oil > 0.0 ? cut_of(drawn) : fed_cut;
        inlet->density = density_of(well, &inlet->face, injects && cell == 0 ? well->injected_cut : cut);
    }
}

void mrcm_guess_bore(const mrcm_well_model *well)
{
    fill(well, well->control.kind == MRCM_KIND_INJECTOR, true, well->injected_cut);
}

/* From the depth of the bottom-hole pressure, or from the cell before. */
static double rise_to(const mrcm_well_model *well, int cell)
{
    const mrcm_well_cell *cells = well->well->cells;
    const double datum = isnan(well->control.depth) ? well->well->depth : well->control.depth;
    return well->gravity * well->inlets[cell].density *
           (cells[cell].depth - (cell > 0 ? cells[cell - 1].depth : datum));
}

void mrcm_find_heads(const mrcm_well_model *well)
{
    double head = 0.0;
    for (int cell = 0; cell < well->well->cell_count; cell++)
        well->inlets[cell].head = head += rise_to(well, cell);
}

double mrcm_refill_bore(const mrcm_well_model *well, mrcm_bore_balance balance)
{
    if (balance.gross == 0.0 || well->well->radius == 0.0)
        return 0.0;
    fill(well, well->control.kind ? well->control.kind == MRCM_KIND_INJECTOR : balance.net > 0.0, false, balance.cut);
    double head = 0.0, conductance = 0.0, largest = 0.0;
    for (int cell = 0; cell < well->well->cell_count; cell++) {
        mrcm_inlet *inlet = &well->inlets[cell];
        head += rise_to(well, cell);
        largest = inlet->conductance > 0.0 ? fmax(largest, fabs(head - inlet->head)) : largest;
        conductance += inlet->conductance;
        inlet->face.pressure += head - inlet->head;
        inlet->head = head;
    }
    return largest * conductance / balance.gross;
}

/* What is fed to the rock counts as the injected fluid in an injector, and as the cell's own in a producer. */
static void load_segment(const mrcm_well_model *well, const mrcm_inlet *inlet, mrcm_segment_flow *flow)
{
    const bool is_injected = inlet->inflow > 0.0 && well->control.kind != MRCM_KIND_PRODUCER;
    const double cut = is_injected ? well->injected_cut : cut_of(yield_of(well, inlet));
    for (int phase = 0; phase < MRCM_PHASES; phase++) {
        const double volume = -inlet->inflow * (phase == MRCM_WATER ? cut : 1.0 - cut) /
                              (packing(well, &inlet->face, phase) * well->control.efficiency);
        flow->volume += volume;
        flow->mass += volume * inlet->face.density[phase];
        flow->viscous += volume * inlet->face.viscosity[phase];
    }
}

/* The tangent is that for all inflows growing together, with a loss that goes as their square. An inlet that gives
 * little is taken to have half its due share, or it would be shut in by its own resistance. */
double mrcm_linearise_friction(const mrcm_well_model *well)
{
    const mrcm_well *text = well->well;
    if (text->segment_count == 0)
        return 0.0;
    double gross = 0.0, index = 0.0, drive = 0.0, miss = 0.0;
    memset(well->segments, 0, text->segment_count * sizeof *well->segments);
    for (int cell = 0; cell < text->cell_count; cell++) {
        if (text->cells[cell].segment >= 0 && well->inlets[cell].inflow != 0.0)
            load_segment(well, &well->inlets[cell], &well->segments[text->cells[cell].segment]);
        gross += fabs(well->inlets[cell].inflow);
        index += well->inlets[cell].index;
    }
    mrcm_find_losses(text, well->units, well->segments);
    for (int cell = 0; cell < text->cell_count; cell++) {
        mrcm_inlet *inlet = &well->inlets[cell];
        const double loss = text->cells[cell].segment < 0 ? 0.0 : well->segments[text->cells[cell].segment].loss;
        const double rate = gross > 0.0 ? fmax(fabs(inlet->inflow), 0.5 * gross * inlet->index / index) : 0.0;
        if (inlet->conductance > 0.0) {
            miss = fmax(miss, fabs(inlet->drag - inlet->resistance * inlet->inflow - loss));
            drive = fmax(drive, fabs(inlet->inflow) * (1.0 / inlet->conductance - inlet->resistance) + fabs(loss));
        }
        inlet->resistance = rate > 0.0 ? 2.0 * fabs(loss) / rate : 0.0;
        inlet->drag = loss + inlet->resistance * inlet->inflow;
    }
    return drive > 0.0 ? miss / drive : 0.0;
}
