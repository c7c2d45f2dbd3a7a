/* A deck's cell arrays, and the keywords that give their values one by one. */
#ifndef MRCM_IO_ROCK_FORMATS_ECLIPSE_ARRAYS_H
#define MRCM_IO_ROCK_FORMATS_ECLIPSE_ARRAYS_H

#include "io/rock/formats/eclipse_reader.h"

mrcm_status mrcm_require_deck_grid(const mrcm_eclipse_reader *reader, mrcm_error *error);
mrcm_box mrcm_current_box(const mrcm_eclipse_reader *reader);

static inline int mrcm_cell_in_box(const mrcm_eclipse_reader *reader, const mrcm_box *box, const int at[3])
{
    const int *cells = reader->rock->cells;
    return box->start[0] + at[0] + cells[0] * (box->start[1] + at[1] + cells[1] * (box->start[2] + at[2]));
}

/* Whether an array has values in all cells as soon as it is made. */
bool mrcm_array_has_default(const mrcm_eclipse_reader *reader, int array);

/* Whether the current keyword's data are one number for each cell of the box. Reads nothing. */
bool mrcm_record_fits_box(mrcm_eclipse_reader *reader);

/* Makes the array if need be, and makes ready to record the lines of the file being read. */
mrcm_status mrcm_open_deck_array(mrcm_eclipse_reader *reader, int array, mrcm_span word, mrcm_error *error);

/* Each reads the data of the deck's current keyword. A list is exactly `count` numbers, which belong to no cell. */
mrcm_status mrcm_read_deck_array(mrcm_eclipse_reader *reader, int array, mrcm_error *error);
mrcm_status mrcm_read_deck_list(mrcm_eclipse_reader *reader, size_t count, const double **values, mrcm_error *error);

/* At the end: copies down permeability and porosity that operations gave to the top layer alone. */
void mrcm_finish_deck_arrays(mrcm_eclipse_reader *reader);

#endif
