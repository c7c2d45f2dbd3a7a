#include "base/fields.h"

#include <string.h>

static const mrcm_field *find(const mrcm_fields *fields, const char *name)
{
    for (int index = 0; index < fields->count; index++)
        if (strcmp(fields->field[index].name, name) == 0)
            return &fields->field[index];
    return NULL;
}

double *mrcm_fields_add(mrcm_fields *fields, mrcm_arena *arena, const char *name, int components, int cell_count,
                        mrcm_error *error)
{
    double *values = mrcm_allocate(arena, (size_t)components * cell_count, sizeof *values, error);
    if (values)
        fields->field[fields->count++] = (mrcm_field){name, components, values};
    return values;
}

double *mrcm_fields_edit(mrcm_fields *fields, const char *name)
{
    const mrcm_field *field = find(fields, name);
    return field ? field->values : NULL;
}

int mrcm_fields_count(const mrcm_fields *fields)
{
    return fields->count;
}

const char *mrcm_fields_name(const mrcm_fields *fields, int index)
{
    return index >= 0 && index < fields->count ? fields->field[index].name : NULL;
}

const double *mrcm_fields_values(const mrcm_fields *fields, const char *name, int *components)
{
    const mrcm_field *field = find(fields, name);
    if (components)
        *components = field ? field->components : 0;
    return field ? field->values : NULL;
}
