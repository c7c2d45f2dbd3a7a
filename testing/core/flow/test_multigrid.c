/* The multigrid, on hard networks whose pressures are chosen first. */
#include "base/box.h"
#include "flow/fine/multigrid.h"
#include "support/check.h"

typedef struct recipe {
    int cells[3];
    double contrast;   /* from one cell to the next */
    double anisotropy; /* of the last axis */
    double inactive;   /* the share of cells that are only grounded */
    int far_edges;     /* from each cell, to any later one */
    bool has_hub;      /* a last node, which every other cell is connected to */
} recipe;

static mrcm_network make_network(recipe wanted, uint64_t *seed, mrcm_arena *arena)
{
    const int count = mrcm_volume(wanted.cells), stride[3] = {1, wanted.cells[0], wanted.cells[0] * wanted.cells[1]};
    mrcm_network network = {.size = count + 1};
    double *rock = mrcm_allocate(arena, count + 1, sizeof *rock, NULL);
    network.ground = mrcm_allocate(arena, count + 1, sizeof *network.ground, NULL);
    network.edges = mrcm_allocate(arena, (size_t)count * (4 + wanted.far_edges), sizeof *network.edges, NULL);
    for (int cell = 0; cell < count; cell++)
        rock[cell] = random_uniform(seed) < wanted.inactive ? 0.0 : pow(wanted.contrast, random_uniform(seed));
    rock[count] = wanted.has_hub;
    int cell = 0;
    MRCM_FOR_BOX (at, wanted.cells) {
        for (int edge = 0; edge < 4 + wanted.far_edges; edge++) {
            const int other = edge < 3    ? (at[edge] + 1 < wanted.cells[edge] ? cell + stride[edge] : cell)
                              : edge == 3 ? (cell % 2 ? count : cell)
                                          : cell + (int)(random_uniform(seed) * (count - cell));
            if (other != cell && rock[cell] > 0.0 && rock[other] > 0.0)
                network.edges[network.edge_count++] = (mrcm_edge){
                    cell, other, (edge == 2 ? wanted.anisotropy : 1.0) / (1.0 / rock[cell] + 1.0 / rock[other])};
        }
        /* Inactive cells may cut a piece off from the grounded side. */
        network.ground[cell] = rock[cell] == 0.0 ? 1.0 : at[0] == 0 ? rock[cell] : 1e-6 * wanted.inactive;
        cell++;
    }
    network.ground[count] = !wanted.has_hub;
    return network;
}

static void hard_networks_take_few_steps(void **state)
{
    (void)state;
    const recipe recipes[] = {{{1, 1, 1}, 1, 1, 0, 0, false},        {{3000, 1, 1}, 100, 1, 0, 0, false},
                              {{90, 80, 1}, 1e6, 1, 0.3, 0, false},  {{20, 21, 22}, 1e8, 1, 0, 0, false},
                              {{20, 21, 22}, 100, 1e5, 0, 0, false}, {{20, 21, 22}, 100, 1e-5, 0.1, 0, true},
                              {{20, 21, 22}, 1e4, 1, 0.6, 1, false}, {{12, 12, 12}, 1, 1, 0, 40, true}};
    uint64_t seed = 3;
    for (const recipe *wanted = recipes; wanted < recipes + sizeof recipes / sizeof *recipes; wanted++) {
        mrcm_arena arena = {0};
        const mrcm_network network = make_network(*wanted, &seed, &arena);
        const int size = network.size;
        double *chosen = mrcm_allocate(&arena, 3 * (size_t)size, sizeof *chosen, NULL);
        double *inflow = chosen + size, *found = inflow + size;
        /* Smooth, so that rounding the inflow loses little, and the coarse levels have the work. */
        for (int node = 0; node < size; node++) {
            chosen[node] = 2.0 + sin(3.0 * node / size) + (double)(node % wanted->cells[0]) / wanted->cells[0];
            inflow[node] = network.ground[node] * chosen[node];
        }
        for (const mrcm_edge *edge = network.edges; edge < network.edges + network.edge_count; edge++) {
            inflow[edge->from] += edge->conductance * (chosen[edge->from] - chosen[edge->to]);
            inflow[edge->to] += edge->conductance * (chosen[edge->to] - chosen[edge->from]);
        }
        mrcm_multigrid *multigrid;
        mrcm_gradients gradients;
        assert_ok(mrcm_multigrid_create(&network, &multigrid, &arena, &error));
        assert_ok(mrcm_gradients_init(&gradients, &network, mrcm_multigrid_cycle, multigrid, &arena, &error));
        const int steps = mrcm_gradients_solve(&gradients, inflow, found, 1e-11, 300);
        print_message("%d steps\n", steps);
        assert_at_most(steps, 60);
        assert_at_most(largest_difference(found, chosen, size), 1e-5);
        mrcm_arena_release(&arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(hard_networks_take_few_steps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
