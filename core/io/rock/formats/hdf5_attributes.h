/* Small attributes of an HDF5 group or data set, which `object` is the path of. */
#ifndef MRCM_IO_ROCK_FORMATS_HDF5_ATTRIBUTES_H
#define MRCM_IO_ROCK_FORMATS_HDF5_ATTRIBUTES_H

#include <hdf5.h>
#include <stdbool.h>

bool mrcm_has_attribute(hid_t file, const char *object, const char *name);

/* Returns how many there are; zero if that is more than three, or they are no numbers. */
int mrcm_read_number_attribute(hid_t file, const char *object, const char *name, double values[3]);

/* One string, of fixed or variable length. `text` is empty if there is none. */
void mrcm_read_text_attribute(hid_t file, const char *object, const char *name, char *text, size_t size);

#endif
