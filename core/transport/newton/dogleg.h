/* `Dogleg` and `Reflective` both lower the misfit, half the sum of the squared residuals. Each minimises a quadratic
 * model of it within a radius, which grows while the model proves right and shrinks when it does not. */
#ifndef MRCM_TRANSPORT_NEWTON_DOGLEG_H
#define MRCM_TRANSPORT_NEWTON_DOGLEG_H

#include "transport/newton/system.h"

typedef struct mrcm_descent {
    double radius;
    double *gradient, *step;
    double *image; /* of some vector under the Jacobian */
} mrcm_descent;

mrcm_status mrcm_descent_init(mrcm_descent *descent, int size, mrcm_arena *arena, mrcm_error *error);

/* The squared length of the Jacobian times `direction`. */
double mrcm_descent_curvature(mrcm_descent *descent, const mrcm_system *system, const double *direction);

/* Takes the step if it lowers the misfit, and adjusts the radius. `promised` is the fall that the model predicts, and
 * `length` is the step's, measured as the radius is. */
void mrcm_descent_try(mrcm_descent *descent, mrcm_system *system, double promised, double length);

/* One trial of Powell's dogleg (1968). */
void mrcm_dogleg_update(mrcm_descent *descent, mrcm_system *system);

#endif
