#include "mrcm/mesh.h"

#include "model/corners/faults.h"
#include "model/corners/hexahedron.h"

#include <math.h>
#include <string.h>

typedef struct owned_mesh {
    mrcm_mesh mesh;
    mrcm_arena arena;
} owned_mesh;

double mrcm_corners_volume(const double corners[24])
{
    return mrcm_hexahedron_of(corners).volume;
}

/* But for rounding, as between one cell's bottom and the next one's given top. */
static bool coincide(const double *first, const double *second)
{
    for (int axis = 0; axis < 3; axis++)
        if (fabs(first[axis] - second[axis]) > 1e-14 * fabs(first[axis]))
            return false;
    return true;
}

/* Only the eight cells around a node of the box can share a corner there. The first of them stands for all. */
static long long shared_corner(const mrcm_rock *rock, int cell, const int at[3], int corner)
{
    const mrcm_box box = mrcm_grid_box(&rock->grid);
    const double *point = mrcm_corners_of(rock, cell) + 3 * corner;
    for (int theirs = 7; theirs > corner; theirs--) {
        int place[3];
        for (int axis = 0; axis < 3; axis++)
            place[axis] = at[axis] + (corner >> axis & 1) - (theirs >> axis & 1);
        const int other = mrcm_box_place(&box, place);
        if (mrcm_rock_is_active(rock, other) && coincide(point, mrcm_corners_of(rock, other) + 3 * theirs))
            return 8LL * other + theirs;
    }
    return 8LL * cell + corner;
}

bool mrcm_rock_hexahedron(const mrcm_rock *rock, int cell, long long vertices[8])
{
    static const int corner_of[8] = {0, 1, 3, 2, 4, 5, 7, 6};
    if (!rock->geometry[MRCM_GEOMETRY_CORNERS] || !mrcm_rock_is_active(rock, cell))
        return false;
    const mrcm_box place = mrcm_box_cell(rock->grid.cells, cell);
    const int flip = mrcm_corners_volume(mrcm_corners_of(rock, cell)) < 0.0 ? 4 : 0;
    for (int vertex = 0; vertex < 8; vertex++)
        vertices[vertex] = shared_corner(rock, cell, place.start, corner_of[vertex] ^ flip);
    return true;
}

void mrcm_rock_get_volumes(const mrcm_rock *rock, double *volumes)
{
    const double *corners = rock->geometry[MRCM_GEOMETRY_CORNERS];
    for (int cell = 0; cell < rock->grid.cell_count; cell++)
        volumes[cell] = corners ? mrcm_corners_volume(corners + 24 * (size_t)cell) : 0.0;
}

void mrcm_rock_get_active(const mrcm_rock *rock, bool *active)
{
    for (int cell = 0; cell < rock->grid.cell_count; cell++)
        active[cell] = mrcm_rock_is_active(rock, cell);
}

/* Leaves the vertices as mrcm_rock_hexahedron numbers them. */
static mrcm_status list_cells(const mrcm_rock *rock, owned_mesh *owned, long long **vertices, mrcm_error *error)
{
    const mrcm_grid *grid = &rock->grid;
    size_t active = 0;
    for (int cell = 0; cell < grid->cell_count; cell++)
        active += mrcm_rock_is_active(rock, cell);
    long long *indices, *places, count = 0;
    MRCM_NEW(&owned->arena, indices, active, error);
    MRCM_NEW(&owned->arena, places, active, error);
    MRCM_NEW(&owned->arena, *vertices, 8 * active, error);
    for (int cell = 0; cell < grid->cell_count; cell++) {
        const mrcm_box place = mrcm_box_cell(grid->cells, cell);
        if (!mrcm_boxes_meet(&place, &grid->own) || !mrcm_rock_hexahedron(rock, cell, *vertices + 8 * count))
            continue;
        for (int axis = 2; axis >= 0; axis--)
            indices[count] = indices[count] * grid->whole[axis] + grid->offset[axis] + place.start[axis];
        places[count++] = cell;
    }
    owned->mesh = (mrcm_mesh){.cell_count = count, .indices = indices, .places = places, .vertices = *vertices};
    return MRCM_OK;
}

/* In the order in which the cells first use them. */
static mrcm_status number_points(const mrcm_rock *rock, owned_mesh *owned, long long *vertices, mrcm_error *error)
{
    mrcm_mesh *mesh = &owned->mesh;
    int *numbers; /* of each corner, from 1 */
    MRCM_NEW(&owned->arena, numbers, 8 * (size_t)rock->grid.cell_count, error);
    for (long long vertex = 0; vertex < 8 * mesh->cell_count; vertex++)
        if (!numbers[vertices[vertex]])
            numbers[vertices[vertex]] = (int)++mesh->point_count;
    double *points;
    MRCM_NEW(&owned->arena, points, 3 * mesh->point_count, error);
    for (long long vertex = 0; vertex < 8 * mesh->cell_count; vertex++) {
        const double *corner = rock->geometry[MRCM_GEOMETRY_CORNERS] + 3 * vertices[vertex];
        vertices[vertex] = numbers[vertices[vertex]] - 1;
        memcpy(points + 3 * vertices[vertex], corner, 3 * sizeof *corner);
    }
    mesh->points = points;
    mrcm_release(&owned->arena, numbers);
    return MRCM_OK;
}

mrcm_status mrcm_mesh_create(const mrcm_rock *rock, mrcm_mesh **mesh, mrcm_error *error)
{
    *mesh = NULL;
    owned_mesh *owned;
    MRCM_NEW_OBJECT(owned, error);
    long long *vertices = NULL;
    mrcm_status status = list_cells(rock, owned, &vertices, error);
    if (status == MRCM_OK)
        status = number_points(rock, owned, vertices, error);
    if (status == MRCM_OK)
        *mesh = &owned->mesh;
    else
        mrcm_mesh_destroy(&owned->mesh);
    return status;
}

void mrcm_mesh_destroy(mrcm_mesh *mesh)
{
    if (mesh)
        mrcm_arena_release(&((owned_mesh *)mesh)->arena);
}
