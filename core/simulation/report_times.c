/* Report times that depend on their spacing alone, so that a run to 0.1 in 10 reports has, bit for bit, the first
 * times of a run to 0.3 in 30. */
#include "base/options/options.h"
#include "mrcm/simulation.h"

#include <float.h>
#include <math.h>

typedef struct fraction {
    double numerator, denominator;
} fraction;

/* The first convergent of the continued fraction of `time` / `parts` that equals it to rounding. It undoes the
 * rounding of a decimal `time`. False if whole numbers that small cannot express it. */
static bool simplest_fraction(double time, double parts, fraction *found)
{
    const double value = time / parts;
    fraction older = {0, 1}, newer = {1, 0};
    for (double dividend = time, divisor = parts; divisor > 0;) {
        const double remainder = fmod(dividend, divisor), term = round((dividend - remainder) / divisor);
        *found = (fraction){term * newer.numerator + older.numerator, term * newer.denominator + older.denominator};
        if (!(fmax(found->numerator, found->denominator) < 0x1p53))
            return false;
        if (fabs(found->numerator / found->denominator - value) <= 2 * DBL_EPSILON * value)
            return true;
        older = newer;
        newer = *found;
        dividend = divisor;
        divisor = remainder;
    }
    return false;
}

double mrcm_report_time(const mrcm_options *options, int index)
{
    fraction spacing;
    if (index == options->report_steps)
        return options->end_time;
    if (simplest_fraction(options->end_time, options->report_steps, &spacing))
        return index * spacing.numerator / spacing.denominator;
    return index * (options->end_time / options->report_steps);
}
