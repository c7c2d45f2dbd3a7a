#include "io/deck/schedule/segments.h"

#include "io/deck/items.h"
#include "io/deck/refusals.h"
#include "io/deck/schedule/wells.h"
#include "model/wells/wells.h"

#include <math.h>

enum { ITEMS = 12 };

/* What the first record of WELSEGS says of the others. */
typedef struct segment_style {
    int is_absolute;
    enum { FRICTION_AND_ACCELERATION, FRICTION, WEIGHT_ONLY } losses;
} segment_style;

/* The first that the record names; NULL if there is none, and the user lets that pass. */
static mrcm_status find_well(mrcm_deck_file *file, const mrcm_span *items, mrcm_deck_well **well, mrcm_error *error)
{
    MRCM_TRY(mrcm_select_wells(file, items[0], error));
    *well = NULL;
    for (int index = file->schedule->well_count - 1; index >= 0; index--)
        *well = file->schedule->wells[index].is_selected ? &file->schedule->wells[index] : *well;
    return MRCM_OK;
}

static const mrcm_deck_segment *find_segment(const mrcm_deck_well *well, int number)
{
    for (int index = well->segment_count - 1; index >= 0; index--)
        if (well->segments[index].number == number)
            return &well->segments[index];
    return NULL;
}

/* A multisegment well's pressure is that of its top segment. */
static mrcm_status read_top(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items, segment_style *style,
                            mrcm_error *error)
{
    double depth = NAN;
    int losses = FRICTION_AND_ACCELERATION;
    mrcm_deck_segment top = {.number = 1, .branch = 1};
    MRCM_TRY(mrcm_item_number(file->deck, items[1], &depth, error));
    MRCM_TRY(mrcm_item_number(file->deck, items[2], &top.distance, error));
    MRCM_TRY(mrcm_item_choice(file->deck, items[4], "INC ABS", &style->is_absolute, error));
    MRCM_TRY(mrcm_item_choice(file->deck, items[5], "HFA HF- H--", &losses, error));
    style->losses = losses;
    if (!isnan(depth))
        mrcm_draft_add(mrcm_begin_event(file->schedule, well, ""), " depth=%.15g\n", depth);
    well->segment_count = 0;
    if (losses != WEIGHT_ONLY)
        MRCM_APPEND(file->arena, well->segments, well->segment_count, top, error);
    return MRCM_OK;
}

static mrcm_status read_segments(mrcm_deck_file *file, mrcm_deck_well *well, const mrcm_span *items,
                                 segment_style style, mrcm_error *error)
{
    const mrcm_deck *deck = file->deck;
    int first, last, branch, outlet;
    double length, diameter, roughness;
    MRCM_TRY(mrcm_needed_index(deck, items[0], "the first segment", MRCM_MAX_SEGMENTS, &first, error));
    last = first;
    MRCM_TRY(mrcm_item_index(deck, items[1], "the last segment", MRCM_MAX_SEGMENTS, &last, error));
    MRCM_TRY(mrcm_needed_index(deck, items[2], "the branch", MRCM_MAX_SEGMENTS, &branch, error));
    MRCM_TRY(mrcm_needed_index(deck, items[3], "the outlet", MRCM_MAX_SEGMENTS, &outlet, error));
    MRCM_TRY(mrcm_needed_amount(deck, items[4], "the length", &length, error));
    MRCM_TRY(mrcm_needed_amount(deck, items[6], "the diameter", &diameter, error));
    MRCM_TRY(mrcm_needed_amount(deck, items[7], "the roughness", &roughness, error));
    if (last < first || diameter == 0.0 || roughness > diameter)
        return mrcm_deck_fail(deck, error,
                              "expected rising segments, and a positive diameter of at least the roughness");
    if (!find_segment(well, outlet))
        return mrcm_deck_fail(deck, error, "expected an outlet among the segments before, found %d", outlet);
    double distance = find_segment(well, outlet)->distance;
    const double each = style.is_absolute ? (length - distance) / (last - first + 1) : length;
    for (int number = first; number <= last; outlet = number++) {
        if (find_segment(well, number))
            return mrcm_deck_fail(deck, error, "segment %d is given twice", number);
        const mrcm_deck_segment segment = {number, branch, distance += each};
        MRCM_APPEND(file->arena, well->segments, well->segment_count, segment, error);
        mrcm_draft_add(mrcm_begin_event(file->schedule, well, "segment"),
                       " n=%d outlet=%d length=%.15g diameter=%.15g roughness=%.15g%s\n", number, outlet,
                       fmax(each, 0.0), diameter, roughness, style.losses == FRICTION ? " acceleration=no" : "");
    }
    return MRCM_OK;
}

mrcm_status mrcm_read_welsegs(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_well *well;
    segment_style style = {0};
    MRCM_TRY(find_well(file, items, &well, error));
    if (well)
        MRCM_TRY(read_top(file, well, items, &style, error));
    if (mrcm_list_name(&file->noticed, "WELSEGS"))
        mrcm_warn(
            file->monitor,
            "%s, line %d: WELSEGS: a multisegment well runs as a plain one, with the friction of its segments but "
            "no slip, storage or valves",
            file->place.path, file->place.line);
    for (;;) {
        mrcm_span record[ITEMS];
        bool is_last;
        MRCM_TRY(mrcm_deck_read_record(file->deck, record, ITEMS, &is_last, error));
        if (is_last)
            return MRCM_OK;
        if (well && well->segment_count > 0)
            MRCM_TRY(read_segments(file, well, record, style, error));
    }
}

/* The one on the branch that ends nearest to that distance along the well; zero if the branch has none. */
static int nearest_segment(const mrcm_deck_well *well, int branch, double distance)
{
    const mrcm_deck_segment *nearest = NULL;
    for (const mrcm_deck_segment *segment = well->segments; segment < well->segments + well->segment_count; segment++)
        if (segment->branch == branch &&
            (!nearest || fabs(segment->distance - distance) < fabs(nearest->distance - distance)))
            nearest = segment;
    return nearest ? nearest->number : 0;
}

/* `reach` is where the connection before ended, and this one starts unless it says otherwise. */
static mrcm_status attach(mrcm_deck_file *file, const mrcm_deck_well *well, const mrcm_span *items, double *reach,
                          mrcm_error *error)
{
    const mrcm_deck *deck = file->deck;
    static const char *const names[] = {"I", "J", "K"};
    int at[3], branch, number = 0;
    for (int axis = 0; axis < 3; axis++)
        MRCM_TRY(mrcm_needed_index(deck, items[axis], names[axis], file->rock->grid.cells[axis], &at[axis], error));
    MRCM_TRY(mrcm_needed_index(deck, items[3], "the branch", MRCM_MAX_SEGMENTS, &branch, error));
    MRCM_TRY(mrcm_item_number(deck, items[4], reach, error));
    const double start = *reach;
    MRCM_TRY(mrcm_item_number(deck, items[5], reach, error));
    MRCM_TRY(mrcm_item_index(deck, items[10], "the segment", MRCM_MAX_SEGMENTS, &number, error));
    if (mrcm_item_is_set(items[7]))
        mrcm_refuse_item(file, "a range of connections in one record is not modelled");
    number = number > 0 ? number : nearest_segment(well, branch, 0.5 * (start + *reach));
    if (!find_segment(well, number))
        return mrcm_deck_fail(deck, error, "expected a branch or segment that WELSEGS gave %s", well->name.text);
    mrcm_draft_add(mrcm_begin_event(file->schedule, well, "attach"), " i=%d j=%d k=%d n=%d\n", at[0], at[1], at[2],
                   number);
    return MRCM_OK;
}

mrcm_status mrcm_read_compsegs(mrcm_deck_file *file, const mrcm_span *items, mrcm_error *error)
{
    mrcm_deck_well *well;
    MRCM_TRY(find_well(file, items, &well, error));
    for (double reach = 0.0;;) {
        mrcm_span record[ITEMS];
        bool is_last;
        MRCM_TRY(mrcm_deck_read_record(file->deck, record, ITEMS, &is_last, error));
        if (is_last)
            return MRCM_OK;
        if (well && well->segment_count > 0)
            MRCM_TRY(attach(file, well, record, &reach, error));
    }
}
