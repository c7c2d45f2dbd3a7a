/* Rock in ESRI ASCII grids: lines of a key and its value, and then a map, from north to south. */
#include "io/rock/formats/formats.h"

#include "io/rock/arrays/choice.h"
#include "io/rock/formats/columns.h"

#include <math.h>

/* DX and DY are GDAL's, for cells that are not square. */
static const char KEYS[] = "ncols nrows xllcorner yllcorner xllcenter yllcenter dx dy cellsize nodata_value nodata";
enum { CELLS, CORNER = 2, CENTRE = 4, SIZE = 6, SQUARE_SIZE = 8, NO_DATA, KEY_COUNT };

typedef struct esri_header {
    double value[KEY_COUNT];
    bool has[KEY_COUNT];
    int lines;
    mrcm_span body;
} esri_header;

static esri_header read_header(mrcm_span text)
{
    esri_header header = {.value[NO_DATA] = -9999.0, .body = text};
    for (mrcm_span line, word; mrcm_next_line(&text, &line); header.body = text, header.lines++) {
        if (!mrcm_next_field(&line, ' ', &word))
            continue;
        const int found = mrcm_find_word(word, KEYS), key = found > NO_DATA ? NO_DATA : found;
        if (key < 0 || !mrcm_span_to_number(mrcm_trim(line), &header.value[key]))
            break;
        header.has[key] = true;
    }
    return header;
}

bool mrcm_is_esri_grid(mrcm_span text)
{
    const esri_header header = read_header(text);
    return header.has[CELLS] && header.has[CELLS + 1];
}

static mrcm_status take_grid(mrcm_rock_file *rock, const esri_header *header, mrcm_error *error)
{
    for (int axis = 0; axis < 2; axis++) {
        const double cells = header->value[CELLS + axis];
        if (!(cells >= 1.0) || cells != floor(cells))
            return mrcm_fail_at(error, rock->path, 0, "expected a whole number from 1 after %s, found %g",
                                axis ? "nrows" : "ncols", cells);
        rock->spacing[axis] = header->value[header->has[SIZE + axis] ? SIZE + axis : SQUARE_SIZE];
        if (header->has[CORNER + axis])
            rock->anchor[axis] = (mrcm_anchor){MRCM_AT_SIDE, header->value[CORNER + axis]};
        else if (header->has[CENTRE + axis])
            rock->anchor[axis] = (mrcm_anchor){MRCM_AT_CENTRE, header->value[CENTRE + axis]};
    }
    return mrcm_set_file_cells(rock, (double[]){header->value[CELLS], header->value[CELLS + 1], 1}, "the header", 0,
                               error);
}

static void put_south_first(mrcm_number_table *table, int width)
{
    for (int north = 0, south = table->count - width; north < south; north += width, south -= width)
        for (int column = 0; column < width; column++) {
            const double value = table->values[north + column];
            const int line = table->lines[north + column];
            table->values[north + column] = table->values[south + column];
            table->lines[north + column] = table->lines[south + column];
            table->values[south + column] = value;
            table->lines[south + column] = line;
        }
}

/* The marker is often the lowest float, written with fewer digits in one place than in the other. */
static bool is_marker(double value, double marker)
{
    return value == marker || (isnan(value) && isnan(marker)) ||
           (fabs(marker) > 1e30 && fabs(value / marker - 1.0) < 1e-5);
}

static mrcm_status switch_off_marked_cells(mrcm_rock_file *rock, mrcm_number_table *table, double marker,
                                           mrcm_error *error)
{
    double *active;
    bool has_marker = false;
    MRCM_NEW(rock->arena, active, table->count, error);
    for (int cell = 0; cell < table->count; cell++) {
        active[cell] = !is_marker(table->values[cell], marker);
        has_marker |= active[cell] == 0.0;
        table->values[cell] = active[cell] == 0.0 ? 0.0 : table->values[cell];
    }
    if (has_marker)
        mrcm_place_values(
            rock, MRCM_ACTIVE,
            (mrcm_cell_values){.values = active, .path = rock->path, .name = "the cells that are not NODATA"}, 1);
    return MRCM_OK;
}

mrcm_status mrcm_read_esri_rock(mrcm_rock_file *rock, mrcm_span text, mrcm_error *error)
{
    const esri_header header = read_header(text);
    rock->format = "an ESRI ASCII grid, whose first row is the highest y";
    mrcm_role role;
    MRCM_TRY(take_grid(rock, &header, error));
    MRCM_TRY(mrcm_role_of_sole_array(rock, mrcm_span_of(""), &role, error));

    mrcm_number_table table;
    const mrcm_table_hints hints = {
        .lines_before = header.lines, .cell_count = mrcm_volume(rock->cells), .is_known = mrcm_is_rock_name};
    MRCM_TRY(mrcm_read_number_table(rock->path, header.body, hints, rock->monitor, &rock->account, rock->arena, &table,
                                    error));
    mrcm_span line;
    if (mrcm_next_line(&table.preamble, &line))
        mrcm_warn(rock->monitor, "%s, line %d: '%.*s' is passed over, since it is no key of an ESRI grid", rock->path,
                  header.lines + 1, MRCM_EXCERPT(line));
    MRCM_TRY(mrcm_table_check_numbers(&table, -1, error));
    if (table.count != hints.cell_count)
        return mrcm_fail_at(error, rock->path, table.lines[table.count - 1],
                            "expected %d values, since the header gives %d x %d cells; found %d", hints.cell_count,
                            rock->cells[0], rock->cells[1], table.count);
    put_south_first(&table, rock->cells[0]);
    mrcm_place_values(rock, role, mrcm_table_values(&table, 0, ""), 1);
    return switch_off_marked_cells(rock, &table, header.value[NO_DATA], error);
}
