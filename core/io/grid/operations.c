#include "io/grid/operations.h"

#include "base/text.h"
#include "io/grid/items.h"
#include "io/rock/formats/eclipse_arrays.h"
#include "io/rock/formats/eclipse_operations.h"

#include <string.h>

/* In the order of their functions, but for the last. */
static const char BY_REGION[] = "EQUALREG ADDREG MULTIREG COPYREG";

bool mrcm_is_grid_operation(mrcm_span keyword)
{
    return mrcm_find_word(keyword, BY_REGION) >= 0 || mrcm_find_word(keyword, "OPERATE OPERATER COPYBOX") >= 0;
}

/* A region reaches over the whole grid, whatever the box. */
static mrcm_status apply_in_region(mrcm_grid_file *grid, mrcm_deck_operation operation, mrcm_span number,
                                   const char *keyword, mrcm_error *error)
{
    mrcm_eclipse_reader *reader = &grid->reader;
    operation.region = -1;
    MRCM_TRY(mrcm_item_region(&reader->deck, number, &operation.region, error));
    if (operation.region < 0)
        return mrcm_deck_fail(&reader->deck, error, "expected a region's number, found '%.*s'", MRCM_EXCERPT(number));
    operation.regions = mrcm_deck_values(reader, keyword);
    if (!operation.regions && reader->section == MRCM_LATER_SECTION && !reader->calculate) {
        mrcm_list_name(&reader->rock->account.passed_over, "%.*s", MRCM_EXCERPT(reader->deck.word));
        return MRCM_OK;
    }
    if (!operation.regions)
        return mrcm_deck_fail(&reader->deck, error, "expected %s before it, found none", keyword);
    memcpy(operation.box.size, reader->rock->cells, sizeof operation.box.size);
    return mrcm_apply_deck_operation(reader, &operation, error);
}

/* "ARRAY number", or "SOURCE TARGET"; a region; and its set. */
static mrcm_status read_by_region(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    const mrcm_deck *deck = &grid->reader.deck;
    const bool copies = mrcm_span_is(deck->keyword, "COPYREG");
    mrcm_deck_operation operation = {.function = copies ? MRCM_COPY_X : mrcm_find_word(deck->keyword, BY_REGION),
                                     .target = items[copies]};
    *(copies ? &operation.source : &operation.number) = items[!copies];
    mrcm_region_set set = grid->usual_regions;
    MRCM_TRY(mrcm_item_region_set(deck, items[3], &set, error));
    return apply_in_region(grid, operation, items[2], mrcm_region_keyword(set), error);
}

/* The function's name, its source, and its two constants. */
static mrcm_status read_function(const mrcm_deck *deck, const mrcm_span items[4], mrcm_deck_operation *operation,
                                 mrcm_error *error)
{
    int choice = -1;
    MRCM_TRY(mrcm_item_choice(deck, items[0],
                              "COPY MULTIPLY MULTA POLY SLOG LOG10 LOGE INV MULTX ADDX MAXLIM MINLIM MULTP ABS",
                              &choice, error));
    if (choice < 0)
        return mrcm_deck_fail(deck, error, "expected the name of a function, found none");
    operation->function = choice == 0 ? MRCM_COPY_X : choice == 1 ? MRCM_R_TIMES_X : MRCM_MULTA + choice - 2;
    operation->source = items[1];
    MRCM_TRY(mrcm_item_number(deck, items[2], &operation->a, error));
    return mrcm_item_number(deck, items[3], &operation->b, error);
}

/* A record's box is the next one's default. */
static mrcm_status read_operate(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    mrcm_eclipse_reader *reader = &grid->reader;
    MRCM_TRY(mrcm_read_deck_limits(reader, items + 1, &reader->box, error));
    mrcm_deck_operation operation = {.target = items[0], .box = mrcm_current_box(reader)};
    MRCM_TRY(read_function(&reader->deck, items + 7, &operation, error));
    return mrcm_apply_deck_operation(reader, &operation, error);
}

static mrcm_status read_operater(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_operation operation = {.target = items[0]};
    MRCM_TRY(read_function(&grid->reader.deck, items + 2, &operation, error));
    char keyword[48] = "OPERNUM";
    if (!mrcm_is_empty(items[6]))
        mrcm_format(keyword, sizeof keyword, "%.*s", MRCM_EXCERPT(items[6]));
    return apply_in_region(grid, operation, items[1], keyword, error);
}

static mrcm_status read_copybox(mrcm_grid_file *grid, const mrcm_span *items, mrcm_error *error)
{
    mrcm_eclipse_reader *reader = &grid->reader;
    mrcm_box from = mrcm_current_box(reader), to = from;
    MRCM_TRY(mrcm_read_deck_limits(reader, items + 1, &from, error));
    MRCM_TRY(mrcm_read_deck_limits(reader, items + 7, &to, error));
    if (memcmp(from.size, to.size, sizeof from.size) != 0)
        return mrcm_deck_fail(&reader->deck, error, "expected two boxes of the same size");
    if (mrcm_comes_too_late(reader, items[0]))
        return MRCM_OK;
    /* Copying no cells makes an array that has defaults, and refuses one that is missing. */
    MRCM_TRY(mrcm_apply_deck_operation(reader, &(mrcm_deck_operation){.target = items[0], .source = items[0]}, error));
    double *values = reader->arrays[mrcm_array_of_keyword(reader, items[0])].values, *copy;
    MRCM_NEW(reader->rock->arena, copy, mrcm_volume(from.size), error);
    int count = 0;
    MRCM_FOR_BOX (at, from.size)
        copy[count++] = values[mrcm_cell_in_box(reader, &from, at)];
    count = 0;
    MRCM_FOR_BOX (at, to.size)
        values[mrcm_cell_in_box(reader, &to, at)] = copy[count++];
    mrcm_release(reader->rock->arena, copy);
    return MRCM_OK;
}

mrcm_status mrcm_read_grid_operations(mrcm_grid_file *grid, mrcm_error *error)
{
    static mrcm_record_reader *const readers[] = {read_by_region, read_operate, read_operater, read_copybox};
    const mrcm_box box = grid->reader.box;
    MRCM_TRY(mrcm_read_records(grid, readers[1 + mrcm_find_word(grid->reader.deck.keyword, "OPERATE OPERATER COPYBOX")],
                               error));
    grid->reader.box = box;
    return MRCM_OK;
}
