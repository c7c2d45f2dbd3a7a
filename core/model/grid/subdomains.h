/* How many subdomains a grid has. */
#ifndef MRCM_MODEL_GRID_SUBDOMAINS_H
#define MRCM_MODEL_GRID_SUBDOMAINS_H

#include "base/error.h"

/* Whether so many connections make a whole grid a faulted one. */
bool mrcm_is_faulted(const int cells[3], int connection_count);

/* The counts that `Subdomains` stands for: those that it gives, checked, and for its zeros the automatic ones. */
mrcm_status mrcm_count_subdomains(const int cells[3], const double spacing[3], bool is_faulted, const int wanted[3],
                                  int counts[3], mrcm_error *error);

#endif
