/* The XDMF file that lets a ParaView without the plugin read a result file. */
#ifndef MRCM_IO_RESULTS_XDMF_H
#define MRCM_IO_RESULTS_XDMF_H

#include "io/results/file.h"

/* Describes the complete frames of `file`, which must lie in the same folder. `path` is for messages. */
mrcm_status mrcm_xdmf_write(int descriptor, const char *path, const mrcm_result_file *file, mrcm_error *error);

/* Whether mrcm_xdmf_write wrote the file at `path`. */
bool mrcm_xdmf_is_ours(const char *path);

#endif
