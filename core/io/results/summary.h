/* The history as CSV, under the names of Eclipse's summary vectors. */
#ifndef MRCM_IO_RESULTS_SUMMARY_H
#define MRCM_IO_RESULTS_SUMMARY_H

#include "mrcm/simulation.h"

/* Whether writing a summary at `path` would destroy nothing but an earlier one. */
bool mrcm_summary_may_replace(const char *path);

#endif
