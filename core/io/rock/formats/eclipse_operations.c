#include "io/rock/formats/eclipse_operations.h"

#include "io/rock/formats/eclipse_arrays.h"

typedef enum { EQUALS, ADD, MULTIPLY, MINVALUE, MAXVALUE, COPY } operation;
static const char OPERATIONS[] = "EQUALS ADD MULTIPLY MINVALUE MAXVALUE COPY";

/* With all six limits defaulted `box` stays as it is. Otherwise a defaulted limit is the grid's, as in OPM. */
static mrcm_status read_limits(const mrcm_eclipse_reader *reader, const mrcm_span items[6], mrcm_box *box,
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
    return read_limits(reader, items, &reader->box, error);
}

bool mrcm_is_deck_operation(const mrcm_eclipse_reader *reader)
{
    return mrcm_find_word(reader->deck.keyword, OPERATIONS) >= 0;
}

/* Comparisons, not fmin and fmax, so that a cell with no value stays without one. */
static double apply(operation kind, double value, double operand)
{
    switch (kind) {
    case ADD:
        return value + operand;
    case MULTIPLY:
        return value * operand;
    case MINVALUE:
        return value < operand ? operand : value;
    case MAXVALUE:
        return value > operand ? operand : value;
    default:
        return operand;
    }
}

static mrcm_status require_values(mrcm_eclipse_reader *reader, mrcm_span word, mrcm_error *error)
{
    const int array = mrcm_array_of_keyword(reader, word);
    if (array < 0 || (!reader->arrays[array].values && !mrcm_array_defaults_to_one(array)))
        return mrcm_deck_fail(&reader->deck, error, "expected an array that has been read, found '%.*s'",
                              MRCM_EXCERPT(word));
    return reader->arrays[array].values ? MRCM_OK : mrcm_open_deck_array(reader, array, word, error);
}

/* The record is "ARRAY number", or "SOURCE TARGET" for COPY. */
static mrcm_status operate(mrcm_eclipse_reader *reader, operation kind, const mrcm_span items[2], const mrcm_box *box,
                           mrcm_error *error)
{
    const mrcm_span name = items[kind == COPY];
    const int array = mrcm_array_of_keyword(reader, name);
    if (array < 0)
        return mrcm_pass_over_keyword(reader, name, error);
    double number = 0.0;
    const bool replaces = kind == EQUALS || kind == COPY;
    if (kind != COPY)
        MRCM_TRY(mrcm_deck_number(&reader->deck, items[1], &number, error));
    if (kind != EQUALS)
        MRCM_TRY(require_values(reader, items[0], error));
    if (replaces)
        MRCM_TRY(mrcm_open_deck_array(reader, array, name, error));

    const double *source = kind == COPY ? reader->arrays[mrcm_array_of_keyword(reader, items[0])].values : NULL;
    const mrcm_deck_array *target = &reader->arrays[array];
    MRCM_FOR_BOX (at, box->size) {
        const int cell = mrcm_cell_in_box(reader, box, at);
        target->values[cell] = apply(kind, target->values[cell], source ? source[cell] : number);
        if (replaces)
            target->lines[cell] = reader->deck.source->line;
    }
    return MRCM_OK;
}

mrcm_status mrcm_read_deck_operations(mrcm_eclipse_reader *reader, mrcm_error *error)
{
    MRCM_TRY(mrcm_require_deck_grid(reader, error));
    const operation kind = mrcm_find_word(reader->deck.keyword, OPERATIONS);
    mrcm_box box = mrcm_current_box(reader);
    for (;;) {
        mrcm_span items[8];
        bool is_last;
        MRCM_TRY(mrcm_deck_read_record(&reader->deck, items, 8, &is_last, error));
        if (is_last)
            return MRCM_OK;
        MRCM_TRY(read_limits(reader, items + 2, &box, error));
        MRCM_TRY(operate(reader, kind, items, &box, error));
        MRCM_TRY(mrcm_deck_report_progress(&reader->deck, error));
    }
}
