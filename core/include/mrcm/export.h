/* Results as files that VTK, PyVista and ParaView open with no plugin. */
#ifndef MRCM_EXPORT_H
#define MRCM_EXPORT_H

#include "mrcm/simulation.h"

/* Writes every frame of a whole grid's results: an image, or the active cells of a rock that has corners.
 *
 *   NAME.vtkhdf  one temporal VTKHDF file, which holds the mesh and the rock only once
 *   NAME.pvd     a list of the frames, which go into the folder NAME as .vti or .vtu files
 *
 * No unfinished file is ever left at `path`. The frame that was last asked for is no longer valid. */
MRCM_API mrcm_status mrcm_results_export(mrcm_results *results, const char *path, const mrcm_monitor *monitor,
                                         mrcm_error *error);

#endif
