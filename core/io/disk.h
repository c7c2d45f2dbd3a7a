/* Reading and writing whole runs of bytes, with the system's reason for any failure. */
#ifndef MRCM_IO_DISK_H
#define MRCM_IO_DISK_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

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

#endif
