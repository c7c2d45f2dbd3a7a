/* The arithmetic of the interface system's tree. */
#include "flow/multiscale/interfaces/distributed.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

static int panel_rows(const mrcm_tree_node *node)
{
    return node->pivots + node->rest + 1;
}

/* Adds the columns from `first` to `end` of a child's update to `matrix`, which starts at the parent's row `offset`. */
static void add_columns(const mrcm_tree_node *child, int first, int end, double *matrix, size_t rows, int offset)
{
    const int *place = child->place, count = child->rest + 1;
    for (int column = first; column < end; column++) {
        const double *from = child->update + (size_t)column * count;
        double *to = matrix + (place[column] - offset) * rows;
        for (int row = column; row < count; row++)
            to[place[row] - offset] += from[row];
    }
}

/* The equations of the negative unknowns are negated, which makes their block positive definite. */
static void assemble_panel(const mrcm_tree_node *node)
{
    const size_t rows = panel_rows(node);
    memset(node->panel, 0, rows * node->pivots * sizeof *node->panel);
    for (int half = 0; half < 2 && node->child[half]; half++)
        add_columns(node->child[half], 0, node->child[half]->shared, node->panel, rows, 0);
    for (size_t index = 0; index < rows * node->negatives; index++)
        node->panel[index] = -node->panel[index];
    for (int pivot = 0; pivot < node->pivots; pivot++)
        if (node->panel[pivot * rows + pivot] == 0.0)
            node->panel[pivot * rows + pivot] = 1.0;
}

static bool factor_columns(const mrcm_tree_node *node, int first, int count)
{
    const int rows = panel_rows(node);
    double *corner = node->panel + (size_t)first * rows + first;
    if (count == 0)
        return true;
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', count, corner, rows) != 0)
        return false;
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, rows - first - count, count, 1.0,
                corner, rows, corner + count, rows);
    return true;
}

static bool merge(const mrcm_tree_node *node)
{
    const int rows = panel_rows(node), negatives = node->negatives, positives = node->pivots - negatives;
    const int rest = node->rest + 1;
    double *negative = node->panel, *positive = node->panel + (size_t)negatives * rows;
    assemble_panel(node);
    if (!factor_columns(node, 0, negatives))
        return false;
    if (negatives > 0 && positives > 0)
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, rows - negatives, positives, negatives, 1.0,
                    negative + negatives, rows, negative + negatives, rows, 1.0, positive + negatives, rows);
    if (!factor_columns(node, negatives, positives))
        return false;

    for (int column = 0; column < rest; column++)
        memset(node->update + (size_t)column * rest + column, 0, (rest - column) * sizeof *node->update);
    if (negatives > 0)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, rest, negatives, 1.0, negative + node->pivots, rows, 1.0,
                    node->update, rest);
    if (positives > 0)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, rest, positives, -1.0, positive + node->pivots, rows, 1.0,
                    node->update, rest);
    for (int half = 0; half < 2 && node->child[half]; half++)
        add_columns(node->child[half], node->child[half]->shared, node->child[half]->rest, node->update, rest,
                    node->pivots);
    return true;
}

/* Returns false if the matrix is singular to rounding. */
static bool eliminate(const mrcm_tree_node *node)
{
    if (!node || !node->child[0])
        return true;
    bool done[2] = {false, false};
    if (node->forks) {
#pragma omp task shared(done)
        done[0] = eliminate(node->child[0]);
        done[1] = eliminate(node->child[1]);
#pragma omp taskwait
    } else {
        done[0] = eliminate(node->child[0]);
        done[1] = eliminate(node->child[1]);
    }
    return done[0] && done[1] && merge(node);
}

static void find_pivots(const mrcm_tree_node *node, double *solution)
{
    const int rows = panel_rows(node);
    double *values = node->update;
    for (int row = node->pivots; row < rows - 1; row++)
        values[row] = solution[node->unknown[row]];
    for (int pivot = node->pivots - 1; pivot >= 0; pivot--) {
        const double *column = node->panel + (size_t)pivot * rows;
        const double known = cblas_ddot(rows - pivot - 2, column + pivot + 1, 1, values + pivot + 1, 1);
        solution[node->unknown[pivot]] = values[pivot] = (column[rows - 1] - known) / column[pivot];
    }
}

static void substitute(const mrcm_tree_node *node, double *solution)
{
    if (!node || !node->child[0])
        return;
    find_pivots(node, solution);
    if (node->forks) {
#pragma omp task
        substitute(node->child[0], solution);
    } else {
        substitute(node->child[0], solution);
    }
    substitute(node->child[1], solution);
}

mrcm_status mrcm_tree_solve(const mrcm_tree *tree, double *solution, mrcm_error *error)
{
    int regular = false;
#pragma omp parallel num_threads(tree->threads) if (tree->branch->forks)
#pragma omp single
    regular = eliminate(tree->branch);
    MRCM_TRY(mrcm_ranks_check(tree->ranks, error));
    if (tree->top && !mrcm_distributed_tree_eliminate(tree->top))
        regular = false;
    MRCM_TRY(mrcm_ranks_reduce_integers(tree->ranks, MRCM_LEAST, &regular, 1, error));
    if (!regular)
        return mrcm_fail(error, MRCM_NOT_CONVERGED,
                         "the interface system is singular to rounding: the permeability's contrast is too high, or "
                         "Alpha too far from 1");
    if (tree->top)
        MRCM_TRY(mrcm_distributed_tree_substitute(tree->top, solution, error));
#pragma omp parallel num_threads(tree->threads) if (tree->branch->forks)
#pragma omp single
    substitute(tree->branch, solution);
    return MRCM_OK;
}
