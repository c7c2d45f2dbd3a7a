#include "io/rock/rock_account.h"

#include "base/text.h"

#include <string.h>

static void describe_grid(const mrcm_rock_file *file, const mrcm_rock *rock, mrcm_account *account)
{
    const mrcm_options *options = file->options;
    int cells[3];
    double spacing[3], origin[3];
    mrcm_rock_get_grid(rock, cells, spacing, origin);
    mrcm_account_add(account, "Grid: %d x %d x %d cells, from %s", file->cells[0], file->cells[1], file->cells[2],
                     file->cells_source);
    if (mrcm_volume(cells) < mrcm_volume(file->cells) || options->file_swap_xy)
        mrcm_account_add(account, "Kept: %d x %d x %d cells%s", cells[0], cells[1], cells[2],
                         options->file_swap_xy ? ", with x and y swapped" : "");
    if (file->in_true_shape) {
        mrcm_account_add(account, "Mean cell size: %.6g x %.6g x %.6g", spacing[0], spacing[1], spacing[2]);
        return;
    }

    const char *sources[3];
    for (int axis = 0; axis < 3; axis++) {
        const bool is_stated = file->spacing[options->file_swap_xy && axis < 2 ? 1 - axis : axis] > 0.0;
        sources[axis] = options->file_cell_size[axis] > 0.0 ? "FileCellSize" : is_stated ? "the file" : "the default";
    }
    char each[64];
    mrcm_format(each, sizeof each, "%s, %s and %s", sources[0], sources[1], sources[2]);
    const bool are_alike = strcmp(sources[0], sources[1]) == 0 && strcmp(sources[1], sources[2]) == 0;
    mrcm_account_add(account, "Cell size: %.6g x %.6g x %.6g, from %s", spacing[0], spacing[1], spacing[2],
                     are_alike ? sources[0] : each);
    if (file->length_unit)
        mrcm_account_add(account, "The file's unit of length: %s", file->length_unit);
    mrcm_account_add(account, "Origin: %.10g, %.10g, %.10g", origin[0], origin[1], origin[2]);
}

static void describe_arrays(const mrcm_rock_file *file, const mrcm_rock_file *second, mrcm_account *account)
{
    static const char *const labels[] = {"Kx", "Ky", "Kz", "Porosity", "Net-to-gross", "Active cells"};
    const mrcm_cell_values *property = file->property;
    const int first = property[MRCM_KX].values ? MRCM_KX : property[MRCM_KY].values ? MRCM_KY : MRCM_KZ;
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++) {
        const mrcm_cell_values *array = &property[role];
        char part[32] = "";
        if (array->part > 0)
            mrcm_format(part, sizeof part, ", part %d of 3", array->part);
        if (array->values)
            mrcm_account_add(account, "%s: %s%s%s", labels[role], *array->name ? array->name : "the file's numbers",
                             part,
                             second && array->values == second->property[role].values ? ", in the porosity file" : "");
        else if (role <= MRCM_KZ && property[first].values)
            mrcm_account_add(account, "%s: as %s", labels[role], labels[first]);
        else if (role == MRCM_KX || role == MRCM_POROSITY)
            mrcm_account_add(account, "%s: none", role == MRCM_KX ? "Permeability" : "Porosity");
    }
}

mrcm_status mrcm_write_rock_account(const mrcm_rock_file *file, const mrcm_rock_file *second, mrcm_rock *rock,
                                    mrcm_error *error)
{
    mrcm_account account = {.passed_over = file->account.passed_over};
    describe_grid(file, rock, &account);
    describe_arrays(file, second, &account);
    const int cell_count = rock->grid.cell_count;
    int inactive = 0;
    for (int cell = 0; cell < cell_count; cell++)
        inactive += !mrcm_rock_is_active(rock, cell);
    mrcm_account_add(&account, "%sInactive cells: %d of %d", file->account.lines, inactive, cell_count);

    char *text;
    MRCM_NEW(&rock->arena, text, 2 * MRCM_ACCOUNT_SIZE, error);
    const int length = mrcm_account_write(&account, "Rock", file->path, file->format, text, MRCM_ACCOUNT_SIZE);
    if (second)
        mrcm_account_write(&second->account, "Porosity file", second->path, second->format, text + length,
                           MRCM_ACCOUNT_SIZE);
    rock->account = text;
    return MRCM_OK;
}
