/* Chooses the format by the file's name, and puts the file in place once it is whole. */
#include "mrcm/export.h"

#include "base/text.h"
#include "io/disk.h"
#include "io/export/formats.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef mrcm_status writer(mrcm_series *series, int descriptor, const char *path, mrcm_error *error);

static writer *writer_for(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (!dot || dot == path || dot[-1] == '/')
        return NULL;
    return strcmp(dot, ".vtkhdf") == 0 ? mrcm_write_vtkhdf : strcmp(dot, ".pvd") == 0 ? mrcm_write_pvd : NULL;
}

static mrcm_status write_by_draft(mrcm_series *series, const char *path, mrcm_error *error)
{
    char draft[PATH_MAX + 32];
    mrcm_format(draft, sizeof draft, "%s.mrcm-%d", path, (int)gettid());
    unlink(draft);
    const int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return mrcm_disk_failure("write", path, error);
    struct stat earlier;
    if (stat(path, &earlier) == 0)
        fchmod(descriptor, earlier.st_mode & ACCESSPERMS);
    mrcm_status status = writer_for(path)(series, descriptor, path, error);
    const bool is_closed = close(descriptor) == 0;
    if (status == MRCM_OK && (!is_closed || rename(draft, path) != 0))
        status = mrcm_disk_failure("write", path, error);
    unlink(draft);
    return status;
}

mrcm_status mrcm_results_export(mrcm_results *results, const char *path, const mrcm_monitor *monitor, mrcm_error *error)
{
    if (!writer_for(path))
        return mrcm_fail(error, MRCM_BAD_INPUT, "'%s' is neither NAME.vtkhdf nor NAME.pvd", path);
    if (mrcm_results_recognises(path))
        return mrcm_fail(error, MRCM_FILE_ERROR, "not overwriting a file: '%s' is the result file of a run", path);
    mrcm_series series;
    mrcm_status status = mrcm_series_init(&series, results, monitor, error);
    if (status == MRCM_OK)
        status = write_by_draft(&series, path, error);
    mrcm_series_release(&series);
    return status;
}
