#include "io/curves/curve_table.h"

#include "io/curves/formats.h"
#include "io/eclipse/lines.h"

#include <math.h>

/* Allows for the rounding of 1 - So. */
static const double SAME_SATURATION = 1e-12;

int mrcm_curve_place(const mrcm_curve *curve, int rank)
{
    const bool falls = curve->saturation[0] > curve->saturation[(curve->rows - 1) * curve->stride];
    return curve->stride * (falls != curve->is_against_oil ? curve->rows - 1 - rank : rank);
}

/* Rounding gives 0.2 for an oil saturation of 0.8, as a user would type it. */
double mrcm_curve_saturation(const mrcm_curve *curve, int rank)
{
    if (rank == curve->rows)
        return INFINITY;
    const double stated = curve->saturation[mrcm_curve_place(curve, rank)];
    return curve->is_against_oil ? round((1.0 - stated) * 1e15) / 1e15 : stated;
}

/* At a saturation between the rows `next` - 1 and `next`. A curve is level beyond its ends. */
static double value_at(const mrcm_curve *curve, int next, double saturation)
{
    if (next == curve->rows)
        return curve->values[mrcm_curve_place(curve, next - 1)];
    const double end = mrcm_curve_saturation(curve, next), at_end = curve->values[mrcm_curve_place(curve, next)];
    if (next == 0 || end - saturation <= SAME_SATURATION)
        return at_end;
    const double start = mrcm_curve_saturation(curve, next - 1),
                 at_start = curve->values[mrcm_curve_place(curve, next - 1)];
    return at_start + (at_end - at_start) * (saturation - start) / (end - start);
}

/* The fluid checks that the values make curves. */
static mrcm_status check_fractions(const mrcm_curve *curve, const char *name, mrcm_error *error)
{
    for (int at = 0; at < curve->rows * curve->stride; at += curve->stride) {
        const double saturation = curve->saturation[at], value = curve->values[at];
        if (!(saturation >= 0.0 && saturation <= 1.0))
            return mrcm_fail_at(error, curve->path, curve->lines[at], "expected %s as a fraction, found %g",
                                curve->is_against_oil ? "So" : "Sw", saturation);
        if (!(value >= 0.0 && isfinite(value)))
            return mrcm_fail_at(error, curve->path, curve->lines[at], "expected %s as a fraction, found %g", name,
                                value);
    }
    return MRCM_OK;
}

mrcm_status mrcm_merge_curves(const mrcm_curve *water, const mrcm_curve *oil, mrcm_arena *arena,
                              mrcm_curve_table *table, mrcm_error *error)
{
    *table = (mrcm_curve_table){0};
    MRCM_NEW(arena, table->saturation, water->rows + oil->rows, error);
    MRCM_NEW(arena, table->water, water->rows + oil->rows, error);
    MRCM_NEW(arena, table->oil, water->rows + oil->rows, error);
    for (int in_water = 0, in_oil = 0; in_water < water->rows || in_oil < oil->rows; table->rows++) {
        const double of_water = mrcm_curve_saturation(water, in_water), of_oil = mrcm_curve_saturation(oil, in_oil);
        const double saturation = of_water - of_oil <= SAME_SATURATION ? of_water : of_oil;
        table->saturation[table->rows] = saturation;
        table->water[table->rows] = value_at(water, in_water, saturation);
        table->oil[table->rows] = value_at(oil, in_oil, saturation);
        in_water += of_water - saturation <= SAME_SATURATION;
        in_oil += of_oil - saturation <= SAME_SATURATION;
    }
    return MRCM_OK;
}

static void pass_over_capillary_pressure(mrcm_curve_file *file)
{
    const mrcm_curve *curve = &file->capillary;
    for (int at = 0; at < curve->rows * curve->stride; at += curve->stride)
        if (fabs(curve->values[at]) > 0.0) {
            mrcm_warn(file->monitor, "%s, line %d: capillary pressure is ignored, since WholeTable is off", curve->path,
                      curve->lines[at]);
            mrcm_list_name(&file->account.passed_over, "capillary pressure");
            return;
        }
}

static mrcm_status read_curves(const char *path, mrcm_curve_file *file, mrcm_arena *arena, mrcm_curve_table *table,
                               char *account, mrcm_error *error)
{
    MRCM_TRY(mrcm_load_text(path, file->arena, &file->input, error));
    const bool is_deck = mrcm_is_deck(mrcm_span_of(file->input.bytes));
    MRCM_TRY((is_deck ? mrcm_read_eclipse_curves : mrcm_read_curve_columns)(file, error));
    MRCM_TRY(check_fractions(&file->water, "krw", error));
    MRCM_TRY(check_fractions(&file->oil, "kro", error));
    MRCM_TRY(mrcm_merge_curves(&file->water, &file->oil, arena, table, error));
    pass_over_capillary_pressure(file);
    mrcm_account_add(&file->account, "Rows: %d, with Sw from %g to %g", table->rows, table->saturation[0],
                     table->saturation[table->rows - 1]);
    if (account)
        mrcm_account_write(&file->account, "Curves", path, is_deck ? "Eclipse input" : "columns", account,
                           MRCM_ACCOUNT_SIZE);
    return MRCM_OK;
}

mrcm_status mrcm_read_curve_table(const char *path, const mrcm_monitor *monitor, mrcm_arena *arena,
                                  mrcm_curve_table *table, char *account, mrcm_error *error)
{
    if (!*path)
        return mrcm_fail(error, MRCM_BAD_INPUT, "TableFileName is empty: choose a file of relative permeabilities");
    mrcm_arena scratch = {0};
    mrcm_curve_file file = {.monitor = monitor, .arena = &scratch};
    const mrcm_status status = read_curves(path, &file, arena, table, account, error);
    mrcm_arena_release(&scratch);
    return status;
}
