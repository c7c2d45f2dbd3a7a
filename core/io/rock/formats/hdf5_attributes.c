#include "io/rock/formats/hdf5_attributes.h"

#include "base/text.h"

bool mrcm_has_attribute(hid_t file, const char *object, const char *name)
{
    return H5Aexists_by_name(file, object, name, H5P_DEFAULT) > 0;
}

static hssize_t count_values(hid_t attribute)
{
    const hid_t space = H5Aget_space(attribute);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    H5Sclose(space);
    return count;
}

int mrcm_read_number_attribute(hid_t file, const char *object, const char *name, double values[3])
{
    const hid_t attribute = H5Aopen_by_name(file, object, name, H5P_DEFAULT, H5P_DEFAULT);
    const hssize_t count = count_values(attribute);
    const bool is_read = count >= 1 && count <= 3 && H5Aread(attribute, H5T_NATIVE_DOUBLE, values) >= 0;
    H5Aclose(attribute);
    return is_read ? (int)count : 0;
}

void mrcm_read_text_attribute(hid_t file, const char *object, const char *name, char *text, size_t size)
{
    const hid_t attribute = H5Aopen_by_name(file, object, name, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t type = H5Aget_type(attribute);
    const bool is_text = H5Tget_class(type) == H5T_STRING && count_values(attribute) == 1;
    char *variable = NULL;
    *text = '\0';
    if (is_text && H5Tis_variable_str(type) > 0) {
        if (H5Aread(attribute, type, &variable) >= 0 && variable)
            mrcm_format(text, size, "%s", variable);
        H5free_memory(variable);
    } else if (is_text) {
        const hid_t terminated = H5Tcopy(type);
        if (H5Tset_size(terminated, size) < 0 || H5Tset_strpad(terminated, H5T_STR_NULLTERM) < 0 ||
            H5Aread(attribute, terminated, text) < 0)
            *text = '\0';
        text[size - 1] = '\0';
        H5Tclose(terminated);
    }
    H5Tclose(type);
    H5Aclose(attribute);
}
