/* NumPy's .npy files, versions 1 to 3. */
#include "io/rock/formats/formats.h"

#include "io/rock/arrays/choice.h"
#include "io/rock/arrays/shapes.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static const char MAGIC[] = "\x93NUMPY";
enum { VERSION_AT = 6, LENGTH_AT = 8, LONGEST_HEADER = 4096 };

typedef struct npy_header {
    char kind; /* f, i, u or b */
    int item_size;
    bool is_big_endian;
    mrcm_array_shape shape;
    size_t data_at;
} npy_header;

bool mrcm_is_npy(const mrcm_input_file *start)
{
    return strncmp(start->bytes, MAGIC, strlen(MAGIC)) == 0;
}

static uint64_t read_bits(const char *bytes, int size, bool is_big_endian)
{
    uint64_t bits = 0;
    for (int index = 0; index < size; index++)
        bits = bits << 8 | (unsigned char)bytes[is_big_endian ? index : size - 1 - index];
    return bits;
}

/* What follows `key` in the header's dictionary, or "". */
static const char *value_of(const char *dictionary, const char *key)
{
    const char *at = strstr(dictionary, key);
    if (!at)
        return "";
    at += strlen(key);
    return at + strspn(at, "'\": ");
}

static bool read_type(const char *type, npy_header *header)
{
    if (!*type || !strchr("<>|", type[0]) || !type[1] || !mrcm_is_digit(type[2]) || mrcm_is_digit(type[3]))
        return false;
    header->is_big_endian = type[0] == '>';
    header->kind = type[1];
    header->item_size = type[2] - '0';
    return mrcm_find_word((mrcm_span){type + 1, type + 3}, "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8 b1") >= 0 &&
           strchr("fiub", header->kind);
}

static bool read_shape(const char *text, mrcm_array_shape *shape)
{
    if (*text++ != '(')
        return false;
    for (;;) {
        text += strspn(text, " ,L"); /* Python 2 wrote 60L */
        if (!mrcm_is_digit(*text) || shape->rank == MRCM_MAX_RANK)
            return *text == ')';
        char *end;
        shape->extent[shape->rank++] = strtoull(text, &end, 10);
        text = end;
    }
}

static mrcm_status read_header(const mrcm_input_file *file, npy_header *header, mrcm_error *error)
{
    const int length_size = file->bytes[VERSION_AT] == 1 ? 2 : 4;
    const size_t start = LENGTH_AT + length_size;
    const size_t length = file->size < start ? SIZE_MAX : read_bits(file->bytes + LENGTH_AT, length_size, false);
    if (length >= LONGEST_HEADER || start + length > file->size)
        return mrcm_fail_at(error, file->path, 0, "the NumPy header is cut short, or is not that of a plain array");
    char dictionary[LONGEST_HEADER] = "";
    memcpy(dictionary, file->bytes + start, length);

    const char *order = value_of(dictionary, "fortran_order"), *type = value_of(dictionary, "descr");
    *header = (npy_header){.shape.is_column_major = *order == 'T', .data_at = start + length};
    if ((*order != 'T' && *order != 'F') || !read_shape(value_of(dictionary, "shape"), &header->shape))
        return mrcm_fail_at(error, file->path, 0, "expected an order and a shape of up to %d axes in the NumPy header",
                            MRCM_MAX_RANK);
    if (!read_type(type, header))
        return mrcm_fail_at(error, file->path, 0,
                            "expected real numbers or integers, found the NumPy type '%.*s': save it as float64",
                            (int)strspn(type, "<>|[0123456789OSUVMbcfimu"), type);
    return MRCM_OK;
}

static double half_to_double(uint64_t bits)
{
    const int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
    const double size = exponent == 31  ? (fraction ? NAN : INFINITY)
                        : exponent == 0 ? ldexp(fraction, -24)
                                        : ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 ? -size : size;
}

static double read_item(const char *bytes, const npy_header *header)
{
    const int size = header->item_size;
    const union {
        uint64_t bits;
        double real;
    } wide = {read_bits(bytes, size, header->is_big_endian)};
    const union {
        uint32_t bits;
        float real;
    } narrow = {(uint32_t)wide.bits};
    if (header->kind == 'f')
        return size == 8 ? wide.real : size == 4 ? narrow.real : half_to_double(wide.bits);
    const uint64_t sign = header->kind == 'i' ? (uint64_t)1 << (8 * size - 1) : 0;
    return wide.bits & sign ? -(double)(~wide.bits & (sign - 1)) - 1.0 : (double)wide.bits;
}

mrcm_status mrcm_read_npy_rock(mrcm_rock_file *rock, const mrcm_input_file *start, mrcm_error *error)
{
    npy_header header;
    size_t count;
    mrcm_role role;
    rock->format = "a NumPy array";
    MRCM_TRY(read_header(start, &header, error));
    MRCM_TRY(mrcm_role_of_sole_array(rock, mrcm_span_of(""), &role, error));
    MRCM_TRY(mrcm_expect_array(rock, "", &header.shape, &count, error));
    MRCM_TRY(mrcm_check_room(rock, (double)count * (double)(header.item_size + sizeof(double)), error));

    mrcm_input_file file;
    MRCM_TRY(mrcm_load_file(rock->path, rock->arena, &file, error));
    const size_t stored = file.size > header.data_at ? (file.size - header.data_at) / header.item_size : 0;
    if (stored < count)
        return mrcm_fail_at(error, file.path, 0, "expected %zu values, found %zu: the file is cut short", count,
                            stored);
    if (stored > count) {
        mrcm_warn(rock->monitor,
                  "%s has more after its first array, which is passed over: save each array in a file of its own",
                  file.path);
        mrcm_list_name(&rock->account.passed_over, "all after the first array");
    }
    double *values;
    MRCM_NEW(rock->arena, values, count, error);
    for (size_t index = 0; index < count; index++)
        values[index] = read_item(file.bytes + header.data_at + index * header.item_size, &header);
    mrcm_release(rock->arena, file.bytes);
    const mrcm_cell_values array = {.values = values, .path = file.path, .name = ""};
    return mrcm_place_array(rock, role, array, &header.shape, error);
}
