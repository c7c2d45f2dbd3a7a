/* How many subdomains a grid has. */
#ifndef MRCM_MODEL_GRID_SUBDOMAINS_H
#define MRCM_MODEL_GRID_SUBDOMAINS_H

#include "base/error.h"

/* The counts that `Subdomains` stands for: those that it gives, checked, and for its zeros the automatic ones. */
mrcm_status mrcm_count_subdomains(const int cells[3], const double spacing[3], const int wanted[3], int counts[3],
                                  mrcm_error *error);

#endif
