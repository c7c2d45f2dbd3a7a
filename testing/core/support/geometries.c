#include "support/geometries.h"

#include "base/box.h"

#include <stdlib.h>

typedef struct network {
    int cells[3], stride[3], cell_count, count;
    double spacing[3], *size, *half;
    mrcm_connection *connections;
} network;

/* With sizes of up to `unevenness` times the spacing, either way. */
static network start_network(const mrcm_rock *rock, double unevenness, uint64_t *seed)
{
    network net = {0};
    int components;
    const double *permeability = mrcm_rock_permeability(rock, &components);
    mrcm_rock_get_grid(rock, net.cells, net.spacing, NULL);
    net.cell_count = mrcm_volume(net.cells);
    memcpy(net.stride, (int[]){1, net.cells[0], net.cells[0] * net.cells[1]}, sizeof net.stride);
    net.size = calloc(net.cell_count, 3 * sizeof *net.size);
    net.half = calloc(net.cell_count, 6 * sizeof *net.half);
    net.connections = calloc(6 * (size_t)net.cell_count + 6, sizeof *net.connections);
    for (int cell = 0; cell < net.cell_count; cell++) {
        double *size = net.size + 3 * cell;
        for (int axis = 0; axis < 3; axis++)
            size[axis] = net.spacing[axis] * pow(unevenness, 2.0 * random_uniform(seed) - 1.0);
        for (int side = 0; side < 6; side++)
            net.half[6 * cell + side] = 2.0 * permeability[cell * components + side / 2 % components] * size[0] *
                                        size[1] * size[2] / (size[side / 2] * size[side / 2]) *
                                        pow(unevenness, random_uniform(seed) - 0.5);
    }
    return net;
}

/* From the upper side of `lower` to the lower side of `upper`, with that share of their areas. */
static void connect(network *net, int lower, int upper, int axis, double share, uint64_t *seed)
{
    const int flip = random_uniform(seed) < 0.5;
    mrcm_connection *connection = &net->connections[net->count++];
    connection->cell[flip] = lower;
    connection->cell[!flip] = upper;
    connection->half_transmissibility[flip] = share * net->half[6 * lower + 2 * axis + 1];
    connection->half_transmissibility[!flip] = share * net->half[6 * upper + 2 * axis];
}

static void finish_network(network *net, mrcm_rock *rock)
{
    assert_ok(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_HALF_TRANSMISSIBILITY, net->half, &error));
    assert_ok(mrcm_rock_set_connections(rock, net->connections, net->count, &error));
    free(net->size);
    free(net->half);
    free(net->connections);
}

void move_faces_to_connections(mrcm_rock *rock, double share, uint64_t seed)
{
    network net = start_network(rock, 1.0, &seed);
    int cell = 0;
    MRCM_FOR_BOX (at, net.cells) {
        for (int axis = 0; axis < 3; axis++) {
            if (at[axis] + 1 < net.cells[axis] && random_uniform(&seed) < share) {
                connect(&net, cell, cell + net.stride[axis], axis, 1.0, &seed);
                net.half[6 * cell + 2 * axis + 1] = 0.0;
            }
        }
        cell++;
    }
    finish_network(&net, rock);
}

/* The layers past the plane `after` along `axis` lie `drop` and a half lower. */
static void add_fault(network *net, int axis, int after, int drop, int down, double *depth, uint64_t *seed)
{
    int cell = 0;
    MRCM_FOR_BOX (at, net->cells) {
        depth[cell] += at[axis] > after ? (drop + 0.5) * net->spacing[down] : 0.0;
        for (int up = drop; at[axis] == after && up <= drop + 1 && up <= at[down]; up++)
            connect(net, cell, cell + net->stride[axis] - up * net->stride[down], axis, 0.5, seed);
        if (at[axis] == after)
            net->half[6 * cell + 2 * axis + 1] = 0.0;
        cell++;
    }
}

void fault_and_fold(mrcm_rock *rock, uint64_t seed)
{
    network net = start_network(rock, 1.5, &seed);
    const int down = net.cells[2] > 1 ? 2 : 1, step = net.stride[down];
    double *depth = calloc(2 * (size_t)net.cell_count, sizeof *depth), *volume = depth + net.cell_count;
    int cell = 0;
    MRCM_FOR_BOX (at, net.cells) {
        const double *size = net.size + 3 * cell;
        depth[cell] = 1000.0 + net.spacing[down] * (at[down] + 2.0 * sin(0.4 * at[0] + 0.3 * at[1] * (down - 1)));
        volume[cell] = size[0] * size[1] * size[2] * (0.1 + 0.2 * random_uniform(&seed));
        if (at[down] > 0 && at[down] + 1 < net.cells[down] && volume[cell - step] > 0.0 &&
            random_uniform(&seed) < 0.05) {
            volume[cell] = 0.0;
            connect(&net, cell - step, cell + step, down, 1.0, &seed);
        }
        cell++;
    }
    for (int axis = 0; axis < down; axis++)
        add_fault(&net, axis, (int)(random_uniform(&seed) * (net.cells[axis] - 1)), (int)(4 * random_uniform(&seed)),
                  down, depth, &seed);
    for (int far = 0; far < 3; far++) {
        const int first = (int)(random_uniform(&seed) * net.cell_count);
        connect(&net, first, (first + 1 + (int)(random_uniform(&seed) * (net.cell_count - 1))) % net.cell_count, 0, 0.3,
                &seed);
    }
    for (int twice = 0; twice < 2; twice++) /* beside a face, and beside each other */
        connect(&net, net.cell_count / 2, net.cell_count / 2 + step, down, 0.4, &seed);
    net.connections[net.count] = net.connections[0];
    net.count++;
    assert_ok(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_CELL_SIZE, net.size, &error));
    assert_ok(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_DEPTH, depth, &error));
    assert_ok(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_PORE_VOLUME, volume, &error));
    free(depth);
    finish_network(&net, rock);
}

void shear_and_throw(mrcm_rock *rock, const double map[3][3], double throw)
{
    int cells[3];
    double spacing[3];
    mrcm_rock_get_grid(rock, cells, spacing, NULL);
    double *corners = calloc(mrcm_volume(cells), 24 * sizeof *corners), *next = corners;
    MRCM_FOR_BOX (at, cells) {
        for (int index = 0; index < 24; index++, next++) {
            for (int axis = 0; axis < 3; axis++)
                *next += map[index % 3][axis] * spacing[axis] * (at[axis] + (index / 3 >> axis & 1));
            *next += at[0] >= cells[0] / 2 ? map[index % 3][2] * throw *spacing[2] : 0.0;
        }
    }
    assert_ok(mrcm_rock_set_geometry(rock, MRCM_GEOMETRY_CORNERS, corners, &error));
    free(corners);
}
