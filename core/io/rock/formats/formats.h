/* The reader of each format. */
#ifndef MRCM_IO_ROCK_FORMATS_FORMATS_H
#define MRCM_IO_ROCK_FORMATS_FORMATS_H

#include "io/rock/arrays/file.h"

/* Each test needs only the start of the file. */
bool mrcm_is_npy(const mrcm_input_file *start);
bool mrcm_is_hdf5(const mrcm_input_file *start);
bool mrcm_is_gslib(mrcm_span text);
bool mrcm_is_esri_grid(mrcm_span text);

/* Whether a data set is named as permeability or porosity, in a file that no other reader has a claim to. */
bool mrcm_hdf5_holds_rock(const char *path);

mrcm_status mrcm_read_npy_rock(mrcm_rock_file *rock, const mrcm_input_file *start, mrcm_error *error);
mrcm_status mrcm_read_hdf5_rock(mrcm_rock_file *rock, mrcm_error *error);
mrcm_status mrcm_read_eclipse_rock(mrcm_rock_file *rock, const mrcm_input_file *file, mrcm_error *error);
mrcm_status mrcm_read_gslib_rock(mrcm_rock_file *rock, mrcm_span text, mrcm_error *error);
mrcm_status mrcm_read_esri_rock(mrcm_rock_file *rock, mrcm_span text, mrcm_error *error);

/* A list, a matrix or columns. */
mrcm_status mrcm_read_text_rock(mrcm_rock_file *rock, mrcm_span text, mrcm_error *error);

#endif
