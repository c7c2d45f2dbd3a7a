/* Relative permeabilities in columns of text or CSV. */
#include "io/curves/formats.h"
#include "io/text/number_table.h"

#include <string.h>

typedef enum { SATURATION, WATER, OIL, CAPILLARY, OIL_SATURATION, OF_GAS, UNKNOWN } quantity;

static const char *const QUANTITIES[] = {"Sw", "krw", "kro", "Pc"};

/* By the name's letters up to any unit. */
static quantity quantity_named(mrcm_span name)
{
    static const char *const spellings[] = {"s sw swat swater sat saturation watersaturation",
                                            "krw krwat krwater waterrelperm waterrelativepermeability",
                                            "kro krow kroil krn krnw oilrelperm oilrelativepermeability",
                                            "pc pcow pcwo capillarypressure",
                                            "so soil sn snw oilsaturation",
                                            "sg sgas sl gassaturation krg krgas krog"};
    char letters[32];
    mrcm_span word = {letters, letters};
    for (const char *at = name.start; at < name.end && !strchr("([", *at) && word.end < letters + sizeof letters; at++)
        if (mrcm_is_letter(*at))
            letters[word.end++ - letters] = *at;
    quantity found = SATURATION;
    while (found < UNKNOWN && mrcm_find_word(word, spellings[found]) < 0)
        found++;
    return found;
}

static bool is_curve_name(mrcm_span name)
{
    return quantity_named(name) < UNKNOWN;
}

static quantity quantity_in(const mrcm_number_table *table, int column)
{
    return table->names ? quantity_named(mrcm_span_of(table->names[column])) : UNKNOWN;
}

/* What no name gives is taken from the columns of unknown name, in the order Sw, krw, kro, Pc. */
static mrcm_status choose_by_position(const mrcm_curve_file *file, const mrcm_number_table *table,
                                      int chosen[UNKNOWN + 1], mrcm_error *error)
{
    if (chosen[OF_GAS] >= 0)
        return mrcm_fail_at(error, table->path, 0, "expected the columns Sw, krw and kro, found '%s', which is for gas",
                            table->names[chosen[OF_GAS]]);
    int column = 0;
    for (quantity wanted = SATURATION; wanted <= CAPILLARY; wanted++) {
        while (column < table->columns && quantity_in(table, column) != UNKNOWN)
            column++;
        if (chosen[wanted] >= 0 || (wanted == CAPILLARY && column == table->columns))
            continue;
        if (column == table->columns || table->columns > 4)
            return mrcm_fail_at(error, table->path, table->lines[0],
                                "expected the columns Sw, krw, kro and perhaps Pc, found %d columns and no %s",
                                table->columns, QUANTITIES[wanted]);
        if (table->names && wanted != CAPILLARY)
            mrcm_warn(file->monitor,
                      "%s: the column '%s' is taken as %s for its position alone: if that is right, name it so",
                      table->path, table->names[column], QUANTITIES[wanted]);
        chosen[wanted] = column++;
    }
    return MRCM_OK;
}

static void account_for_columns(mrcm_curve_file *file, const mrcm_number_table *table, const int chosen[UNKNOWN + 1])
{
    for (quantity taken = SATURATION; taken <= OIL; taken++)
        if (table->names)
            mrcm_account_add(&file->account, "%s: %s'%s'", QUANTITIES[taken],
                             chosen[taken] == chosen[OIL_SATURATION] ? "1 - " : "", table->names[chosen[taken]]);
        else
            mrcm_account_add(&file->account, "%s: column %d", QUANTITIES[taken], chosen[taken] + 1);
    for (int column = 0; table->names && column < table->columns; column++) {
        if (column == chosen[SATURATION] || column == chosen[WATER] || column == chosen[OIL] ||
            column == chosen[CAPILLARY])
            continue;
        mrcm_list_name(&file->account.passed_over, "'%s'", table->names[column]);
        const quantity named = quantity_in(table, column);
        if (named <= CAPILLARY)
            mrcm_warn(file->monitor, "%s: column %d, '%s', is passed over, since column %d gives %s", table->path,
                      column + 1, table->names[column], chosen[named] + 1, QUANTITIES[named]);
    }
}

mrcm_status mrcm_read_curve_columns(mrcm_curve_file *file, mrcm_error *error)
{
    mrcm_number_table table;
    const mrcm_table_hints hints = {.is_known = is_curve_name};
    MRCM_TRY(mrcm_read_number_table(file->input.path, mrcm_span_of(file->input.bytes), hints, file->monitor,
                                    &file->account, file->arena, &table, error));
    MRCM_TRY(mrcm_table_check_rows(&table, "", error));
    int chosen[UNKNOWN + 1];
    memset(chosen, -1, sizeof chosen);
    for (int column = table.columns - 1; column >= 0; column--)
        chosen[quantity_in(&table, column)] = column;
    if (chosen[SATURATION] < 0)
        chosen[SATURATION] = chosen[OIL_SATURATION];
    if (chosen[SATURATION] < 0 || chosen[WATER] < 0 || chosen[OIL] < 0)
        MRCM_TRY(choose_by_position(file, &table, chosen, error));

    mrcm_curve *const curves[] = {[WATER] = &file->water, [OIL] = &file->oil, [CAPILLARY] = &file->capillary};
    for (quantity taken = SATURATION; taken <= CAPILLARY && chosen[taken] >= 0; taken++) {
        if (taken != CAPILLARY)
            MRCM_TRY(mrcm_table_check_numbers(&table, chosen[taken], error));
        if (taken != SATURATION)
            *curves[taken] = (mrcm_curve){table.path,
                                          table.rows,
                                          table.columns,
                                          table.values + chosen[SATURATION],
                                          table.values + chosen[taken],
                                          table.lines,
                                          chosen[SATURATION] == chosen[OIL_SATURATION]};
    }
    account_for_columns(file, &table, chosen);
    return MRCM_OK;
}
