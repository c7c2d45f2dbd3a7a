#include "model/aquifers/influence.h"

#include <math.h>

static const double LAST_DEFAULT_TIME = 1000.0;

/* Van Everdingen and Hurst's solution,
 *     p(t) = 4 / pi^2 * integral of (1 - exp(-u^2 t)) / (u^3 (J1(u)^2 + Y1(u)^2)) du, from 0 to infinity.
 * By log u, the integrand is smooth and dies off at both ends, so the trapezoidal rule gives ten digits. */
static double of_infinite_aquifer(double time, double *slope)
{
    const double spacing = 0.2, turn = -0.5 * log(time), first = fmin(turn, 0.0) - 13.0, last = fmax(turn, 0.0) + 25.0;
    double pressure = 0.0;
    *slope = 0.0;
    for (int node = 0; first + node * spacing < last; node++) {
        const double u = exp(first + node * spacing), first_kind = j1(u), second_kind = y1(u);
        const double weight = 4.0 / (M_PI * M_PI) * spacing / (first_kind * first_kind + second_kind * second_kind);
        pressure -= weight * expm1(-u * u * time) / (u * u);
        *slope += weight * exp(-u * u * time);
    }
    return pressure;
}

/* The first and last pieces go on past the table's ends, but never below the line from the origin to its start. */
static double of_table(const mrcm_influence *influence, double time, double *slope)
{
    const mrcm_influence_row *first = influence->rows, *row = first;
    while (row + 2 < first + influence->row_count && row[1].time <= time)
        row++;
    *slope = (row[1].pressure - row->pressure) / (row[1].time - row->time);
    double pressure = row->pressure + *slope * (time - row->time);
    if (time < first->time)
        pressure = fmax(pressure, first->pressure * time / first->time);
    *slope = fmin(*slope, pressure / time); /* which only the rounding in a table can exceed */
    return pressure;
}

double mrcm_influence_at(const mrcm_influence *influence, double time, double *slope)
{
    if (influence->row_count > 0)
        return of_table(influence, time, slope);
    const double followed = influence->is_infinite ? time : fmin(time, LAST_DEFAULT_TIME);
    const double pressure = of_infinite_aquifer(followed, slope);
    return pressure + *slope * (time - followed);
}
