/* Kahn's algorithm, in bands of consecutive cells that fit the cache. A band touches only its two neighbours, so even
 * and odd bands take turns, and those of one turn share the threads. */
#include "transport/wave.h"

#include "base/vectors.h"

#include <limits.h>

/* Bands of fewer rows of the grid would have narrow crests. A band does only part of its cells in one turn, so that the
 * next can start early. */
enum { LEAST_BAND = 16384, LEAST_ROWS = 64, TURNS_A_BAND = 16, CELLS_WORTH_THREADS = 256 };

/* Its ready cells run from queue[head] to queue[tail]. */
typedef struct mrcm_band {
    _Alignas(64) int *queue;
    int first, end, head, tail;
} mrcm_band;

mrcm_status mrcm_wave_init(mrcm_wave *wave, const mrcm_model *model, mrcm_arena *arena, mrcm_error *error)
{
    const mrcm_grid *grid = &model->grid;
    *wave = (mrcm_wave){.model = model, .band_size = LEAST_BAND};
    while (wave->band_size < 2 * grid->padding || wave->band_size / LEAST_ROWS < grid->cells[0]) {
        if (wave->band_size >= grid->cell_count)
            break;
        wave->band_size *= 2;
    }
    wave->band_count = (grid->cell_count - 1) / wave->band_size + 1;
    int *queues = NULL;
    MRCM_NEW(arena, queues, grid->cell_count, error);
    MRCM_NEW(arena, wave->bands, wave->band_count, error);
    MRCM_NEW(arena, wave->busy_bands, wave->band_count, error);
    for (int band = 0, first = 0; band < wave->band_count; band++, first += wave->band_size) {
        const int end = band + 1 < wave->band_count ? first + wave->band_size : grid->cell_count;
        wave->bands[band] = (mrcm_band){.queue = queues + first, .first = first, .end = end};
    }
    MRCM_NEW(arena, wave->waiting, grid->cell_count + 2 * (size_t)grid->padding, error);
    wave->waiting += grid->padding;
    MRCM_TRY(mrcm_walk_init(&wave->walk, grid->cell_count, wave->waiting, arena, error));
    return mrcm_ordering_init(&wave->ordering, grid, arena, error);
}

MRCM_VECTORISED static void start_band(const mrcm_wave *wave, mrcm_band *band)
{
    unsigned char *restrict waiting = wave->waiting;
    const int first = band->first, end = band->end;
    for (int cell = first; cell < end; cell++)
        waiting[cell] = 0;
    for (int index = 0; index < wave->stencil->axes; index++) {
        const double *upper = wave->stencil->face[index], *lower = upper - wave->stencil->stride[index];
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
static int release(const mrcm_wave *wave, const int *cells, int count, int *restrict ready)
{
    unsigned char *restrict waiting = wave->waiting;
    int found = 0;
    for (int index = 0; index < wave->stencil->axes; index++) {
        const int stride = wave->stencil->stride[index];
        const double *face = wave->stencil->face[index];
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

static void pass_on(const mrcm_wave *wave, mrcm_band *own, const int *cells, int count)
{
    int ready[6 * MRCM_CREST];
    const int found = release(wave, cells, count, ready);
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

static int advance(const mrcm_wave *wave, mrcm_band *band, const mrcm_visitor *visitor)
{
    int most_effort = 0;
    for (const int limit = band->head + wave->band_size / TURNS_A_BAND;
         band->head < band->tail && band->head < limit;) {
        const int *cells = band->queue + band->head;
        const int count = band->tail - band->head < MRCM_CREST ? band->tail - band->head : MRCM_CREST;
        const int effort = visitor->take_cells(visitor->context, cells, count);
        most_effort = effort > most_effort ? effort : most_effort;
        band->head += count;
        pass_on(wave, band, cells, count);
    }
    return most_effort;
}

/* Returns how many cells the bands of that parity took. */
static int take_turn(mrcm_wave *wave, int parity, int threads, const mrcm_visitor *visitor)
{
    int busy = 0, taken = 0, most_effort = wave->most_effort;
    for (int band = parity; band < wave->band_count; band += 2)
        if (wave->bands[band].head < wave->bands[band].tail)
            wave->busy_bands[busy++] = band;

#pragma omp parallel for schedule(dynamic) reduction(max : most_effort) reduction(+ : taken) num_threads(threads) if (busy > 1)
    for (int index = 0; index < busy; index++) {
        mrcm_band *band = &wave->bands[wave->busy_bands[index]];
        const int head = band->head, effort = advance(wave, band, visitor);
        most_effort = effort > most_effort ? effort : most_effort;
        taken += band->head - head;
    }
    wave->most_effort = most_effort;
    return taken;
}

static void spread(mrcm_wave *wave, int threads, const mrcm_visitor *visitor)
{
    for (int parity = 0, idle_turns = 0, taken = 0; idle_turns < 2; parity ^= 1) {
        taken = take_turn(wave, parity, taken < CELLS_WORTH_THREADS ? 1 : threads, visitor);
        idle_turns = taken ? 0 : idle_turns + 1;
    }
}

static void pass_cycle(mrcm_wave *wave, const int *cells, int count)
{
    for (int member = 0; member < count; member++)
        wave->waiting[cells[member]] = UCHAR_MAX; /* so that none of them becomes ready */
    for (int member = 0; member < count; member++)
        pass_on(wave, &wave->bands[cells[member] / wave->band_size], &cells[member], 1);
    for (int member = 0; member < count; member++)
        wave->waiting[cells[member]] = 0;
}

mrcm_status mrcm_wave_run(mrcm_wave *wave, const mrcm_stencil *stencil, int threads, const mrcm_visitor *visitor,
                          mrcm_error *error)
{
    wave->stencil = stencil;
    wave->most_effort = 0;
    mrcm_walk_restart(&wave->walk, stencil);
#pragma omp parallel for schedule(static) num_threads(threads)
    for (int band = 0; band < wave->band_count; band++)
        start_band(wave, &wave->bands[band]);
    for (;;) {
        spread(wave, threads, visitor);
        int *cells = NULL;
        const int count = mrcm_walk_next(&wave->walk, &cells);
        if (count == 0)
            return MRCM_OK;
        mrcm_order_by_flow(&wave->ordering, stencil, cells, count);
        MRCM_TRY(visitor->take_cycle(visitor->context, cells, count, error));
        pass_cycle(wave, cells, count);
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

void mrcm_wave_list(mrcm_wave *wave, const mrcm_stencil *stencil, mrcm_flow_order *order)
{
    listing list = {wave->model, order};
    order->count = order->component_count = 0;
    mrcm_wave_run(wave, stencil, 1, &(mrcm_visitor){&list, list_cells, list_cycle}, NULL);
}
