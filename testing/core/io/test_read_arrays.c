/* Rock in NumPy and HDF5 files. The plugin's tests read those that NumPy and h5py themselves write. */
#include "base/text.h"
#include "support/reading.h"

#include <hdf5.h>
#include <unistd.h>

static void write_npy(const char *type, const char *order, const char *shape, const void *values, size_t size)
{
    char bytes[1024] = "\x93NUMPY\1\0\x76";
    mrcm_format(bytes + 10, 118, "{'descr': %s, 'fortran_order': %s, 'shape': %s, }", type, order, shape);
    memcpy(bytes + 128, values, size);
    write_bytes("rock", bytes, 128 + size);
}

/* The codes times `scale`, in a row, x fastest or z fastest. */
static const double *codes(double scale, bool is_z_fastest)
{
    static double values[CODED_COUNT];
    for (int cell = 0; cell < CODED_COUNT; cell++)
        values[is_z_fastest ? cell / 6 + 4 * (cell / 2 % 3) + 12 * (cell % 2) : cell] = scale * cell_code(cell);
    return values;
}

static void npy_keeps_its_axes_in_both_orders(void **state)
{
    (void)state;
    const struct {
        const char *order, *shape, *settings;
        bool is_z_fastest;
    } arrays[] = {{"False", "(4, 3, 2)", "", false},         {"True", "(4, 3, 2)", "", true},
                  {"False", "(2, 3, 4)", CODED_CELLS, true}, {"True", "(2, 3, 4)", CODED_CELLS, false},
                  {"False", "(24,)", CODED_CELLS, false},    {"False", "(12, 2)", CODED_CELLS, false},
                  {"False", "(1L, 4L, 3L, 2L)", "", false}};
    for (size_t index = 0; index < sizeof arrays / sizeof *arrays; index++) {
        write_npy("'<f8'", arrays[index].order, arrays[index].shape, codes(1, arrays[index].is_z_fastest),
                  sizeof(double[CODED_COUNT]));
        assert_ok(read_file("rock", arrays[index].settings, &error));
        assert_true(is_coded(last_read.permeability, 1, 1.0));
    }
}

static void npy_numbers_of_every_kind(void **state)
{
    (void)state;
    const struct {
        const char *type, *bytes;
        double value;
    } items[] = {{"'<f4'", "\0\0\x20\x40", 2.5},
                 {"'>f4'", "\x40\x20\0\0", 2.5},
                 {"'>f8'", "\x40\4\0\0\0\0\0\0", 2.5},
                 {"'<f2'", "\0\xc1", -2.5},
                 {"'<i2'", "\xfe\xff", -2},
                 {"'>i4'", "\0\0\0\3", 3},
                 {"'|i1'", "\x80", -128},
                 {"'|u1'", "\x80", 128},
                 {"'|b1'", "\1", 1},
                 {"'<i8'", "\xfd\xff\xff\xff\xff\xff\xff\xff", -3}};
    for (size_t index = 0; index < sizeof items / sizeof *items; index++) {
        write_npy(items[index].type, "False", "(1, 1)", items[index].bytes, items[index].type[3] - '0');
        assert_ok(read_file("rock", "FileTransform = Exp", &error));
        assert_near(log(last_read.permeability[0]), items[index].value, 1e-13);
    }
}

static void npy_faults_are_named(void **state)
{
    (void)state;
    const char *const faults[][4] = {{"'<f8'", "(24,)", "", "set FileCells"},
                                     {"'<f8'", "(5, 5)", "", "expected 25 values, found 24: the file is cut short"},
                                     {"'<f8'", "(3, 4, 2)", CODED_CELLS, "expected the shape (4, 3, 2)"},
                                     {"'<f8'", "(1, 2, 2, 6)", "FileCells = 2 2 1", "Off-diagonal permeability"},
                                     {"'<f8'", "(100000, 100000, 100000)", "", "for 1 to 250000000 cells"},
                                     {"'<f8'", "(0, 3)", "", "found the shape (0, 3)"},
                                     {"'<c16'", "(3, 4)", "", "found the NumPy type '<c16'"},
                                     {"'|O'", "(3, 4)", "", "found the NumPy type '|O'"},
                                     {"'<f8'", "[3, 4]", "", "expected an order and a shape"}};
    for (size_t index = 0; index < sizeof faults / sizeof *faults; index++) {
        write_npy(faults[index][0], "False", faults[index][1], codes(1, false), sizeof(double[CODED_COUNT]));
        assert_refused(read_file("rock", faults[index][2], &error), faults[index][3]);
    }
}

/* To the file "rock", which is made if need be. The shape is (4, 3, 2) for a rank of 3, and (24) for 1. */
static void add_data_set(const char *name, hid_t type, int rank, const double *values)
{
    const hid_t file = access("rock", F_OK) == 0 ? H5Fopen("rock", H5F_ACC_RDWR, H5P_DEFAULT)
                                                 : H5Fcreate("rock", H5F_ACC_EXCL, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Screate_simple(rank, (hsize_t[]){rank == 1 ? CODED_COUNT : 4, 3, 2}, NULL);
    const hid_t links = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_create_intermediate_group(links, 1);
    const hid_t set = H5Dcreate2(file, name, type, space, links, H5P_DEFAULT, H5P_DEFAULT);
    assert_true(H5Dwrite(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
    H5Dclose(set);
    H5Pclose(links);
    H5Sclose(space);
    H5Fclose(file);
}

static void hdf5_data_sets_are_chosen_by_name(void **state)
{
    (void)state;
    add_data_set("a/field", H5T_STD_I16BE, 3, codes(1, false));
    assert_ok(read_file("rock", "", &error));
    assert_true(is_coded(last_read.permeability, 1, 1.0));
    assert_false(mrcm_rock_recognises("rock"));

    add_data_set("b/field", H5T_IEEE_F32LE, 3, codes(2, false));
    assert_refused(read_file("rock", "", &error), "the file has 'a/field', 'b/field': set FileArray");
    assert_ok(read_file("rock", "FileArray = /b/field", &error));
    assert_true(is_coded(last_read.permeability, 1, 2.0));

    add_data_set("c/PERMX", H5T_IEEE_F64LE, 3, codes(3, false));
    add_data_set("c/PERMZ", H5T_IEEE_F64LE, 3, codes(4, false));
    add_data_set("c/Porosity", H5T_IEEE_F64BE, 1, codes(1e-3, false));
    assert_ok(read_file("rock", "", &error));
    assert_true(is_coded(last_read.permeability + 1, 3, 3.0) && is_coded(last_read.permeability + 2, 3, 4.0));
    assert_true(is_coded(last_read.porosity, 1, 1e-3));
    assert_true(mrcm_rock_recognises("rock"));

    add_data_set("VTKHDF/Offsets", H5T_STD_I32LE, 1, codes(1, false));
    assert_false(mrcm_rock_recognises("rock"));
    assert_int_equal(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_FILE | H5F_OBJ_DATASET), 0);

    assert_int_equal(truncate("rock", 1000), 0);
    assert_refused(read_file("rock", "", &error), "it is damaged");
}

static void pflotran_cell_ids_give_the_order(void **state)
{
    (void)state;
    double ids[CODED_COUNT], values[CODED_COUNT];
    for (int row = 0; row < CODED_COUNT; row++) {
        ids[row] = 1 + (5 * row + 3) % CODED_COUNT;
        values[row] = cell_code((int)ids[row] - 1);
    }
    add_data_set("Cell Ids", H5T_STD_I32LE, 1, ids);
    add_data_set("Permeability", H5T_IEEE_F64LE, 1, values);
    assert_ok(read_file("rock", CODED_CELLS, &error));
    assert_true(is_coded(last_read.permeability, 1, 1.0));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(npy_keeps_its_axes_in_both_orders),
        test_in_folder(npy_numbers_of_every_kind),
        test_in_folder(npy_faults_are_named),
        test_in_folder(hdf5_data_sets_are_chosen_by_name),
        test_in_folder(pflotran_cell_ids_give_the_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
