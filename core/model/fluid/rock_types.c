#include "model/fluid/rock_types.h"

#include <math.h>

/* Enough to follow Corey's curves to a few parts in a million. */
enum { COREY_PIECES = 512 };

/* Eclipse's default for TOLCRIT. */
static const double NEGLIGIBLE = 1e-6;

/* The share of the mobile range below which Brooks and Corey's curve follows its tangent, to stay finite. */
static const double STRAIGHT_BELOW = 0.01;

static double brooks_corey(const mrcm_fluid *fluid, const mrcm_options *options, double saturation)
{
    const double share = mrcm_clamp((saturation - fluid->lowest) * fluid->stretch, 0.0, 1.0);
    const double curved = fmax(share, STRAIGHT_BELOW), power = 1.0 / options->pore_size_index;
    return options->entry_pressure * pow(curved, -power) * (1.0 + power * (1.0 - share / curved));
}

static void add_row(mrcm_table *table, const mrcm_fluid *fluid, const mrcm_options *options, double saturation)
{
    if (table->rows > 0 && saturation <= mrcm_table_row(table, table->rows - 1)[0])
        return;
    const mrcm_mobility mobility = mrcm_fluid_mobility(fluid, saturation);
    double *row = mrcm_table_row(table, table->rows++);
    row[0] = saturation;
    row[1 + MRCM_WATER] = mobility.water * options->water_viscosity;
    row[1 + MRCM_OIL] = mobility.oil * options->oil_viscosity;
    row[1 + MRCM_CAPILLARY] = brooks_corey(fluid, options, saturation);
}

/* Corey's table goes on to a saturation of 1, which is what lies below a contact. */
static mrcm_status tabulate(const mrcm_fluid *fluid, const mrcm_options *options, mrcm_arena *arena, mrcm_table *table,
                            mrcm_error *error)
{
    const mrcm_curve_table *given = &fluid->table;
    *table = (mrcm_table){.columns = 1 + MRCM_TYPE_CURVES};
    MRCM_NEW(arena, table->values, (size_t)table->columns * (given->rows + COREY_PIECES + 2), error);
    int row = 0;
    for (int sample = 0; sample <= COREY_PIECES && (given->rows == 0 || options->entry_pressure > 0.0); sample++) {
        const double saturation = mrcm_fluid_sample(fluid, sample, COREY_PIECES);
        for (; row < given->rows && given->saturation[row] <= saturation; row++)
            add_row(table, fluid, options, given->saturation[row]);
        add_row(table, fluid, options, saturation);
    }
    for (; row < given->rows; row++)
        add_row(table, fluid, options, given->saturation[row]);
    if (given->rows == 0)
        add_row(table, fluid, options, 1.0);
    return MRCM_OK;
}

static void cut_into_pieces(mrcm_rock_type *type, const mrcm_table *table, double negligible)
{
    for (int index = table->rows; index >= 0; index--) {
        mrcm_type_piece *piece = &type->pieces[index];
        const double *row = mrcm_table_row(table, index > 0 ? index - 1 : 0);
        piece->start = index > 0 ? row[0] : 0.0;
        piece->end = index < table->rows ? piece[1].start : INFINITY;
        for (int curve = 0; curve < MRCM_TYPE_CURVES; curve++) {
            piece->at_start[curve] = curve != MRCM_CAPILLARY && row[1 + curve] <= negligible ? 0.0 : row[1 + curve];
            if (index > 0 && index < table->rows)
                piece->slope[curve] = (piece[1].at_start[curve] - piece->at_start[curve]) / (piece->end - piece->start);
        }
    }
    for (int bin = 0, piece = 0; bin <= MRCM_TYPE_BINS; bin++) {
        while ((double)bin / MRCM_TYPE_BINS >= type->pieces[piece].end)
            piece++;
        type->first_piece[bin] = piece;
    }
}

static mrcm_end_points find_end_points(const mrcm_rock_type *type)
{
    const mrcm_type_piece *first = type->pieces + 1, *last = type->pieces + type->rows;
    const mrcm_type_piece *critical = first, *residual = last;
    while (critical < last && critical[1].at_start[MRCM_WATER] == 0.0)
        critical++;
    while (residual > first && residual[-1].at_start[MRCM_OIL] == 0.0)
        residual--;
    return (mrcm_end_points){
        .least = first->start,
        .most = last->start,
        .immobile = {critical->start, residual->start},
        .greatest = {last->at_start[MRCM_WATER], first->at_start[MRCM_OIL], first->at_start[MRCM_CAPILLARY]},
        .displacing = {residual->at_start[MRCM_WATER], critical->at_start[MRCM_OIL]}};
}

static mrcm_status make_type(mrcm_rock_type *type, const mrcm_table *table, double negligible, mrcm_arena *arena,
                             mrcm_error *error)
{
    type->rows = table->rows;
    MRCM_NEW(arena, type->pieces, table->rows + 1, error);
    MRCM_NEW(arena, type->first_piece, MRCM_TYPE_BINS + 1, error);
    cut_into_pieces(type, table, negligible);
    type->ends = find_end_points(type);
    return MRCM_OK;
}

mrcm_status mrcm_make_rock_types(const mrcm_fluid_tables *tables, const mrcm_fluid *fluid, const mrcm_options *options,
                                 mrcm_arena *arena, mrcm_rock_type **types, int *count, mrcm_error *error)
{
    const mrcm_table_list *given = &tables->of[MRCM_TABLE_SWOF];
    *count = given->count > 0 ? given->count : 1;
    MRCM_NEW(arena, *types, *count, error);
    if (given->count == 0) {
        mrcm_table table;
        MRCM_TRY(tabulate(fluid, options, arena, &table, error));
        MRCM_TRY(make_type(*types, &table, 0.0, arena, error));
        mrcm_release(arena, table.values);
    }
    const double negligible = mrcm_tables_item(tables, MRCM_TABLE_TOLCRIT, 0, NEGLIGIBLE);
    for (int number = 0; number < given->count; number++) {
        MRCM_TRY(make_type(*types + number, given->table + number, negligible, arena, error));
        const double *immobile = (*types)[number].ends.immobile;
        if (immobile[MRCM_WATER] >= immobile[MRCM_OIL])
            return mrcm_fail(error, MRCM_BAD_INPUT,
                             "the curves of rock type %d leave no saturation at which both phases move: krw is zero up "
                             "to %g, and kro from %g",
                             number + 1, immobile[MRCM_WATER], immobile[MRCM_OIL]);
    }
    return MRCM_OK;
}

double mrcm_type_end_point(const mrcm_rock_type *type, mrcm_rock_array which)
{
    const mrcm_end_points *ends = &type->ends;
    const double values[] = {[MRCM_ARRAY_SWL] = ends->least,
                             [MRCM_ARRAY_SWCR] = ends->immobile[MRCM_WATER],
                             [MRCM_ARRAY_SWU] = ends->most,
                             [MRCM_ARRAY_SOWCR] = 1.0 - ends->immobile[MRCM_OIL],
                             [MRCM_ARRAY_KRW] = ends->greatest[MRCM_WATER],
                             [MRCM_ARRAY_KRO] = ends->greatest[MRCM_OIL],
                             [MRCM_ARRAY_KRWR] = ends->displacing[MRCM_WATER],
                             [MRCM_ARRAY_KRORW] = ends->displacing[MRCM_OIL],
                             [MRCM_ARRAY_PCW] = ends->greatest[MRCM_CAPILLARY]};
    return values[which];
}

double mrcm_type_saturation_at(const mrcm_rock_type *type, double pc)
{
    int above = 1, below = type->rows;
    while (below - above > 1) {
        const int middle = (above + below) / 2;
        *(type->pieces[middle].at_start[MRCM_CAPILLARY] > pc ? &above : &below) = middle;
    }
    const mrcm_type_piece *piece = &type->pieces[above];
    const double slope = piece->slope[MRCM_CAPILLARY];
    return slope < 0.0 ? piece->start + (pc - piece->at_start[MRCM_CAPILLARY]) / slope : piece->start;
}
