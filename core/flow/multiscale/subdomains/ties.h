/* What ties a subdomain's cells, besides its faces: its links to the outside, and its connections. */
#ifndef MRCM_FLOW_MULTISCALE_SUBDOMAINS_TIES_H
#define MRCM_FLOW_MULTISCALE_SUBDOMAINS_TIES_H

#include "flow/multiscale/robin_coupling.h"

/* Adds them to the subdomain's lane. `junctions` holds those unknowns' values. While it is NULL, their equations go to
 * the lane's border and to the subdomain's leaf. */
void mrcm_load_ties(const mrcm_robin_coupling *coupling, const mrcm_task *task, int lane, const double *junctions);

#endif
