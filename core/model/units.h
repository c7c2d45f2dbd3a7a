/* Systems of units. */
#ifndef MRCM_MODEL_UNITS_H
#define MRCM_MODEL_UNITS_H

#include "base/options/options.h"

/* The core computes in the user's units. Three factors make them fit together; all are 1 in consistent units. */
typedef struct mrcm_units {
    double darcy;  /* rate = darcy * permeability * area * pressure / (viscosity * length) */
    double weight; /* pressure = weight * density * gravity * length */
    double volume; /* volume = volume * length^3 */
    double metres, pascals, seconds, kilograms_per_cubic_metre; /* what one of its units is */
} mrcm_units;

mrcm_units mrcm_units_of(mrcm_unit_system system);

#endif
