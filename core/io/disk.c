#include "io/disk.h"

#include <errno.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

mrcm_status mrcm_disk_failure(const char *verb, const char *path, mrcm_error *error)
{
    char reason[128];
    return mrcm_fail(error, MRCM_FILE_ERROR, "cannot %s '%s': %s", verb, path,
                     strerror_r(errno, reason, sizeof reason));
}

mrcm_status mrcm_disk_read(int descriptor, const char *path, int64_t offset, void *bytes, size_t count,
                           mrcm_error *error)
{
    for (size_t done = 0; done < count;) {
        const ssize_t part = pread(descriptor, (char *)bytes + done, count - done, offset + (int64_t)done);
        if (part == 0)
            return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' is truncated", path);
        if (part > 0)
            done += part;
        else if (errno != EINTR)
            return mrcm_disk_failure("read", path, error);
    }
    return MRCM_OK;
}

mrcm_status mrcm_disk_check_size(const char *path, int64_t size, mrcm_error *error)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) != 0 || (rlim_t)size <= limit.rlim_cur)
        return MRCM_OK;
    errno = EFBIG;
    return mrcm_disk_failure("write", path, error);
}

mrcm_status mrcm_disk_write(int descriptor, const char *path, int64_t offset, const void *bytes, size_t count,
                            mrcm_error *error)
{
    MRCM_TRY(mrcm_disk_check_size(path, offset + (int64_t)count, error));
    for (size_t done = 0; done < count;) {
        const ssize_t part = pwrite(descriptor, (const char *)bytes + done, count - done, offset + (int64_t)done);
        if (part > 0)
            done += part;
        else if (part == 0 || errno != EINTR)
            return mrcm_disk_failure("write", path, error);
    }
    return MRCM_OK;
}

bool mrcm_disk_lies_at(int descriptor, const char *path)
{
    struct stat opened, named;
    return fstat(descriptor, &opened) == 0 && stat(path, &named) == 0 && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}
