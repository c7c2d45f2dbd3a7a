/* Rock in the data sets of an HDF5 file. */
#include "io/rock/file.h"

#include "io/hdf5_file.h"

#include <string.h>

enum { MAX_DATA_SETS = 10000 };

static const char SIGNATURE[8] = "\x89HDF\r\n\x1a\n";

/* PFLOTRAN's input lists the cell that each value belongs to. */
static const char CELL_IDS[] = "Cell Ids";

/* The data sets that hold numbers. */
typedef struct catalogue {
    mrcm_arena *arena;
    const char **names;
    int count;
    mrcm_status status;
    mrcm_error *error;
} catalogue;

/* The signature may follow a user block, as in MATLAB's files. */
bool mrcm_is_hdf5(const mrcm_input_file *file)
{
    for (size_t at = 0; at + sizeof SIGNATURE <= file->size; at = at == 0 ? 512 : 2 * at)
        if (memcmp(file->bytes + at, SIGNATURE, sizeof SIGNATURE) == 0)
            return true;
    return false;
}

/* False unless it is an array of numbers. */
static bool find_shape(hid_t set, mrcm_array_shape *shape)
{
    const hid_t type = H5Dget_type(set), space = H5Dget_space(set);
    const H5T_class_t kind = H5Tget_class(type);
    hsize_t extent[H5S_MAX_RANK];
    *shape = (mrcm_array_shape){.rank = H5Sget_simple_extent_dims(space, extent, NULL)};
    H5Tclose(type);
    H5Sclose(space);
    if ((kind != H5T_FLOAT && kind != H5T_INTEGER && kind != H5T_ENUM) || shape->rank < 1 ||
        shape->rank > MRCM_MAX_RANK)
        return false;
    for (int index = 0; index < shape->rank; index++)
        shape->extent[index] = extent[index];
    return true;
}

/* Links to other files are not followed. */
static herr_t note_data_set(hid_t file, const char *name, const H5L_info_t *link, void *context)
{
    catalogue *sets = context;
    const hid_t set = link->type == H5L_TYPE_HARD ? H5Dopen2(file, name, H5P_DEFAULT) : H5I_INVALID_HID;
    if (set < 0)
        return 0;
    mrcm_array_shape shape;
    const bool holds_numbers = find_shape(set, &shape);
    H5Dclose(set);
    if (!holds_numbers)
        return 0;
    if (sets->count == MAX_DATA_SETS)
        sets->status = mrcm_fail(sets->error, MRCM_BAD_INPUT, "a rock file may have at most %d data sets", sets->count);
    else if (!(sets->names[sets->count++] = mrcm_copy_text(sets->arena, name, strlen(name), sets->error)))
        sets->status = MRCM_NO_MEMORY;
    return sets->status != MRCM_OK;
}

static mrcm_status list_data_sets(hid_t file, const char *path, mrcm_arena *arena, catalogue *sets, mrcm_error *error)
{
    *sets = (catalogue){.arena = arena, .error = error};
    MRCM_NEW(arena, sets->names, MAX_DATA_SETS, error);
    if (H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note_data_set, sets) < 0)
        sets->status = mrcm_fail(error, MRCM_FILE_ERROR, "HDF5 cannot list its data sets: the file is damaged");
    if (sets->status != MRCM_OK)
        mrcm_add_place(error, path, 0);
    return sets->status;
}

static mrcm_status read_open_set(const mrcm_rock_file *rock, hid_t set, const char *name, mrcm_array_shape *shape,
                                 double **values, size_t *count, mrcm_error *error)
{
    if (find_shape(set, shape)) {
        MRCM_TRY(mrcm_count_array_values(shape, rock->path, count, error));
        MRCM_NEW(rock->arena, *values, *count, error);
        if (H5Dread(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, *values) >= 0)
            return MRCM_OK;
    }
    return mrcm_fail(error, MRCM_FILE_ERROR,
                     "%s: HDF5 cannot read '%s': it is damaged, or compressed with a filter that is not installed",
                     rock->path, name);
}

static mrcm_status read_set(const mrcm_rock_file *rock, hid_t file, const char *name, mrcm_array_shape *shape,
                            double **values, size_t *count, mrcm_error *error)
{
    const hid_t set = H5Dopen2(file, name, H5P_DEFAULT);
    const mrcm_status status = read_open_set(rock, set, name, shape, values, count, error);
    H5Dclose(set);
    return status;
}

static mrcm_status sort_by_cell_ids(const mrcm_rock_file *rock, hid_t file, double **values, size_t count,
                                    mrcm_error *error)
{
    mrcm_array_shape shape;
    double *ids, *sorted;
    size_t id_count;
    MRCM_TRY(read_set(rock, file, CELL_IDS, &shape, &ids, &id_count, error));
    if (id_count != count)
        return MRCM_OK;
    bool *is_taken;
    MRCM_NEW(rock->arena, sorted, count, error);
    MRCM_NEW(rock->arena, is_taken, count, error);
    for (size_t index = 0; index < count; index++) {
        const size_t cell = ids[index] >= 1.0 && ids[index] <= (double)count ? (size_t)ids[index] - 1 : count;
        if (cell == count || is_taken[cell])
            return mrcm_fail_at(error, rock->path, 0, "'%s': expected each number from 1 to %zu once, found %g",
                                CELL_IDS, count, ids[index]);
        is_taken[cell] = true;
        sorted[cell] = (*values)[index];
    }
    *values = sorted;
    return MRCM_OK;
}

static mrcm_status read_properties(mrcm_rock_file *rock, hid_t file, mrcm_error *error)
{
    catalogue sets;
    MRCM_TRY(list_data_sets(file, rock->path, rock->arena, &sets, error));
    bool has_cell_ids = false;
    for (int index = 0; index < sets.count; index++)
        if (strcmp(sets.names[index], CELL_IDS) == 0) {
            has_cell_ids = true;
            sets.names[index] = NULL;
        }
    int chosen[MRCM_PROPERTY_COUNT];
    MRCM_TRY(mrcm_choose_arrays(rock, sets.names, sets.count, chosen, error));
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++) {
        if (chosen[role] < 0)
            continue;
        const char *name = sets.names[chosen[role]];
        mrcm_array_shape shape;
        double *values;
        size_t count;
        MRCM_TRY(read_set(rock, file, name, &shape, &values, &count, error));
        if (has_cell_ids && shape.rank == 1)
            MRCM_TRY(sort_by_cell_ids(rock, file, &values, count, error));
        const mrcm_cell_values array = {.values = values, .path = rock->path, .name = name};
        MRCM_TRY(mrcm_place_array(rock, role, array, &shape, error));
    }
    return MRCM_OK;
}

static mrcm_status open_and_read(mrcm_rock_file *rock, mrcm_error *error)
{
    hid_t file;
    MRCM_TRY(mrcm_hdf5_open(rock->path, "an HDF5 file", &file, error));
    const mrcm_status status = read_properties(rock, file, error);
    H5Fclose(file);
    return status;
}

/* H5E_BEGIN_TRY keeps HDF5 from printing, and H5E_END_TRY gives the host program its own setting back. */
mrcm_status mrcm_read_hdf5_rock(mrcm_rock_file *rock, mrcm_error *error)
{
    mrcm_status status;
    H5E_BEGIN_TRY
    {
        status = open_and_read(rock, error);
    }
    H5E_END_TRY;
    return status;
}

static bool belongs_to_another_reader(hid_t file)
{
    return H5Lexists(file, "VTKHDF", H5P_DEFAULT) > 0 || H5Aexists(file, "_NCProperties") > 0 || /* netCDF */
           H5Lexists(file, "Coordinates", H5P_DEFAULT) > 0;                                      /* PFLOTRAN's output */
}

static bool has_rock_name(hid_t file, const char *path)
{
    mrcm_arena arena = {0};
    catalogue sets;
    bool found = false;
    const bool is_listed = list_data_sets(file, path, &arena, &sets, NULL) == MRCM_OK;
    for (int index = 0; is_listed && index < sets.count; index++) {
        const char *slash = strrchr(sets.names[index], '/');
        const mrcm_span name = mrcm_span_of(slash ? slash + 1 : sets.names[index]);
        found |= mrcm_role_of(name) <= MRCM_POROSITY && !mrcm_span_is(name, "phi") && strcmp(name.start, "k") != 0;
    }
    mrcm_arena_release(&arena);
    return found;
}

bool mrcm_hdf5_holds_rock(const char *path)
{
    bool holds_rock;
    H5E_BEGIN_TRY
    {
        hid_t file;
        mrcm_hdf5_open(path, "an HDF5 file", &file, NULL);
        holds_rock = file >= 0 && !belongs_to_another_reader(file) && has_rock_name(file, path);
        H5Fclose(file);
    }
    H5E_END_TRY;
    return holds_rock;
}
