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

mrcm_disk_stamp mrcm_disk_stamp_of(int descriptor)
{
    struct stat facts;
    return fstat(descriptor, &facts) == 0 ? (mrcm_disk_stamp){facts.st_size, facts.st_mtim}
                                          : (mrcm_disk_stamp){.size = -1};
}

bool mrcm_disk_has_changed(int descriptor, const mrcm_disk_stamp *stamp)
{
    const mrcm_disk_stamp now = mrcm_disk_stamp_of(descriptor);
    return now.size != stamp->size || now.modified.tv_sec != stamp->modified.tv_sec ||
           now.modified.tv_nsec != stamp->modified.tv_nsec;
}

void mrcm_disk_backdate(int descriptor)
{
    struct timespec times[2] = {{.tv_nsec = UTIME_OMIT}, mrcm_disk_stamp_of(descriptor).modified};
    if (times[1].tv_nsec > 0)
        times[1].tv_nsec--;
    else
        times[1].tv_sec--;
    futimens(descriptor, times);
}
