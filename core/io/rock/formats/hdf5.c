/* Rock in the data sets of an HDF5 file. */
#include "io/rock/formats/formats.h"

#include "base/text.h"
#include "io/hdf5_file.h"
#include "io/rock/arrays/choice.h"
#include "io/rock/formats/hdf5_attributes.h"
#include "io/rock/formats/pflotran.h"

#include <string.h>

enum { MAX_DATA_SETS = 10000 };

static const char SIGNATURE[8] = "\x89HDF\r\n\x1a\n";

/* PFLOTRAN's input lists the cell that each value belongs to. */
static const char CELL_IDS[] = "Cell Ids";

/* The data sets that hold numbers. */
typedef struct catalogue {
    mrcm_arena *arena;
    mrcm_array_name *names;
    int count;
    mrcm_name_list others; /* that are named as rock, but cannot be read */
    mrcm_status status;
    mrcm_error *error;
} catalogue;

/* The signature may follow a user block, as in MATLAB's files. */
bool mrcm_is_hdf5(const mrcm_input_file *start)
{
    for (size_t at = 0; at + sizeof SIGNATURE <= start->size; at = at == 0 ? 512 : 2 * at)
        if (memcmp(start->bytes + at, SIGNATURE, sizeof SIGNATURE) == 0)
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

/* The last part of a path, though a unit may have slashes of its own. PFLOTRAN names the group of its "Data". */
static mrcm_span own_name(const char *path)
{
    const char *end = strchr(path, '\0'), *slash = memrchr(path, '/', strcspn(path, "(["));
    if (slash && strcmp(slash, "/Data") == 0) {
        end = slash;
        slash = memrchr(path, '/', end - path);
    }
    return (mrcm_span){slash ? slash + 1 : path, end};
}

/* Links to other files are not followed. */
static herr_t note_data_set(hid_t file, const char *name, const H5L_info_t *link, void *context)
{
    catalogue *sets = context;
    const hid_t set = link->type == H5L_TYPE_HARD ? H5Dopen2(file, name, H5P_DEFAULT) : H5I_INVALID_HID;
    mrcm_array_shape shape;
    const bool holds_numbers = set >= 0 && find_shape(set, &shape);
    H5Dclose(set);
    const mrcm_span own = own_name(name);
    if (!holds_numbers && (set >= 0 || link->type != H5L_TYPE_HARD) && mrcm_role_of(own) < MRCM_PROPERTY_COUNT)
        mrcm_list_name(&sets->others, "'%s'", name);
    if (!holds_numbers || mrcm_span_is(own, CELL_IDS) || mrcm_span_is(own, "Times"))
        return 0;
    const char *copy = NULL;
    if (sets->count == MAX_DATA_SETS)
        sets->status = mrcm_fail(sets->error, MRCM_BAD_INPUT, "a rock file may have at most %d data sets", sets->count);
    else if (!(copy = mrcm_copy_text(sets->arena, name, strlen(name), sets->error)))
        sets->status = MRCM_NO_MEMORY;
    else
        sets->names[sets->count++] = (mrcm_array_name){copy, own_name(copy)};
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

static mrcm_status read_open_set(const mrcm_rock_file *rock, hid_t set, const char *name, double **values,
                                 size_t *count, mrcm_error *error)
{
    mrcm_array_shape shape;
    if (find_shape(set, &shape)) {
        MRCM_TRY(mrcm_count_array_values(&shape, rock->path, count, error));
        MRCM_TRY(mrcm_check_memory((double)*count * sizeof(double), rock->path, error));
        MRCM_NEW(rock->arena, *values, *count, error);
        if (H5Dread(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, *values) >= 0)
            return MRCM_OK;
    }
    return mrcm_fail(error, MRCM_FILE_ERROR,
                     "%s: HDF5 cannot read '%s': it is damaged, or compressed with a filter that is not installed",
                     rock->path, name);
}

static mrcm_status read_set(const mrcm_rock_file *rock, hid_t file, const char *name, double **values, size_t *count,
                            mrcm_error *error)
{
    const hid_t set = H5Dopen2(file, name, H5P_DEFAULT);
    const mrcm_status status = read_open_set(rock, set, name, values, count, error);
    H5Dclose(set);
    return status;
}

/* The path of `member` in the group of the data set `name`. An empty one gives the group itself. */
static mrcm_status path_beside(const mrcm_rock_file *rock, const char *name, const char *member, const char **path,
                               mrcm_error *error)
{
    const char *slash = strrchr(name, '/');
    const size_t size = strlen(name) + strlen(member) + 2;
    char *text;
    MRCM_NEW(rock->arena, text, size, error);
    mrcm_format(text, size, "/%.*s%s", slash ? (int)(slash + 1 - name) : 0, name, member);
    *path = text;
    return MRCM_OK;
}

/* A chosen data set, between taking its grid and reading it. */
typedef struct planned_set {
    const char *group;
    bool is_gridded;
    mrcm_array_shape shape;
    size_t count;
    mrcm_cell_values array;
} planned_set;

/* Those of the CF conventions change the values, and the others are what people call the grid. */
static void warn_of_attributes(mrcm_rock_file *rock, hid_t file, const char *object)
{
    static const char *const names[] = {
        "scale_factor", "add_offset", "_FillValue", "missing_value", "nodata", "axes",          "DIMENSION_LABELS",
        "spacing",      "Spacing",    "cell_size",  "cellsize",      "dx",     "Discretization"};
    enum { FIRST_OF_SIZE = 7 };
    const bool has_size = rock->for_porosity || rock->options->file_cell_size[0] > 0.0;
    for (int index = 0; index < (has_size ? FIRST_OF_SIZE : (int)(sizeof names / sizeof *names)); index++)
        if (mrcm_has_attribute(file, object, names[index]) &&
            mrcm_list_name(&rock->account.passed_over, "the attribute %s", names[index]))
            mrcm_warn(rock->monitor, "%s: the attribute %s of '%s' is passed over%s", rock->path, names[index], object,
                      index >= FIRST_OF_SIZE
                          ? ": set FileCellSize"
                          : ", and the values are read as they are stored, with x as the last index");
}

static mrcm_status plan_set(mrcm_rock_file *rock, hid_t file, const mrcm_array_name *name, planned_set *plan,
                            mrcm_error *error)
{
    const hid_t set = H5Dopen2(file, name->full, H5P_DEFAULT);
    find_shape(set, &plan->shape);
    H5Dclose(set);
    char unit[40];
    mrcm_read_text_attribute(file, name->full, mrcm_has_attribute(file, name->full, "unit") ? "unit" : "units", unit,
                             sizeof unit);
    plan->array = (mrcm_cell_values){
        .path = rock->path, .name = name->full, .meaning = mrcm_meaning_with_unit(name->own, mrcm_span_of(unit))};

    MRCM_TRY(path_beside(rock, name->full, "", &plan->group, error));
    plan->is_gridded = mrcm_is_gridded_group(file, plan->group);
    if (plan->is_gridded) {
        MRCM_TRY(mrcm_count_array_values(&plan->shape, rock->path, &plan->count, error));
        return mrcm_take_gridded_layout(rock, file, plan->group, &plan->shape, plan->array.stride, error);
    }
    warn_of_attributes(rock, file, name->full);
    warn_of_attributes(rock, file, plan->group);
    return mrcm_expect_array(rock, name->full, &plan->shape, &plan->count, error);
}

/* By those in the same group, or else in the root. */
static mrcm_status apply_cell_ids(mrcm_rock_file *rock, hid_t file, const planned_set *plan, double **values,
                                  mrcm_error *error)
{
    const char *name;
    MRCM_TRY(path_beside(rock, plan->array.name, CELL_IDS, &name, error));
    if (H5Lexists(file, name, H5P_DEFAULT) <= 0)
        name = CELL_IDS;
    if (H5Lexists(file, name, H5P_DEFAULT) <= 0)
        return MRCM_OK;
    double *ids;
    size_t count;
    MRCM_TRY(read_set(rock, file, name, &ids, &count, error));
    if (count != plan->count) {
        mrcm_warn(rock->monitor, "%s: '%s' is passed over, since it has %zu values and '%s' has %zu", rock->path, name,
                  count, plan->array.name, plan->count);
        mrcm_list_name(&rock->account.passed_over, "'%s'", name);
        return MRCM_OK;
    }
    mrcm_account_add(&rock->account, "Order of %s: by '%s'", plan->array.name, CELL_IDS);
    return mrcm_sort_by_cell_ids(rock, ids, count, values, error);
}

static mrcm_status place_set(mrcm_rock_file *rock, hid_t file, mrcm_role role, planned_set *plan, mrcm_error *error)
{
    double *values;
    MRCM_TRY(read_set(rock, file, plan->array.name, &values, &plan->count, error));
    if (plan->shape.rank == 1 && !plan->is_gridded)
        MRCM_TRY(apply_cell_ids(rock, file, plan, &values, error));
    plan->array.values = values;
    if (!plan->is_gridded)
        return mrcm_place_array(rock, role, plan->array, &plan->shape, error);
    rock->property[role] = plan->array;
    return MRCM_OK;
}

/* Links are not followed, and coordinates are not read. */
static void pass_over_others(mrcm_rock_file *rock, catalogue *sets)
{
    if (sets->others.count > 0) {
        mrcm_warn(rock->monitor, "%s: links, and data sets that are no arrays of numbers, are passed over: %s",
                  rock->path, sets->others.text);
        mrcm_list_name(&rock->account.passed_over, "%s", sets->others.text);
    }
    for (int index = 0; index < sets->count && !rock->for_porosity; index++) {
        const mrcm_role role = mrcm_role_of(sets->names[index].own);
        if (role >= MRCM_POSITION_X && role <= MRCM_POSITION_Z &&
            rock->options->file_cell_size[role - MRCM_POSITION_X] == 0.0) {
            mrcm_warn(rock->monitor, "%s: coordinates such as '%s' are passed over: set FileCellSize", rock->path,
                      sets->names[index].full);
            return;
        }
    }
}

static mrcm_status read_properties(mrcm_rock_file *rock, hid_t file, mrcm_error *error)
{
    catalogue sets;
    int chosen[MRCM_PROPERTY_COUNT];
    rock->format = "HDF5";
    MRCM_TRY(list_data_sets(file, rock->path, rock->arena, &sets, error));
    pass_over_others(rock, &sets);
    MRCM_TRY(mrcm_choose_arrays(rock, sets.names, sets.count, chosen, error));

    planned_set plans[MRCM_PROPERTY_COUNT] = {0};
    double bytes = 0.0;
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++) {
        if (chosen[role] >= 0)
            MRCM_TRY(plan_set(rock, file, &sets.names[chosen[role]], &plans[role], error));
        bytes += (double)plans[role].count * sizeof(double);
    }
    MRCM_TRY(mrcm_check_room(rock, bytes, error));
    for (int role = 0; role < MRCM_PROPERTY_COUNT; role++)
        if (chosen[role] >= 0)
            MRCM_TRY(place_set(rock, file, role, &plans[role], error));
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
        const mrcm_span name = sets.names[index].own;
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
        H5Eclear2(H5E_DEFAULT); /* a thread that ends with errors makes HDF5 complain at exit */
    }
    H5E_END_TRY;
    return holds_rock;
}
