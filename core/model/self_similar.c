/* A power law is a mixture of Gaussian covariances: r^(-1/2) is proportional to the sum, over widths w that halve, of
 * w^(-1/2) exp(-r^2 / 4 w^2). Each octave is white noise on a lattice, blurred by a Gaussian of width w, which takes
 * one pass along each axis. So the cost is linear in the cells, nothing is periodic, and as the lattices belong to the
 * domain, a finer grid shows the same rock in more detail. */
#include "model/generators.h"

#include <math.h>
#include <string.h>

enum { TAPS = 6 };

static const double BLUR = 0.8; /* width over lattice spacing: wide enough that the lattice does not show */
static const double COARSEST = 4.0, FINEST = 0.2; /* lattice spacings, over the domain and over a cell */

/* What a cell takes from the lattice's nodes along one axis. */
typedef struct stencil {
    int first;
    double weight[TAPS];
} stencil;

typedef struct axis_blur {
    int cells, nodes, taps;
    stencil *stencils;
} axis_blur;

typedef struct octave {
    axis_blur x, y, z;
    double *noise, *rows, *plane; /* a row of nodes; a plane of them blurred along x; the same along y too */
} octave;

/* Averaging over a cell widens the blur and weakens it. A lattice finer than the cells is replaced by their centres. */
static void set_blur(axis_blur *blur, double lattice_over_cell)
{
    if (blur->cells == 1) {
        blur->nodes = blur->taps = 1;
        blur->stencils[0] = (stencil){.weight = {1.0}};
        return;
    }
    const double sharp = BLUR * lattice_over_cell, width = sqrt(sharp * sharp + 1.0 / 12.0);
    const double spacing = fmax(lattice_over_cell, 1.0);
    for (int cell = 0; cell < blur->cells; cell++) {
        stencil *own = &blur->stencils[cell];
        const double position = (cell + 0.5) / spacing - 0.5; /* in nodes */
        own->first = (int)floor(position + 1.0 + 1e-6);       /* the offset keeps rounding from choosing the nodes */
        double squares = 0.0;
        for (int tap = 0; tap < TAPS; tap++) {
            const double distance = (own->first + tap - 0.5 * TAPS - position) * spacing / width;
            own->weight[tap] = exp(-0.5 * distance * distance);
            squares += own->weight[tap] * own->weight[tap];
        }
        for (int tap = 0; tap < TAPS; tap++)
            own->weight[tap] *= sqrt(sharp / width / squares);
    }
    blur->taps = TAPS;
    blur->nodes = blur->stencils[blur->cells - 1].first + TAPS;
}

/* The centred sum of four uniform numbers. The blur and the sum of octaves make the field normal. */
static double noise_at(uint64_t key, int node)
{
    const uint64_t bits = mrcm_random_bits(key, node);
    const int sum = (int)((bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48));
    return sum / 65535.0 - 2.0;
}

static void add_scaled(size_t count, double scale, const double *restrict values, double *restrict sum)
{
    for (size_t index = 0; index < count; index++)
        sum[index] += scale * values[index];
}

static void blur_row(const octave *work, uint64_t key, double *row)
{
    for (int node = 0; node < work->x.nodes; node++)
        work->noise[node] = noise_at(key, node);
    for (int cell = 0; cell < work->x.cells; cell++) {
        const stencil *own = &work->x.stencils[cell];
        row[cell] = 0.0;
        for (int tap = 0; tap < work->x.taps; tap++)
            row[cell] += own->weight[tap] * work->noise[own->first + tap];
    }
}

static void blur_plane(const octave *work, uint64_t key)
{
    const size_t length = work->x.cells;
    for (int node = 0; node < work->y.nodes; node++)
        blur_row(work, mrcm_random_bits(key, node), &work->rows[node * length]);
    memset(work->plane, 0, length * work->y.cells * sizeof(double));
    for (int cell = 0; cell < work->y.cells; cell++) {
        const stencil *own = &work->y.stencils[cell];
        for (int tap = 0; tap < work->y.taps; tap++)
            add_scaled(length, own->weight[tap], &work->rows[(own->first + tap) * length], &work->plane[cell * length]);
    }
}

static void add_octave(const octave *work, uint64_t key, double amplitude, double *field)
{
    const size_t area = (size_t)work->x.cells * work->y.cells;
    const stencil *layers = work->z.stencils;
    int lowest = 0; /* the first layer that this plane of nodes, or a later one, reaches */
    for (int node = layers[0].first; node < work->z.nodes; node++) {
        blur_plane(work, mrcm_random_bits(key, node));
        while (layers[lowest].first + work->z.taps <= node)
            lowest++;
        for (int layer = lowest; layer < work->z.cells && layers[layer].first <= node; layer++)
            add_scaled(area, amplitude * layers[layer].weight[node - layers[layer].first], work->plane,
                       &field[layer * area]);
    }
}

static mrcm_status add_octaves(const mrcm_grid *grid, uint64_t seed, double *field, mrcm_arena *scratch,
                               mrcm_error *error)
{
    /* Axes of one cell go last, which leaves the order of cells as it is: a vertical section is a plane like any. */
    octave work = {0};
    axis_blur *blurs[3] = {&work.x, &work.y, &work.z};
    double spacing[3], domain = 0.0, cell = INFINITY;
    for (int index = 0; index < 3; index++) {
        const bool used = index < grid->axis_count;
        blurs[index]->cells = used ? grid->cells[grid->axes[index]] : 1;
        spacing[index] = grid->spacing[grid->axes[used ? index : 0]];
        domain = fmax(domain, blurs[index]->cells * spacing[index]);
        cell = fmin(cell, spacing[index]);
        MRCM_NEW(scratch, blurs[index]->stencils, blurs[index]->cells, error);
    }
    MRCM_NEW(scratch, work.noise, work.x.cells + TAPS, error);
    MRCM_NEW(scratch, work.rows, (size_t)work.x.cells * (work.y.cells > 1 ? work.y.cells + TAPS : 1), error);
    MRCM_NEW(scratch, work.plane, (size_t)work.x.cells * work.y.cells, error);

    const uint64_t key = mrcm_random_bits(seed, 0);
    for (int level = 0; ldexp(COARSEST * domain, -level) > FINEST * (1.0 + 1e-6) * cell; level++) {
        for (int index = 0; index < 3; index++)
            set_blur(blurs[index], ldexp(COARSEST * domain, -level) / spacing[index]);
        add_octave(&work, mrcm_random_bits(key, level), exp2(0.25 * level), field);
    }
    return MRCM_OK;
}

mrcm_status mrcm_add_self_similar_field(const mrcm_grid *grid, uint64_t seed, double *field, mrcm_error *error)
{
    mrcm_arena scratch = {0};
    const mrcm_status status = add_octaves(grid, seed, field, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}
