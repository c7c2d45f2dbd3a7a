/* With g the gradient and v the room, the model of a step d is g'd + d'Bd / 2, where B = J'J + diag(|g| / v), and the
 * square of its length is the sum of d^2 / v. So a cell slows down as it nears the bound that it is heading for. */
#include "transport/newton/reflective.h"

#include <string.h>

enum { MOST_CONJUGATE_GRADIENTS = 20, HALVINGS = 4 };
static const double LEAST_ROOM = 1e-14, REDUCTION = 1e-2;

mrcm_status mrcm_reflective_init(mrcm_reflective *rule, mrcm_descent *descent, mrcm_system *system, mrcm_arena *arena,
                                 mrcm_error *error)
{
    *rule = (mrcm_reflective){.descent = descent, .system = system};
    double **vectors[] = {&rule->room, &rule->downhill, &rule->newton, &rule->remainder, &rule->search, &rule->product};
    for (size_t index = 0; index < sizeof vectors / sizeof *vectors; index++)
        MRCM_NEW(arena, *vectors[index], system->room, error);
    return MRCM_OK;
}

static double barrier(const mrcm_reflective *rule, int row)
{
    return fabs(rule->descent->gradient[row]) / rule->room[row];
}

static double scaled_dot(const mrcm_reflective *rule, const double *first, const double *second)
{
    double sum = 0.0;
    for (int row = 0; row < rule->system->size; row++)
        sum += first[row] * second[row] / rule->room[row];
    return sum;
}

/* Sets `product` to B times `vector`, and returns their inner product. */
static double apply_hessian(mrcm_reflective *rule, const double *vector)
{
    const mrcm_system *system = rule->system;
    mrcm_sparse_multiply(&system->jacobian.matrix, vector, rule->descent->image);
    mrcm_sparse_multiply_transposed(&system->jacobian.matrix, rule->descent->image, rule->product);
    for (int row = 0; row < system->size; row++)
        rule->product[row] += barrier(rule, row) * vector[row];
    return mrcm_dot(vector, rule->product, system->size);
}

static void find_downhill(mrcm_reflective *rule)
{
    const mrcm_system *system = rule->system;
    double *gradient = rule->descent->gradient;
    mrcm_sparse_multiply_transposed(&system->jacobian.matrix, system->residual, gradient);
    for (int row = 0; row < system->size; row++) {
        const mrcm_range range = mrcm_row_range(system->equations, row);
        const double below = system->point[row] - range.least, above = range.most - system->point[row];
        const double room = gradient[row] > 0.0 ? below : gradient[row] < 0.0 ? above : 1.0;
        rule->room[row] = mrcm_clamp(room, LEAST_ROOM, 1.0);
        rule->downhill[row] = room > LEAST_ROOM ? -room * gradient[row] : 0.0;
    }
}

/* The preconditioner is K'K, where K is the Jacobian with its diagonal raised so that K'K has the diagonal of B. */
static mrcm_status factor_preconditioner(mrcm_reflective *rule, mrcm_error *error)
{
    mrcm_sparse *jacobian = &rule->system->jacobian.matrix;
    double *kept = rule->product;
    for (int row = 0; row < jacobian->size; row++) {
        kept[row] = jacobian->value[jacobian->diagonal[row]];
        jacobian->value[jacobian->diagonal[row]] = sqrt(kept[row] * kept[row] + barrier(rule, row));
    }
    const mrcm_status status = mrcm_lu_factor(&rule->system->lu, jacobian, error);
    for (int row = 0; row < jacobian->size; row++)
        jacobian->value[jacobian->diagonal[row]] = kept[row];
    return status;
}

/* B newton = -g, by preconditioned conjugate gradients. */
static void find_newton(mrcm_reflective *rule)
{
    const int size = rule->system->size;
    for (int row = 0; row < size; row++) {
        rule->remainder[row] = -rule->descent->gradient[row];
        rule->newton[row] = rule->search[row] = 0.0;
    }
    double target = 0.0, previous = 1.0;
    for (int iteration = 0; iteration < MOST_CONJUGATE_GRADIENTS; iteration++) {
        memcpy(rule->product, rule->remainder, size * sizeof(double));
        mrcm_lu_solve_transposed(&rule->system->lu, rule->product);
        const double energy = mrcm_dot(rule->product, rule->product, size);
        if (!(energy > target))
            return;
        target = iteration == 0 ? REDUCTION * REDUCTION * energy : target;
        mrcm_lu_solve(&rule->system->lu, rule->product);
        for (int row = 0; row < size; row++)
            rule->search[row] = rule->product[row] + energy / previous * rule->search[row];
        const double distance = energy / apply_hessian(rule, rule->search);
        mrcm_add_multiple(rule->newton, distance, rule->search, size);
        mrcm_add_multiple(rule->remainder, -distance, rule->product, size);
        previous = energy;
    }
}

/* Leaves a vector shorter than `negligible` as zero. Returns the length that it had. */
static double normalise(const mrcm_reflective *rule, double *vector, double negligible)
{
    const double length = sqrt(scaled_dot(rule, vector, vector)), factor = length > negligible ? 1.0 / length : 0.0;
    for (int row = 0; row < rule->system->size; row++)
        vector[row] *= factor;
    return length;
}

/* The model in two orthonormal directions. */
typedef struct plane_model {
    double slope[2], curvature[2], coupling;
} plane_model;

/* The minimum of the model plus shift |x|^2 / 2. Returns |x|. */
static double minimise_shifted(const plane_model *model, double shift, double x[2])
{
    const double first = model->curvature[0] + shift, second = model->curvature[1] + shift;
    const double determinant = fmax(first * second - model->coupling * model->coupling, 1e-15 * first * second);
    x[0] = (model->coupling * model->slope[1] - second * model->slope[0]) / determinant;
    x[1] = (model->coupling * model->slope[0] - first * model->slope[1]) / determinant;
    return hypot(x[0], x[1]);
}

/* The length falls as the shift grows, so bisect its logarithm. */
static void minimise_in_disc(const plane_model *model, double radius, double x[2])
{
    if (minimise_shifted(model, 0.0, x) <= radius)
        return;
    double enough = hypot(model->slope[0], model->slope[1]) / radius, too_little = 1e-30 * enough;
    while (enough > 1.001 * too_little) {
        const double shift = sqrt(enough) * sqrt(too_little);
        *(minimise_shifted(model, shift, x) <= radius ? &enough : &too_little) = shift;
    }
    minimise_shifted(model, enough, x);
}

/* Turns `newton` into the subspace's best step within the radius, and `downhill` into the best along itself. */
static void minimise_in_subspace(mrcm_reflective *rule)
{
    const int size = rule->system->size;
    double *first = rule->downhill, *second = rule->newton;
    normalise(rule, first, 0.0);
    normalise(rule, second, 0.0);
    mrcm_add_multiple(second, -scaled_dot(rule, first, second), first, size);
    const bool is_line = normalise(rule, second, 1e-10) <= 1e-10;

    const double *gradient = rule->descent->gradient;
    plane_model model = {.slope = {mrcm_dot(gradient, first, size), mrcm_dot(gradient, second, size)}};
    model.curvature[0] = apply_hessian(rule, first);
    model.coupling = mrcm_dot(second, rule->product, size);
    model.curvature[1] = is_line ? model.curvature[0] : apply_hessian(rule, second);
    double x[2];
    minimise_in_disc(&model, rule->descent->radius, x);
    const double cauchy = fmin(-model.slope[0] / model.curvature[0], rule->descent->radius);
    for (int row = 0; row < size; row++) {
        second[row] = x[0] * first[row] + x[1] * second[row];
        first[row] *= cauchy;
    }
}

/* The step to `distance` along the path that sets out in `direction` and bounces off each bound that it meets. */
static void reflect(const mrcm_system *system, const double *direction, double distance, double *step)
{
    for (int row = 0; row < system->size; row++) {
        const mrcm_range range = mrcm_row_range(system->equations, row);
        const double end = system->point[row] + distance * direction[row];
        step[row] = distance * direction[row];
        if (end < range.least || end > range.most)
            step[row] =
                range.least + fabs(remainder(end - range.least, 2.0 * (range.most - range.least))) - system->point[row];
    }
}

/* Makes a point on the reflective path the step, if the model there is below `least`. Returns the lower of the two. */
static double search_path(mrcm_reflective *rule, const double *direction, double least)
{
    const int size = rule->system->size;
    double *candidate = rule->search, previous = INFINITY;
    for (int halving = 0; halving <= HALVINGS; halving++) {
        reflect(rule->system, direction, ldexp(1.0, -halving), candidate);
        const double value = mrcm_dot(rule->descent->gradient, candidate, size) + 0.5 * apply_hessian(rule, candidate);
        if (value < least) {
            least = value;
            memcpy(rule->descent->step, candidate, size * sizeof *candidate);
        }
        if (value > previous && previous < 0.0)
            break;
        previous = value;
    }
    return least;
}

mrcm_status mrcm_reflective_update(mrcm_reflective *rule, mrcm_error *error)
{
    mrcm_descent *descent = rule->descent;
    find_downhill(rule);
    MRCM_TRY(factor_preconditioner(rule, error));
    find_newton(rule);
    minimise_in_subspace(rule);
    memset(descent->step, 0, rule->system->size * sizeof(double));
    const double model = search_path(rule, rule->downhill, search_path(rule, rule->newton, 0.0));
    mrcm_descent_try(descent, rule->system, -model, sqrt(scaled_dot(rule, descent->step, descent->step)));
    return MRCM_OK;
}
