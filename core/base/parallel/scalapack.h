/* The parts of ScaLAPACK, PBLAS and BLACS that are used. They come without a header.
 *
 * A matrix argument is four: the local values, the first row and column counted from 1, and a descriptor. */
#ifndef MRCM_BASE_PARALLEL_SCALAPACK_H
#define MRCM_BASE_PARALLEL_SCALAPACK_H

#include <mpi.h>
#include <stddef.h>

int Csys2blacs_handle(MPI_Comm communicator);
void Cfree_blacs_system_handle(int handle);
void Cblacs_gridinit(int *handle_then_context, const char *order, int rows, int columns);
void Cblacs_freebuff(int context, int wait);
void Cblacs_gridexit(int context);

/* In Fortran, so it takes the length of its string too. */
void pdpotrf_(const char *triangle, const int *n, double *a, const int *ia, const int *ja, const int *desca, int *info,
              size_t triangle_length);

void pdtrsm_(const char *side, const char *triangle, const char *transpose, const char *diagonal, const int *m,
             const int *n, const double *alpha, const double *a, const int *ia, const int *ja, const int *desca,
             double *b, const int *ib, const int *jb, const int *descb);
void pdsyrk_(const char *triangle, const char *transpose, const int *n, const int *k, const double *alpha,
             const double *a, const int *ia, const int *ja, const int *desca, const double *beta, double *c,
             const int *ic, const int *jc, const int *descc);
void pdgemv_(const char *transpose, const int *m, const int *n, const double *alpha, const double *a, const int *ia,
             const int *ja, const int *desca, const double *x, const int *ix, const int *jx, const int *descx,
             const int *incx, const double *beta, double *y, const int *iy, const int *jy, const int *descy,
             const int *incy);
void pdtrsv_(const char *triangle, const char *transpose, const char *diagonal, const int *n, const double *a,
             const int *ia, const int *ja, const int *desca, double *x, const int *ix, const int *jx, const int *descx,
             const int *incx);

#endif
