/* A rank's subdomains, and the skeleton of the interfaces that they have with each other and with other ranks'. */
#ifndef MRCM_FLOW_MULTISCALE_PARTITION_H
#define MRCM_FLOW_MULTISCALE_PARTITION_H

#include "flow/darcy.h"

/* Along one axis: `cells`, from the grid's cell `start`, are cut into `parts`. The rank has `count` of them from
 * `first`. */
typedef struct mrcm_cuts {
    int start, cells, parts, first, count;
} mrcm_cuts;

typedef struct mrcm_interface {
    int axis;                   /* its normal */
    int subdomain[2];           /* below and above it; -1 for another rank's */
    int plane;                  /* the number of the cut that it lies on, from 0 at the rank's lower side */
    mrcm_box layer;             /* the cells below it */
    int first_face, face_count; /* in the skeleton's numbering, x fastest */
} mrcm_interface;

typedef struct mrcm_subdomain {
    int at[3];                   /* among the rank's subdomains */
    int interface[6];            /* on each side; -1 at the whole grid's boundary */
    mrcm_cell_range links, ends; /* in the partition's lists */
} mrcm_subdomain;

typedef struct mrcm_partition {
    mrcm_cuts cuts[3];
    int counts[3], subdomain_count, interface_count, face_count;
    int largest_interface;      /* in faces, on any rank */
    mrcm_subdomain *subdomains; /* x fastest */
    mrcm_box *boxes;            /* of each subdomain's cells */
    mrcm_interface *interfaces;
    int *face_cell; /* for each skeleton face: the cell below it */
    int *links;     /* the numbers of the equation's links, by subdomain and then in their own order */
    int *ends;      /* the connections' ends in owned cells, by subdomain and then by cell */
} mrcm_partition;

/* The rank's share of `counts` subdomains over the whole grid. Its box must end where they do. */
void mrcm_cut_whole(const mrcm_grid *grid, const int counts[3], mrcm_cuts cuts[3]);

/* Subdomains of about that size, but fitted to the rank's box. */
void mrcm_cut_own(const mrcm_grid *grid, const int counts[3], mrcm_cuts cuts[3]);

/* The cell at which the rank's subdomain `index` starts. */
static inline int mrcm_cut_position(const mrcm_cuts *cuts, int index)
{
    return cuts->start + mrcm_cut(cuts->cells, cuts->parts, cuts->first + index);
}

/* Collective. */
mrcm_status mrcm_partition_init(mrcm_partition *partition, const mrcm_darcy *darcy, const mrcm_cuts cuts[3],
                                mrcm_arena *arena, mrcm_error *error);

/* For an owned cell. */
int mrcm_partition_subdomain_of(const mrcm_partition *partition, const mrcm_grid *grid, int cell);

/* The place of any cell among those of a subdomain; -1 if it lies outside. */
static inline int mrcm_partition_place(const mrcm_partition *partition, const mrcm_grid *grid, int subdomain, int cell)
{
    const mrcm_box one = mrcm_box_cell(grid->cells, cell);
    return mrcm_box_place(&partition->boxes[subdomain], one.start);
}

/* Both for a partition cut from the whole grid, as one rank would number it. The second returns the number of skeleton
 * faces there, and unless `places` is NULL fills in the number of each of this rank's. */
int mrcm_partition_whole_number(const mrcm_partition *partition, int subdomain);
size_t mrcm_partition_whole_faces(const mrcm_partition *partition, size_t *places);

#endif
