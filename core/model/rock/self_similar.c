/* A power law is a mixture of Gaussian covariances: r^(-1/2) is proportional to the sum, over widths w that halve, of
 * w^(-1/2) exp(-r^2 / 4 w^2). Each octave is white noise on a lattice, blurred by a Gaussian of width w, which takes
 * one pass along each axis. So the cost is linear in the cells, nothing is periodic, and as the lattices belong to the
 * domain, a finer grid shows the same rock in more detail. */
#include "model/rock/self_similar.h"

#include "model/rock/random.h"

#include <math.h>
#include <omp.h>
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
    int whole, offset, cells;    /* the part of the axis that is wanted */
    int first_node, nodes, taps; /* those that it needs; a stencil counts from the first */
    stencil *stencils;
} axis_blur;

typedef struct octave {
    axis_blur x, y, z;
    double *rows;  /* a plane of nodes, blurred along x */
    double *spare; /* a row for each thread */
} octave;

/* Averaging over a cell widens the blur and weakens it. A lattice finer than the cells is replaced by their centres. */
static void set_blur(axis_blur *blur, double lattice_over_cell)
{
    if (blur->whole == 1) {
        blur->nodes = blur->taps = 1;
        blur->stencils[0] = (stencil){.weight = {1.0}};
        return;
    }
    const double sharp = BLUR * lattice_over_cell, width = sqrt(sharp * sharp + 1.0 / 12.0);
    const double spacing = fmax(lattice_over_cell, 1.0);
    for (int cell = 0; cell < blur->cells; cell++) {
        stencil *own = &blur->stencils[cell];
        const double position = (blur->offset + cell + 0.5) / spacing - 0.5; /* in nodes */
        own->first = (int)floor(position + 1.0 + 1e-6); /* the offset keeps rounding from choosing the nodes */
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
    blur->first_node = blur->stencils[0].first;
    for (int cell = 0; cell < blur->cells; cell++)
        blur->stencils[cell].first -= blur->first_node;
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

static double *spare_row(const octave *work)
{
    return work->spare + (size_t)omp_get_thread_num() * (work->x.cells + TAPS);
}

static void blur_along_x(const octave *work, uint64_t key, double *row)
{
    double *noise = spare_row(work);
    for (int node = 0; node < work->x.nodes; node++)
        noise[node] = noise_at(key, work->x.first_node + node);
    for (int cell = 0; cell < work->x.cells; cell++) {
        const stencil *own = &work->x.stencils[cell];
        double sum = 0.0;
        for (int tap = 0; tap < work->x.taps; tap++)
            sum += own->weight[tap] * noise[own->first + tap];
        row[cell] = sum;
    }
}

static const double *blur_along_y(const octave *work, int j)
{
    const size_t length = work->x.cells;
    const stencil *own = &work->y.stencils[j];
    double *row = memset(spare_row(work), 0, length * sizeof(double));
    for (int tap = 0; tap < work->y.taps; tap++)
        add_scaled(length, own->weight[tap], &work->rows[(own->first + tap) * length], row);
    return row;
}

/* Every thread of the team calls this, and they share the rows of each plane of nodes. */
static void add_octave(const octave *work, uint64_t key, double amplitude, double *field)
{
    const size_t length = work->x.cells;
    const stencil *layers = work->z.stencils;
    int lowest = 0; /* the first layer that this plane, or a later one, reaches */
    for (int plane = 0; plane < work->z.nodes; plane++) {
        const uint64_t plane_key = mrcm_random_bits(key, work->z.first_node + plane);
        while (layers[lowest].first + work->z.taps <= plane)
            lowest++;
#pragma omp for schedule(static)
        for (int node = 0; node < work->y.nodes; node++)
            blur_along_x(work, mrcm_random_bits(plane_key, work->y.first_node + node), &work->rows[node * length]);
#pragma omp for schedule(static)
        for (int j = 0; j < work->y.cells; j++) {
            const double *row = blur_along_y(work, j);
            for (int k = lowest; k < work->z.cells && layers[k].first <= plane; k++)
                add_scaled(length, amplitude * layers[k].weight[plane - layers[k].first], row,
                           &field[(j + (size_t)k * work->y.cells) * length]);
        }
    }
}

static mrcm_status add_octaves(const mrcm_grid *grid, uint64_t seed, int threads, double *field, mrcm_arena *scratch,
                               mrcm_error *error)
{
    /* Axes of one cell go last, which leaves the order of cells as it is: a vertical section is a plane like any. */
    octave work = {0};
    axis_blur *blurs[3] = {&work.x, &work.y, &work.z};
    double spacing[3], domain = 0.0, cell = INFINITY;
    for (int index = 0; index < 3; index++) {
        const bool used = index < grid->axis_count;
        const int axis = grid->axes[used ? index : 0];
        *blurs[index] = (axis_blur){used ? grid->whole[axis] : 1, used ? grid->offset[axis] : 0,
                                    .cells = used ? grid->cells[axis] : 1};
        spacing[index] = grid->spacing[axis];
        domain = fmax(domain, blurs[index]->whole * spacing[index]);
        cell = fmin(cell, spacing[index]);
        MRCM_NEW(scratch, blurs[index]->stencils, blurs[index]->cells, error);
    }
    threads = threads < work.y.cells ? threads : work.y.cells;
    MRCM_NEW(scratch, work.spare, (size_t)threads * (work.x.cells + TAPS), error);
    MRCM_NEW(scratch, work.rows, (size_t)work.x.cells * (work.y.cells > 1 ? work.y.cells + TAPS : 1), error);

    const uint64_t key = mrcm_random_bits(seed, 0);
    for (int level = 0; ldexp(COARSEST * domain, -level) > FINEST * (1.0 + 1e-6) * cell; level++) {
        for (int index = 0; index < 3; index++)
            set_blur(blurs[index], ldexp(COARSEST * domain, -level) / spacing[index]);
#pragma omp parallel num_threads(threads)
        add_octave(&work, mrcm_random_bits(key, level), exp2(0.25 * level), field);
    }
    return MRCM_OK;
}

mrcm_status mrcm_add_self_similar_field(const mrcm_grid *grid, uint64_t seed, int threads, double *field,
                                        mrcm_error *error)
{
    mrcm_arena scratch = {0};
    const mrcm_status status = add_octaves(grid, seed, threads, field, &scratch, error);
    mrcm_arena_release(&scratch);
    return status;
}
