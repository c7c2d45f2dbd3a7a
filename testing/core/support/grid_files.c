#include "support/grid_files.h"

mrcm_rock *last_grid;
watcher grid_watcher;

mrcm_status read_grid_file(const char *path, mrcm_error *error)
{
    mrcm_rock_destroy(last_grid);
    grid_watcher = (watcher){0};
    const mrcm_monitor monitor = watch(&grid_watcher);
    return mrcm_rock_read_grid(path, &monitor, &last_grid, error);
}

mrcm_status read_deck(const char *text, mrcm_error *error)
{
    char lines[4096] = "";
    assert_in_range(strlen(text), 0, sizeof lines - 1);
    for (int at = 0; text[at]; at++)
        lines[at] = (char)(text[at] == ';' ? '\n' : text[at]);
    write_text("deck", lines);
    return read_grid_file("deck", error);
}

double transmissibility_between(int first, int second)
{
    enum { MOST = 64 };
    long long count, from[MOST], to[MOST];
    double values[MOST];
    assert_ok(mrcm_rock_transmissibilities(last_grid, &count, NULL, NULL, NULL, &error));
    assert_in_range(count, 0, MOST);
    assert_ok(mrcm_rock_transmissibilities(last_grid, &count, from, to, values, &error));
    for (int pair = 0; pair < count; pair++)
        if (from[pair] == first && to[pair] == second)
            return values[pair];
    return 0.0;
}

double geometry_value(mrcm_geometry array, int index)
{
    return mrcm_rock_geometry(last_grid, array, NULL)[index];
}

const double *other_array(const char *name)
{
    const char *found;
    const double *values;
    for (int index = 0; (values = mrcm_rock_other_array(last_grid, index, &found)); index++)
        if (strcmp(found, name) == 0)
            break;
    return values;
}

void assert_grid_warning(const char *words)
{
    if (words ? !strstr(grid_watcher.warning, words) : *grid_watcher.warning != '\0')
        stop_test("expected the warning '%s', got '%s'", words ? words : "", grid_watcher.warning);
}
