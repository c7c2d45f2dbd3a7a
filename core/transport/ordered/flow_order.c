/* Kahn's algorithm, in bands of consecutive cells that fit the cache. A band's faces touch only its two neighbours, so
 * even and odd bands take turns, and those of one turn share the threads. An arc may lead anywhere, so word of one that
 * leaves its band is posted, and delivered between turns. */
#include "transport/ordered/flow_order.h"

#include "base/vectors.h"

#include <limits.h>

/* Bands of fewer rows of the grid would have few cells ready at once. A band does only part of its cells in one turn,
 * so that the next can start early. */
enum { LEAST_BAND = 16384, LEAST_ROWS = 64, TURNS_A_BAND = 16, CELLS_WORTH_THREADS = 256 };

/* Its ready cells run from queue[head] to queue[tail]. */
typedef struct mrcm_band {
    _Alignas(64) int *queue;
    int first, end, head, tail;
} mrcm_band;

mrcm_status mrcm_traversal_init(mrcm_traversal *traversal, const mrcm_flux_graph *graph, mrcm_arena *arena,
                                mrcm_error *error)
{
    const mrcm_grid *grid = &graph->model->grid;
    *traversal = (mrcm_traversal){.graph = graph, .band_size = LEAST_BAND};
    while (traversal->band_size < 2 * grid->padding || traversal->band_size / LEAST_ROWS < grid->cells[0]) {
        if (traversal->band_size >= grid->cell_count)
            break;
        traversal->band_size *= 2;
    }
    traversal->band_count = (grid->cell_count - 1) / traversal->band_size + 1;
    int *queues = NULL;
    MRCM_NEW(arena, queues, grid->cell_count, error);
    MRCM_NEW(arena, traversal->bands, traversal->band_count, error);
    MRCM_NEW(arena, traversal->busy_bands, traversal->band_count, error);
    for (int band = 0, first = 0; band < traversal->band_count; band++, first += traversal->band_size) {
        const int end = band + 1 < traversal->band_count ? first + traversal->band_size : grid->cell_count;
        traversal->bands[band] = (mrcm_band){.queue = queues + first, .first = first, .end = end};
    }
    MRCM_NEW_BY_NODE(arena, traversal->waiting, graph, error);
    MRCM_NEW(arena, traversal->arcs_waiting, graph->arc_count > 0 ? graph->node_count : 0, error);
    MRCM_NEW(arena, traversal->posted, graph->arc_count / 2 + graph->model->wells->count, error);
    MRCM_TRY(mrcm_cycle_search_init(&traversal->search, graph, traversal->waiting, arena, error));
    return mrcm_ordering_init(&traversal->ordering, graph, arena, error);
}

static void wait_for_arc(const mrcm_traversal *traversal, int node)
{
    traversal->waiting[node] += traversal->arcs_waiting[node]++ == 0;
}

/* Returns whether the node has become ready. */
static bool stop_waiting_for_arc(const mrcm_traversal *traversal, int node)
{
    return --traversal->arcs_waiting[node] == 0 && --traversal->waiting[node] == 0;
}

static void start_arcs(const mrcm_traversal *traversal, int first, int end)
{
    MRCM_FOR_ARCS (arc, traversal->graph, first, end)
        traversal->arcs_waiting[arc->node] = 0;
    MRCM_FOR_ARCS (arc, traversal->graph, first, end)
        if (arc->inflow > 0.0)
            wait_for_arc(traversal, arc->node);
}

MRCM_VECTORISED static void start_band(const mrcm_traversal *traversal, mrcm_band *band)
{
    const mrcm_stencil stencil = traversal->graph->stencil;
    unsigned char *waiting = traversal->waiting;
    const int first = band->first, end = band->end;
    for (int cell = first; cell < end; cell++)
        waiting[cell] = 0;
    for (int axis = 0; axis < stencil.axes; axis++) {
#pragma omp simd
        for (int cell = first; cell < end; cell++)
            waiting[cell] +=
                (mrcm_rate_into(&stencil, cell, 2 * axis) > 0.0) + (mrcm_rate_into(&stencil, cell, 2 * axis + 1) > 0.0);
    }
    start_arcs(traversal, first, end);
    int *queue = band->queue, ready = 0;
    for (int cell = first; cell < end; cell++)
        if (!waiting[cell])
            queue[ready++] = cell;
    band->head = 0;
    band->tail = ready;
}

/* Each also waits for its head, so that a delivery starts one whose feeders are all on other ranks. */
static void start_bores(mrcm_traversal *traversal)
{
    const mrcm_flux_graph *graph = traversal->graph;
    traversal->posted_count = 0;
    for (int well = 0; graph->has_arcs && well < graph->model->wells->count; well++) {
        const int node = mrcm_bore_node(graph, well);
        traversal->arcs_waiting[node] = traversal->waiting[node] = 0;
        if (mrcm_has_cross_flow(&graph->bores, well)) {
            start_arcs(traversal, node, node + 1);
            wait_for_arc(traversal, node);
            traversal->posted[traversal->posted_count++] = node;
        }
    }
}

/* Tells the neighbours beyond their faces that `cells` are behind, and lists those that have become ready. There are no
 * branches, since they could not be predicted. */
static int release(const mrcm_traversal *traversal, const int *cells, int count, int *restrict ready)
{
    unsigned char *restrict waiting = traversal->waiting;
    const mrcm_stencil stencil = traversal->graph->stencil;
    int found = 0;
    for (int axis = 0; axis < stencil.axes; axis++) {
        for (int member = 0; member < count; member++) {
            const int cell = cells[member];
            for (int upper = 0; upper < 2; upper++) {
                const int neighbour = mrcm_neighbour(&stencil, cell, 2 * axis + upper);
                const bool feeds = mrcm_rate_into(&stencil, cell, 2 * axis + upper) < 0.0;
                waiting[neighbour] -= feeds;
                ready[found] = neighbour;
                found += feeds & !waiting[neighbour];
            }
        }
    }
    return found;
}

/* `own` is the band at work, or NULL. */
static inline void pass_along_arcs(mrcm_traversal *traversal, mrcm_band *own, int node)
{
    MRCM_FOR_ARCS (arc, traversal->graph, node, node + 1) {
        if (!(arc->inflow < 0.0))
            continue;
        if (!own || arc->neighbour < own->first || arc->neighbour >= own->end)
            traversal->posted[__atomic_fetch_add(&traversal->posted_count, 1, __ATOMIC_RELAXED)] = arc->neighbour;
        else if (stop_waiting_for_arc(traversal, arc->neighbour))
            own->queue[own->tail++] = arc->neighbour;
    }
}

static void pass_on(mrcm_traversal *traversal, mrcm_band *own, const int *cells, int count)
{
    int ready[6 * MRCM_MOST_READY];
    const int found = release(traversal, cells, count, ready);
    for (int index = 0; index < found; index++) {
        const int cell = ready[index];
        if (cell >= own->first && cell < own->end) {
            own->queue[own->tail++] = cell;
        } else { /* that band rests, but its other neighbour may be adding to it too */
            mrcm_band *other = cell < own->first ? own - 1 : own + 1;
            other->queue[__atomic_fetch_add(&other->tail, 1, __ATOMIC_RELAXED)] = cell;
        }
    }
    for (int member = 0; traversal->graph->has_arcs && member < count; member++)
        pass_along_arcs(traversal, own, cells[member]);
}

/* A bore belongs to no band, and is taken as soon as it is ready. */
static mrcm_status deliver(mrcm_traversal *traversal, const mrcm_visitor *visitor, mrcm_error *error)
{
    while (traversal->posted_count > 0) {
        const int node = traversal->posted[--traversal->posted_count];
        if (!stop_waiting_for_arc(traversal, node))
            continue;
        if (mrcm_is_bore(traversal->graph, node)) {
            MRCM_TRY(visitor->take_cycle(visitor->context, &node, 1, error));
            pass_along_arcs(traversal, NULL, node);
        } else {
            mrcm_band *band = &traversal->bands[node / traversal->band_size];
            band->queue[band->tail++] = node;
        }
    }
    return MRCM_OK;
}

static int advance(mrcm_traversal *traversal, mrcm_band *band, const mrcm_visitor *visitor)
{
    int most_effort = 0;
    for (const int limit = band->head + traversal->band_size / TURNS_A_BAND;
         band->head < band->tail && band->head < limit;) {
        const int *cells = band->queue + band->head;
        const int count = band->tail - band->head < MRCM_MOST_READY ? band->tail - band->head : MRCM_MOST_READY;
        const int effort = visitor->take_cells(visitor->context, cells, count);
        most_effort = effort > most_effort ? effort : most_effort;
        band->head += count;
        pass_on(traversal, band, cells, count);
    }
    return most_effort;
}

/* Returns how many cells the bands of that parity took. */
static int take_turn(mrcm_traversal *traversal, int parity, int threads, const mrcm_visitor *visitor)
{
    int busy = 0, taken = 0, most_effort = traversal->most_effort;
    for (int band = parity; band < traversal->band_count; band += 2)
        if (traversal->bands[band].head < traversal->bands[band].tail)
            traversal->busy_bands[busy++] = band;

#pragma omp parallel for schedule(dynamic) reduction(max : most_effort) reduction(+ : taken) num_threads(threads) if (busy > 1)
    for (int index = 0; index < busy; index++) {
        mrcm_band *band = &traversal->bands[traversal->busy_bands[index]];
        const int head = band->head, effort = advance(traversal, band, visitor);
        most_effort = effort > most_effort ? effort : most_effort;
        taken += band->head - head;
    }
    traversal->most_effort = most_effort;
    return taken;
}

static mrcm_status spread(mrcm_traversal *traversal, int threads, const mrcm_visitor *visitor, mrcm_error *error)
{
    for (int parity = 0, idle_turns = 0, taken = 0; idle_turns < 2; parity ^= 1) {
        MRCM_TRY(deliver(traversal, visitor, error));
        taken = take_turn(traversal, parity, taken < CELLS_WORTH_THREADS ? 1 : threads, visitor);
        idle_turns = taken ? 0 : idle_turns + 1;
    }
    return MRCM_OK;
}

static mrcm_status pass_cycle(mrcm_traversal *traversal, const int *nodes, int count, const mrcm_visitor *visitor,
                              mrcm_error *error)
{
    for (int member = 0; member < count; member++)
        traversal->waiting[nodes[member]] = UCHAR_MAX; /* so that none of them becomes ready */
    for (int member = 0; member < count; member++) {
        if (mrcm_is_bore(traversal->graph, nodes[member]))
            pass_along_arcs(traversal, NULL, nodes[member]);
        else
            pass_on(traversal, &traversal->bands[nodes[member] / traversal->band_size], &nodes[member], 1);
    }
    MRCM_TRY(deliver(traversal, visitor, error));
    for (int member = 0; member < count; member++)
        traversal->waiting[nodes[member]] = 0;
    return MRCM_OK;
}

mrcm_status mrcm_traversal_run(mrcm_traversal *traversal, int threads, const mrcm_visitor *visitor, mrcm_error *error)
{
    traversal->most_effort = 0;
    mrcm_cycle_search_restart(&traversal->search);
#pragma omp parallel for schedule(static) num_threads(threads)
    for (int band = 0; band < traversal->band_count; band++)
        start_band(traversal, &traversal->bands[band]);
    start_bores(traversal);
    for (;;) {
        MRCM_TRY(spread(traversal, threads, visitor, error));
        int *nodes = NULL;
        const int count = mrcm_cycle_search_next(&traversal->search, &nodes);
        if (count == 0)
            return MRCM_OK;
        mrcm_order_by_flow(&traversal->ordering, traversal->graph, nodes, count);
        MRCM_TRY(visitor->take_cycle(visitor->context, nodes, count, error));
        MRCM_TRY(pass_cycle(traversal, nodes, count, visitor, error));
    }
}

typedef struct listing {
    const mrcm_flux_graph *graph;
    mrcm_flow_order *order;
} listing;

static inline void add_component(const listing *list, const int *nodes, int count)
{
    mrcm_flow_order *order = list->order;
    for (int member = 0; member < count; member++)
        if (mrcm_owns_node(list->graph, nodes[member]))
            order->nodes[order->count++] = nodes[member];
    if (order->first)
        order->first[++order->component_count] = order->count;
}

static int list_cells(void *context, const int *cells, int count)
{
    const listing *list = context;
    const double *pore_volume = list->graph->model->pore_volume;
    for (int member = 0; member < count; member++)
        if (pore_volume[cells[member]] > 0.0)
            add_component(list, &cells[member], 1);
    return 0;
}

static mrcm_status list_cycle(void *context, const int *nodes, int count, mrcm_error *error)
{
    (void)error;
    add_component(context, nodes, count);
    return MRCM_OK;
}

void mrcm_traversal_list(mrcm_traversal *traversal, mrcm_flow_order *order)
{
    listing list = {traversal->graph, order};
    order->count = order->component_count = 0;
    mrcm_traversal_run(traversal, 1, &(mrcm_visitor){&list, list_cells, list_cycle}, NULL);
}
