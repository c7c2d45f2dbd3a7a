#include "io/text/number_table.h"

#include "io/text/table_layout.h"

#include <math.h>
#include <string.h>

enum { POINT, COMMA };
enum { MOST_LINES_IN_CELL = 20 };

/* The first number with a decimal mark of one kind. */
typedef struct mark_use {
    int line;
    mrcm_span number;
    bool is_decimal; /* some number with this mark cannot be a grouping of thousands */
} mark_use;

typedef struct table_reader {
    mrcm_table_layout layout;
    mrcm_number_table *table;
    bool has_commas; /* that may lie inside numbers */
    mark_use marks[2];
    int line;
    mrcm_stray_text first_lost; /* of the lines that resemble rows, but are none */
    int lost_count;
} table_reader;

/* More than there are fields. Written without branches, so that the loops are vectorised. */
static size_t bound_fields(mrcm_span text, char separator)
{
    unsigned count = 2;
    if (separator == ' ')
        for (const char *at = text.start; at < text.end; at++)
            count += ((unsigned char)at[0] <= ' ') & (at[1] != ' ') & (at[1] != '\t') & (at[1] != '\n');
    else
        for (const char *at = text.start; at < text.end; at++)
            count += (*at == '\n') | (*at == separator);
    return count;
}

/* Such as 1,234 or 12.345, but not 0,123. */
static bool could_be_thousands(mrcm_span number, const char *mark)
{
    const char *first = number.start + (*number.start == '-');
    return number.end - mark == 4 && mark > first && mark - first <= 3 && *first != '0';
}

static void note_marks(table_reader *reader, mrcm_span number)
{
    for (const char *at = number.start; at < number.end; at++) {
        if (*at != '.' && *at != ',')
            continue;
        mark_use *use = &reader->marks[*at == ',' ? COMMA : POINT];
        if (use->line == 0)
            *use = (mark_use){reader->line, number, false};
        use->is_decimal |= !could_be_thousands(number, at);
    }
}

static mrcm_status check_marks(const table_reader *reader, const mrcm_monitor *monitor, mrcm_error *error)
{
    const mark_use *point = &reader->marks[POINT], *comma = &reader->marks[COMMA];
    if (point->line > 0 && comma->line > 0)
        return mrcm_fail_at(error, reader->table->path, comma->line,
                            "expected one decimal mark, found '%.*s' here and '%.*s' on line %d: save the file without "
                            "thousands separators",
                            MRCM_EXCERPT(comma->number), MRCM_EXCERPT(point->number), point->line);
    const mark_use *unusual = reader->layout.separator == ';' ? point : comma;
    if (unusual->line > 0 && !unusual->is_decimal)
        mrcm_warn(monitor, "%s, line %d: '%.*s' is read as a decimal number, not as thousands", reader->table->path,
                  unusual->line, MRCM_EXCERPT(unusual->number));
    return MRCM_OK;
}

static void add_value(table_reader *reader, int column, mrcm_span field)
{
    mrcm_number_table *table = reader->table;
    double *value = &table->values[table->count];
    table->lines[table->count++] = reader->line;
    if (mrcm_span_to_number(field, value)) {
        if (reader->has_commas)
            note_marks(reader, field);
        return;
    }
    *value = NAN;
    mrcm_stray_text *first = &table->first_text[column < table->columns ? column : table->columns - 1];
    if (first->line == 0)
        *first = (mrcm_stray_text){reader->line, field};
}

/* Empty fields at the end of a row are a spreadsheet's padding, unless the header names them. */
static void read_row(table_reader *reader, mrcm_span line)
{
    mrcm_number_table *table = reader->table;
    const char separator = reader->layout.separator;
    const mrcm_span nothing = {line.start, line.start};
    const bool ends_empty = line.end[-1] == separator;
    int column = 0, empty = 0;
    mrcm_span field;
    if (reader->layout.has_row_labels)
        mrcm_next_field(&line, separator, &field);
    else if (!reader->has_commas)
        column = mrcm_take_plain_numbers(&line, separator, &table->values[table->count]);
    for (int taken = 0; taken < column; taken++)
        table->lines[table->count++] = reader->line;
    while (mrcm_next_field(&line, separator, &field)) {
        if (mrcm_is_empty(field)) {
            empty++;
            continue;
        }
        for (; empty > 0; empty--)
            add_value(reader, column++, nothing);
        add_value(reader, column++, field);
    }
    if (column == 0)
        return;
    for (empty += ends_empty; table->names && empty > 0 && column < table->columns; empty--)
        add_value(reader, column++, nothing);

    table->rows++;
    if (column != table->columns && table->odd_line == 0) {
        table->odd_line = reader->line;
        table->odd_count = column;
    }
}

static mrcm_status copy_names(const mrcm_table_layout *layout, mrcm_arena *arena, mrcm_number_table *table,
                              mrcm_error *error)
{
    table->title = mrcm_copy_text(arena, layout->title.start, layout->title.end - layout->title.start, error);
    if (!table->title)
        return MRCM_NO_MEMORY;
    MRCM_NEW(arena, table->units, table->columns, error);
    mrcm_span units = layout->units;
    if (layout->has_row_labels)
        mrcm_next_field(&units, layout->header_separator, &(mrcm_span){0});
    for (int column = 0; column < table->columns; column++)
        mrcm_next_field(&units, layout->header_separator, &table->units[column]);
    if (mrcm_is_empty(layout->header))
        return MRCM_OK;
    MRCM_NEW(arena, table->names, table->columns, error);
    mrcm_span rest = layout->header, name;
    for (int column = 0; column < table->columns; column++) {
        mrcm_next_column_name(&rest, layout->header_separator, &name);
        table->names[column] = mrcm_copy_text(arena, name.start, name.end - name.start, error);
        if (!table->names[column])
            return MRCM_NO_MEMORY;
    }
    return MRCM_OK;
}

static mrcm_status fail_without_numbers(const char *path, mrcm_span text, int lines_before, mrcm_error *error)
{
    mrcm_stray_text last = {0};
    int number = lines_before + 1;
    for (mrcm_span line; mrcm_next_line(&text, &line); number++)
        if (!mrcm_is_empty(line))
            last = (mrcm_stray_text){number, line};
    if (last.line == 0)
        return mrcm_fail_at(error, path, 0, "expected rows of numbers, found an empty file");
    return mrcm_fail_at(error, path, last.line,
                        "expected rows of numbers, without units or thousands separators; found none, and last '%.*s'",
                        MRCM_EXCERPT(last.text));
}

static void note_if_lost(table_reader *reader, mrcm_span line)
{
    if (mrcm_resembles_row(line, &reader->layout) && reader->lost_count++ == 0)
        reader->first_lost = (mrcm_stray_text){reader->line, line};
}

/* A spreadsheet quotes a cell that has line breaks in it. Takes the rest of such a row off `body`, and counts its
 * lines. */
static int join_quoted_lines(mrcm_span *row, mrcm_span *body, char separator)
{
    const char *quote = memrchr(row->start, '"', row->end - row->start);
    if (!quote || quote == row->start || quote[-1] != separator || quote + 1 == row->end || quote[1] == separator)
        return 0;
    mrcm_span rest = *body;
    int lines = 1;
    for (mrcm_span line; lines < MOST_LINES_IN_CELL && mrcm_next_line(&rest, &line); lines++) {
        const char *closing = memchr(line.start, '"', line.end - line.start);
        if (closing && closing + 1 < line.end && closing[1] != separator)
            break;
        if (closing) {
            row->end = line.end;
            *body = rest;
            return lines;
        }
    }
    return 0;
}

static void report_passed_over(const table_reader *reader, int lines_before, const mrcm_monitor *monitor,
                               mrcm_account *account)
{
    const mrcm_table_layout *layout = &reader->layout;
    int number = lines_before + 1;
    for (mrcm_span rest = reader->table->preamble, line; mrcm_next_line(&rest, &line); number++) {
        const bool is_header =
            !mrcm_is_empty(layout->header) && line.start < layout->header.end && line.end >= layout->header.end;
        if (!is_header && !mrcm_is_empty(mrcm_without_comment(line)))
            mrcm_list_name(&account->passed_over, "line %d", number);
    }
    if (layout->has_row_labels)
        mrcm_list_name(&account->passed_over, "the row labels");
    if (reader->lost_count == 0)
        return;
    mrcm_list_name(&account->passed_over, "line %d", reader->first_lost.line);
    mrcm_warn(monitor, "%s, line %d: '%.*s' is passed over as a title or comment, although it looks like a row%s",
              reader->table->path, reader->first_lost.line, MRCM_EXCERPT(reader->first_lost.text),
              reader->lost_count > 1 ? ", and so are later lines" : "");
}

static mrcm_status read_table(const char *path, mrcm_span text, char separator, mrcm_table_hints hints,
                              const mrcm_monitor *monitor, mrcm_arena *arena, table_reader *reader, mrcm_error *error)
{
    mrcm_number_table *table = reader->table;
    *reader = (table_reader){
        .layout = mrcm_find_table_layout(text, separator, hints.is_known), .table = table, .line = hints.lines_before};
    mrcm_span body = reader->layout.body;
    mrcm_release(arena, table->values);
    mrcm_release(arena, table->lines);
    *table = (mrcm_number_table){.path = path, .columns = reader->layout.columns, .preamble = {text.start, body.start}};
    if (table->columns == 0)
        return MRCM_OK;

    const size_t size = body.end - body.start, capacity = bound_fields(body, separator);
    MRCM_TRY(mrcm_check_memory(12.0 * (double)capacity + 128.0 * table->columns, path, error));
    MRCM_NEW(arena, table->values, capacity, error);
    MRCM_NEW(arena, table->lines, capacity, error);
    MRCM_NEW(arena, table->first_text, table->columns, error);
    MRCM_TRY(copy_names(&reader->layout, arena, table, error));

    reader->has_commas = separator == ';' || memchr(body.start, separator == ',' ? '"' : ',', size);
    for (mrcm_span rest = table->preamble, line; mrcm_next_line(&rest, &line);) {
        reader->line++;
        note_if_lost(reader, line);
    }
    for (mrcm_span line; mrcm_next_line(&body, &line);) {
        if (++reader->line % 65536 == 0)
            MRCM_TRY(mrcm_report_progress(monitor, 1.0 - (double)(body.end - body.start) / (double)size,
                                          "Reading numbers", error));
        mrcm_span row = mrcm_without_comment(line);
        const int joined = separator == ' ' ? 0 : join_quoted_lines(&row, &body, separator);
        if (mrcm_is_empty(row))
            note_if_lost(reader, line);
        else
            read_row(reader, row);
        reader->line += joined;
    }
    return MRCM_OK;
}

/* Tabs are blanks like any other, unless cells are empty or have words in them. */
static mrcm_status replace_tabs(mrcm_span *text, mrcm_arena *arena, mrcm_error *error)
{
    char *copy = mrcm_copy_text(arena, text->start, text->end - text->start, error);
    if (!copy)
        return MRCM_NO_MEMORY;
    for (char *tab = copy; (tab = strchr(tab, '\t'));)
        *tab = MRCM_CELL_TAB;
    *text = mrcm_span_of(copy);
    return MRCM_OK;
}

/* Cells with blanks in them, or empty ones, may have shifted the columns. */
static bool may_need_tabs(const mrcm_number_table *table, char separator)
{
    return !table->names || table->odd_line > 0 ||
           (separator == ' ' && mrcm_table_check_numbers(table, -1, NULL) != MRCM_OK);
}

mrcm_status mrcm_read_number_table(const char *path, mrcm_span text, mrcm_table_hints hints,
                                   const mrcm_monitor *monitor, mrcm_account *account, mrcm_arena *arena,
                                   mrcm_number_table *table, mrcm_error *error)
{
    *table = (mrcm_number_table){0};
    table_reader reader = {.table = table};
    bool may_be_decimal;
    const char separator = mrcm_guess_separator(text, &may_be_decimal);
    MRCM_TRY(read_table(path, text, separator, hints, monitor, arena, &reader, error));
    const bool has_row_for_each_cell = table->rows == hints.cell_count || table->rows == 3 * hints.cell_count;
    if (may_need_tabs(table, separator) && mrcm_has_tabbed_columns(text, hints.is_known)) {
        mrcm_span cells = text;
        MRCM_TRY(replace_tabs(&cells, arena, error));
        MRCM_TRY(read_table(path, cells, MRCM_CELL_TAB, hints, monitor, arena, &reader, error));
    } else if (may_be_decimal && !table->names && has_row_for_each_cell) {
        MRCM_TRY(read_table(path, text, ' ', hints, monitor, arena, &reader, error));
    }
    if (table->columns == 0)
        return fail_without_numbers(path, text, hints.lines_before, error);
    if (table->count == 0)
        return mrcm_fail_at(error, path, 0, "expected rows of numbers, found only their labels");
    report_passed_over(&reader, hints.lines_before, monitor, account);
    return check_marks(&reader, monitor, error);
}

mrcm_status mrcm_table_check_numbers(const mrcm_number_table *table, int column, mrcm_error *error)
{
    const mrcm_stray_text *first = &table->first_text[column < 0 ? 0 : column];
    for (int other = 1; column < 0 && other < table->columns; other++) {
        const mrcm_stray_text *stray = &table->first_text[other];
        if (stray->line > 0 && (first->line == 0 || stray->line < first->line))
            first = stray;
    }
    if (first->line == 0)
        return MRCM_OK;
    if (mrcm_is_empty(first->text))
        return mrcm_fail_at(error, table->path, first->line, "expected a number, found an empty field");
    return mrcm_fail_at(error, table->path, first->line, "expected a number, found '%.*s'", MRCM_EXCERPT(first->text));
}

mrcm_status mrcm_table_check_rows(const mrcm_number_table *table, const char *advice, mrcm_error *error)
{
    if (table->odd_line == 0)
        return MRCM_OK;
    if (table->names)
        return mrcm_fail_at(error, table->path, table->odd_line, "expected %d values as the header has names, found %d",
                            table->columns, table->odd_count);
    return mrcm_fail_at(error, table->path, table->odd_line, "expected %d values as on line %d, found %d%s",
                        table->columns, table->lines[0], table->odd_count, advice);
}
