#include "io/rock/formats/eclipse_operations.h"

#include "io/rock/formats/eclipse_arrays.h"

#include <math.h>

/* In the order of their functions, but for the last. */
static const char OPERATIONS[] = "EQUALS ADD MULTIPLY MINVALUE MAXVALUE COPY";

mrcm_status mrcm_read_deck_limits(const mrcm_eclipse_reader *reader, const mrcm_span items[6], mrcm_box *box,
                                  mrcm_error *error)
{
    int limits[6], given = 0;
    for (int item = 0; item < 6; item++) {
        limits[item] = item % 2 ? reader->rock->cells[item / 2] : 1;
        if (mrcm_is_empty(items[item]))
            continue;
        if (!mrcm_span_to_count(items[item], &limits[item]))
            return mrcm_deck_fail(&reader->deck, error, "expected a cell index from 1, or '/', found '%.*s'",
                                  MRCM_EXCERPT(items[item]));
        given++;
    }
    for (int axis = 0; axis < 3 && given > 0; axis++) {
        const int first = limits[2 * axis], last = limits[2 * axis + 1], cells = reader->rock->cells[axis];
        if (first > last || last > cells)
            return mrcm_deck_fail(&reader->deck, error, "expected %c within 1 to %d, as %s gives; found %d to %d",
                                  'i' + axis, cells, reader->rock->cells_source, first, last);
        box->start[axis] = first - 1;
        box->size[axis] = last - first + 1;
    }
    return MRCM_OK;
}

mrcm_status mrcm_read_deck_box(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    mrcm_span items[6];
    MRCM_TRY(mrcm_require_deck_grid(reader, error));
    MRCM_TRY(mrcm_deck_read_record(&reader->deck, items, 6, NULL, error));
    return mrcm_read_deck_limits(reader, items, &reader->box, error);
}

bool mrcm_is_deck_operation(const mrcm_eclipse_reader *reader)
{
    return mrcm_find_word(reader->deck.keyword, OPERATIONS) >= 0;
}

/* Comparisons, not fmin and fmax, so that a cell with no value stays without one. */
static double apply(const mrcm_deck_operation *operation, double r, double x)
{
    const double a = operation->a, b = operation->b;
    switch (operation->function) {
    case MRCM_R_PLUS_X:
        return r + x;
    case MRCM_R_TIMES_X:
        return r * x;
    case MRCM_R_AT_LEAST_X:
        return r < x ? x : r;
    case MRCM_R_AT_MOST_X:
        return r > x ? x : r;
    case MRCM_MULTA:
        return a * x + b;
    case MRCM_POLY:
        return r + a * pow(x, b);
    case MRCM_SLOG:
        return pow(10.0, a + b * x);
    case MRCM_LOG10:
        return log10(x);
    case MRCM_LOGE:
        return log(x);
    case MRCM_INV:
        return 1.0 / x;
    case MRCM_MULTX:
        return a * x;
    case MRCM_ADDX:
        return a + x;
    case MRCM_MAXLIM:
        return x > a ? a : x;
    case MRCM_MINLIM:
        return x < a ? a : x;
    case MRCM_MULTP:
        return a * pow(x, b);
    case MRCM_ABS:
        return fabs(x);
    default:
        return x;
    }
}

/* After the grid's sections an array may have defaults that are not known here, and then its values stay unknown. */
static mrcm_status require_values(mrcm_eclipse_reader *reader, mrcm_span word, int *array, mrcm_error *error)
{
    MRCM_TRY(mrcm_name_deck_array(reader, word, array, error));
    if (*array >= 0 && reader->arrays[*array].values)
        return MRCM_OK;
    if (*array < 0 || (!mrcm_array_has_default(reader, *array) && reader->section != MRCM_LATER_SECTION))
        return mrcm_deck_fail(&reader->deck, error, "expected an array that has been read, found '%.*s'",
                              MRCM_EXCERPT(word));
    return mrcm_open_deck_array(reader, *array, word, error);
}

mrcm_status mrcm_apply_deck_operation(mrcm_eclipse_reader *reader, const mrcm_deck_operation *operation,
                                      mrcm_error *error)
{
    int array, source = -1;
    if (mrcm_comes_too_late(reader, operation->target))
        return MRCM_OK;
    MRCM_TRY(mrcm_name_deck_array(reader, operation->target, &array, error));
    if (array < 0)
        return mrcm_pass_over_keyword(reader, operation->target, error);
    double number = 0.0;
    if (operation->source.start)
        MRCM_TRY(require_values(reader, operation->source, &source, error));
    else
        MRCM_TRY(mrcm_deck_number(&reader->deck, operation->number, &number, error));
    const bool replaces =
        operation->function == MRCM_COPY_X || (operation->function >= MRCM_MULTA && operation->function != MRCM_POLY);
    MRCM_TRY(replaces ? mrcm_open_deck_array(reader, array, operation->target, error)
                      : require_values(reader, operation->target, &array, error));

    const mrcm_deck_array *target = &reader->arrays[array];
    MRCM_FOR_BOX (at, operation->box.size) {
        const int cell = mrcm_cell_in_box(reader, &operation->box, at);
        if (operation->regions && operation->regions[cell] != operation->region)
            continue;
        target->values[cell] =
            apply(operation, target->values[cell], source < 0 ? number : reader->arrays[source].values[cell]);
        if (replaces)
            target->lines[cell] = reader->deck.source->line;
    }
    return mrcm_deck_report_progress(&reader->deck, error);
}

/* A record is "ARRAY number", or "SOURCE TARGET" for COPY, and then a box. */
mrcm_status mrcm_read_deck_operations(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    MRCM_TRY(mrcm_require_deck_grid(reader, error));
    const bool copies = mrcm_span_is(reader->deck.keyword, "COPY");
    mrcm_deck_operation operation = {.function =
                                         copies ? MRCM_COPY_X : mrcm_find_word(reader->deck.keyword, OPERATIONS),
                                     .box = mrcm_current_box(reader)};
    for (;;) {
        mrcm_span items[8];
        bool is_last;
        MRCM_TRY(mrcm_deck_read_record(&reader->deck, items, 8, &is_last, error));
        if (is_last)
            return MRCM_OK;
        MRCM_TRY(mrcm_read_deck_limits(reader, items + 2, &operation.box, error));
        operation.target = items[copies];
        *(copies ? &operation.source : &operation.number) = items[!copies];
        MRCM_TRY(mrcm_apply_deck_operation(reader, &operation, error));
    }
}
