#include "support/check.h"

#include "base/text.h"

#include <stdlib.h>

mrcm_options *options_with(const char *format, ...)
{
    char text[8192];
    va_list arguments;
    va_start(arguments, format);
    mrcm_format_list(text, sizeof text, format, arguments);
    va_end(arguments);

    mrcm_options *options;
    assert_ok(mrcm_options_create(&options, &error));
    for (char *rest = text; rest;) {
        char *name = strsep(&rest, ";"), *value = strchr(name, '=');
        if (!value)
            continue;
        name += strspn(name, " ");
        name[strcspn(name, " =")] = '\0';
        assert_ok(mrcm_options_set(options, name, value + 1 + strspn(value + 1, " "), &error));
    }
    return options;
}

const char *data_file(const char *name)
{
    static char path[4096];
    const char *folder = getenv("MRCM_DATA_DIR");
    if (!folder || !*folder) {
        print_message("MRCM_DATA_DIR is not set, so there is no %s\n", name);
        skip();
    }
    mrcm_format(path, sizeof path, "%s/%s", folder, name);
    return path;
}

double random_uniform(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    const uint64_t mixed = (*seed ^ *seed >> 32) * 0xd6e8feb86659fd93U;
    return (double)(mixed >> 11) * 0x1p-53;
}

double largest_difference(const double *first, const double *second, size_t count)
{
    double largest = 0.0;
    for (size_t index = 0; index < count && !isnan(largest); index++)
        if (!(fabs(first[index] - second[index]) <= largest))
            largest = fabs(first[index] - second[index]);
    return largest;
}

double relative_difference(const double *values, const double *reference, size_t count)
{
    double difference = 0.0, size = 0.0;
    for (size_t index = 0; index < count; index++) {
        difference += fabs(values[index] - reference[index]);
        size += fabs(reference[index]);
    }
    return difference / size;
}

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* Open MPI's PMIx leaks a little, as does HDF5 when it refuses a damaged file. The tests count HDF5's open handles. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libhdf5\nleak:libpmix";
}
#endif
