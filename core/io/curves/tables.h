/* Reading the tables of curves, fluids and the equilibrium, from a deck or from the option Tables. */
#ifndef MRCM_IO_CURVES_TABLES_H
#define MRCM_IO_CURVES_TABLES_H

#include "io/eclipse/deck.h"
#include "model/fluid/tables.h"

bool mrcm_is_table_keyword(mrcm_span keyword);

/* Reads and checks the records of the deck's current keyword, which is one of those, up to `most_records`. They take
 * the place of any that `tables` had of it. The deck then stands after the last. */
mrcm_status mrcm_read_table_keyword(mrcm_deck *deck, int most_records, mrcm_fluid_tables *tables, mrcm_error *error);

/* After the last keyword: checks that they go together, and joins SWFN with SOF2. `source` starts any message. */
mrcm_status mrcm_finish_tables(mrcm_fluid_tables *tables, const char *source, mrcm_error *error);

/* All that the options say in Tables and TableFileName. `tables` has its arena. */
mrcm_status mrcm_read_tables(const mrcm_options *options, const mrcm_monitor *monitor, mrcm_fluid_tables *tables,
                             mrcm_error *error);

/* Finished tables as the text of the option Tables, in their arena. */
mrcm_status mrcm_format_tables(const mrcm_fluid_tables *tables, char **text, mrcm_error *error);

#endif
