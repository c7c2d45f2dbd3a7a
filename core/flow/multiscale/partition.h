/* The subdomains, and the skeleton of interfaces between them. */
#ifndef MRCM_FLOW_MULTISCALE_PARTITION_H
#define MRCM_FLOW_MULTISCALE_PARTITION_H

#include "flow/darcy.h"

typedef struct mrcm_interface {
    int axis;                   /* its normal */
    int subdomain[2];           /* below and above it */
    int size[3];                /* its faces along each axis; 1 along the normal */
    int first_face, face_count; /* in the skeleton's numbering, x fastest */
} mrcm_interface;

typedef struct mrcm_subdomain {
    int at[3];                /* among the subdomains */
    int interface[6];         /* on each side; -1 at the grid's boundary */
    int first_link, end_link; /* in the partition's `links` */
} mrcm_subdomain;

typedef struct mrcm_partition {
    int counts[3], subdomain_count, interface_count, face_count;
    int largest_interface;      /* in faces */
    mrcm_subdomain *subdomains; /* x fastest */
    mrcm_box *boxes;            /* of each subdomain's cells */
    mrcm_interface *interfaces;
    int *face_cell; /* for each skeleton face: the cell below it */
    int *links;     /* the numbers of the equation's links, by subdomain and then in their own order */
} mrcm_partition;

/* Sizes along an axis differ by at most one cell. Each count lies between 1 and the grid's. */
mrcm_status mrcm_partition_init(mrcm_partition *partition, const mrcm_darcy *darcy, const int counts[3],
                                mrcm_arena *arena, mrcm_error *error);

int mrcm_partition_subdomain_of(const mrcm_partition *partition, const mrcm_grid *grid, int cell);

/* The counts that `Subdomains` stands for: those that it gives, checked, and for its zeros the automatic ones. */
mrcm_status mrcm_partition_counts(const mrcm_model *model, const int wanted[3], int counts[3], mrcm_error *error);

#endif
