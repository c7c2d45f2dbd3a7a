/* Kahn's algorithm, in bands of consecutive cells that fit the cache. A band touches only its two neighbours, so even
 * and odd bands take turns, and those of one turn share the threads. */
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

mrcm_status mrcm_traversal_init(mrcm_traversal *traversal, const mrcm_model *model, mrcm_arena *arena,
                                mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    *traversal = (mrcm_traversal){.model = model, .band_size = LEAST_BAND};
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
    MRCM_NEW(arena, traversal->waiting, grid->cell_count + 2 * (size_t)grid->padding, error);
    traversal->waiting += grid->padding;
    MRCM_TRY(mrcm_cycle_search_init(&traversal->search, grid->cell_count, traversal->waiting, arena, error));
    return mrcm_ordering_init(&traversal->ordering, grid, arena, error);
}

MRCM_VECTORISED static void start_band(const mrcm_traversal *traversal, mrcm_band *band)
{
    unsigned char *restrict waiting = traversal->waiting;
    const int first = band->first, end = band->end;
    for (int cell = first; cell < end; cell++)
        waiting[cell] = 0;
    for (int index = 0; index < traversal->stencil->axes; index++) {
        const double *upper = traversal->stencil->face[index], *lower = upper - traversal->stencil->stride[index];
#pragma omp simd
        for (int cell = first; cell < end; cell++)
            waiting[cell] += (lower[cell] > 0.0) + (upper[cell] < 0.0);
    }
    band->head = band->tail = 0;
    for (int cell = first; cell < end; cell++)
        if (!waiting[cell])
            band->queue[band->tail++] = cell;
}

/* Tells the neighbours that `cells` are behind, and lists those that have become ready. There are no branches, since
 * they could not be predicted. */
static int release(const mrcm_traversal *traversal, const int *cells, int count, int *restrict ready)
{
    unsigned char *restrict waiting = traversal->waiting;
    int found = 0;
    for (int index = 0; index < traversal->stencil->axes; index++) {
        const int stride = traversal->stencil->stride[index];
        const double *face = traversal->stencil->face[index];
        for (int member = 0; member < count; member++) {
            const int cell = cells[member], lower = cell - stride, upper = cell + stride;
            const bool feeds_lower = face[lower]<0.0, feeds_upper = face[cell]> 0.0;
            waiting[lower] -= feeds_lower;
            ready[found] = lower;
            found += feeds_lower & !waiting[lower];
            waiting[upper] -= feeds_upper;
            ready[found] = upper;
            found += feeds_upper & !waiting[upper];
        }
    }
    return found;
}

static void pass_on(const mrcm_traversal *traversal, mrcm_band *own, const int *cells, int count)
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
}

static int advance(const mrcm_traversal *traversal, mrcm_band *band, const mrcm_visitor *visitor)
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

static void spread(mrcm_traversal *traversal, int threads, const mrcm_visitor *visitor)
{
    for (int parity = 0, idle_turns = 0, taken = 0; idle_turns < 2; parity ^= 1) {
        taken = take_turn(traversal, parity, taken < CELLS_WORTH_THREADS ? 1 : threads, visitor);
        idle_turns = taken ? 0 : idle_turns + 1;
    }
}

static void pass_cycle(mrcm_traversal *traversal, const int *cells, int count)
{
    for (int member = 0; member < count; member++)
        traversal->waiting[cells[member]] = UCHAR_MAX; /* so that none of them becomes ready */
    for (int member = 0; member < count; member++)
        pass_on(traversal, &traversal->bands[cells[member] / traversal->band_size], &cells[member], 1);
    for (int member = 0; member < count; member++)
        traversal->waiting[cells[member]] = 0;
}

mrcm_status mrcm_traversal_run(mrcm_traversal *traversal, const mrcm_stencil *stencil, int threads,
                               const mrcm_visitor *visitor, mrcm_error *error)
{
    traversal->stencil = stencil;
    traversal->most_effort = 0;
    mrcm_cycle_search_restart(&traversal->search, stencil);
#pragma omp parallel for schedule(static) num_threads(threads)
    for (int band = 0; band < traversal->band_count; band++)
        start_band(traversal, &traversal->bands[band]);
    for (;;) {
        spread(traversal, threads, visitor);
        int *cells = NULL;
        const int count = mrcm_cycle_search_next(&traversal->search, &cells);
        if (count == 0)
            return MRCM_OK;
        mrcm_order_by_flow(&traversal->ordering, stencil, cells, count);
        MRCM_TRY(visitor->take_cycle(visitor->context, cells, count, error));
        pass_cycle(traversal, cells, count);
    }
}

typedef struct listing {
    const mrcm_model *model;
    mrcm_flow_order *order;
} listing;

static inline void add_component(const listing *list, const int *cells, int count)
{
    mrcm_flow_order *order = list->order;
    for (int member = 0; member < count; member++)
        if (mrcm_grid_owns(&list->model->grid, cells[member]))
            order->cells[order->count++] = cells[member];
    if (order->first)
        order->first[++order->component_count] = order->count;
}

static int list_cells(void *context, const int *cells, int count)
{
    const listing *list = context;
    for (int member = 0; member < count; member++)
        if (list->model->pore_volume[cells[member]] > 0.0)
            add_component(list, &cells[member], 1);
    return 0;
}

static mrcm_status list_cycle(void *context, const int *cells, int count, mrcm_error *error)
{
    (void)error;
    add_component(context, cells, count);
    return MRCM_OK;
}

void mrcm_traversal_list(mrcm_traversal *traversal, const mrcm_stencil *stencil, mrcm_flow_order *order)
{
    listing list = {traversal->model, order};
    order->count = order->component_count = 0;
    mrcm_traversal_run(traversal, stencil, 1, &(mrcm_visitor){&list, list_cells, list_cycle}, NULL);
}
