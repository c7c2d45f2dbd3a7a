/* The whole public interface of libmrcm. */
#ifndef MRCM_MRCM_H
#define MRCM_MRCM_H

#include "mrcm/deck.h"
#include "mrcm/export.h"
#include "mrcm/fields.h"
#include "mrcm/flow.h"
#include "mrcm/geometry.h"
#include "mrcm/mesh.h"
#include "mrcm/options.h"
#include "mrcm/parallel.h"
#include "mrcm/rock.h"
#include "mrcm/run.h"
#include "mrcm/simulation.h"
#include "mrcm/status.h"
#include "mrcm/wells.h"

#endif
