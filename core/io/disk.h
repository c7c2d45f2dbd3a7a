/* Reading and writing whole runs of bytes, with the system's reason for any failure, and noticing others' writes. */
#ifndef MRCM_IO_DISK_H
#define MRCM_IO_DISK_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>
#include <time.h>

/* Fails with "cannot `verb` 'path': " and the reason in errno. */
mrcm_status mrcm_disk_failure(const char *verb, const char *path, mrcm_error *error);

/* `path` is for messages. */
mrcm_status mrcm_disk_read(int descriptor, const char *path, int64_t offset, void *bytes, size_t count,
                           mrcm_error *error);
mrcm_status mrcm_disk_write(int descriptor, const char *path, int64_t offset, const void *bytes, size_t count,
                            mrcm_error *error);

/* Refuses a size past the process's limit on files, where the system would end the process with SIGXFSZ. */
mrcm_status mrcm_disk_check_size(const char *path, int64_t size, mrcm_error *error);

/* Whether the open file is the one that `path` names now. */
bool mrcm_disk_lies_at(int descriptor, const char *path);

/* What shows that a file has been written to. */
typedef struct mrcm_disk_stamp {
    int64_t size;
    struct timespec modified;
} mrcm_disk_stamp;

/* The size is negative if the system cannot tell. */
mrcm_disk_stamp mrcm_disk_stamp_of(int descriptor);
bool mrcm_disk_has_changed(int descriptor, const mrcm_disk_stamp *stamp);

/* The clock of files ticks only every few milliseconds. This sets a file's time back a little, so that even a write
 * within the same tick changes its stamp. */
void mrcm_disk_backdate(int descriptor);

#endif
