#include "support/reading.h"

#include "base/text.h"

#include <stdio.h>

reading last_read;

static int index_along(int axis, int cell)
{
    return 1 + (axis == 0 ? cell % 2 : axis == 1 ? cell / 2 % 3 : cell / 6);
}

double cell_code(int cell)
{
    return index_along(0, cell) + 10 * index_along(1, cell) + 100 * index_along(2, cell);
}

static void expand_row(FILE *text, const char *start, const char *end, int row, int cell)
{
    for (const char *at = start; at < end; at++) {
        if (*at != '$') {
            fputc(*at, text);
            continue;
        }
        const char letter = *++at;
        fprintf(text, "%d",
                letter == 'n'   ? row
                : letter == 'v' ? (int)cell_code(cell)
                                : index_along(letter - 'i', cell));
    }
}

const char *expand(const char *pattern)
{
    static char expanded[16384];
    expanded[0] = '\0';
    FILE *text = fmemopen(expanded, sizeof expanded, "w");
    for (const char *at = pattern; *at; at++) {
        if (*at != '<' && *at != '{') {
            fputc(*at, text);
            continue;
        }
        const char *end = at + strcspn(at, ">}");
        for (int row = 0; row < CODED_COUNT; row++)
            expand_row(text, at + 1, end, row, *at == '<' ? row : (7 * row + 5) % CODED_COUNT);
        at = end;
    }
    fclose(text);
    return expanded;
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

static void keep_warning(void *context, const char *text)
{
    char *warnings = context;
    const size_t length = strlen(warnings);
    mrcm_format(warnings + length, sizeof last_read.warnings - length, "%s\n", text);
}

mrcm_status read_file(const char *path, const char *settings, mrcm_error *error)
{
    mrcm_rock_destroy(last_read.rock);
    last_read = (reading){0};
    mrcm_options *options = options_with("FileName = %s; %s", path, settings ? settings : "");
    const mrcm_monitor monitor = {.context = last_read.warnings, .warning = keep_warning};
    const mrcm_status status = mrcm_rock_read(options, &monitor, &last_read.rock, error);
    mrcm_options_destroy(options);
    assert_true((status == MRCM_OK) == (last_read.rock != NULL));
    if (last_read.rock) {
        mrcm_rock_get_grid(last_read.rock, last_read.cells, last_read.spacing, last_read.origin);
        last_read.permeability = mrcm_rock_permeability(last_read.rock, &last_read.components);
        last_read.porosity = mrcm_rock_porosity(last_read.rock);
    }
    return status;
}

mrcm_status read_pattern(const char *pattern, const char *settings, mrcm_error *error)
{
    write_text("rock", expand(pattern));
    return read_file("rock", settings, error);
}

bool is_coded(const double *values, int step, double scale)
{
    bool agrees = values && last_read.cells[0] == 2 && last_read.cells[1] == 3 && last_read.cells[2] == 4;
    for (int cell = 0; agrees && cell < CODED_COUNT; cell++)
        agrees = fabs(values[step * cell] / (scale * cell_code(cell)) - 1.0) < 1e-14;
    return agrees;
}

void assert_all_coded(const file_case *cases)
{
    for (; cases->pattern; cases++) {
        mrcm_error error = {0};
        if (read_pattern(cases->pattern, cases->settings, &error) != MRCM_OK)
            stop_test("%s\nis refused: %s", cases->pattern, error.message);
        if (!is_coded(last_read.permeability, last_read.components, 1.0) ||
            (last_read.porosity && !is_coded(last_read.porosity, 1, 1e-3)))
            stop_test("%s\nis misread", cases->pattern);
        if (cases->words ? !strstr(last_read.warnings, cases->words) : *last_read.warnings != '\0')
            stop_test("%s\ngives the warnings '%s'", cases->pattern, last_read.warnings);
    }
}

void assert_all_refused(const file_case *cases)
{
    for (; cases->pattern; cases++)
        assert_refused(read_pattern(cases->pattern, cases->settings, &error), cases->words);
}
