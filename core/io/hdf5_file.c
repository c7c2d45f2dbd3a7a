#include "io/hdf5_file.h"

#include "io/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* HDF5's writers hold a lock. Its own test of that fails where there are no locks, so it is made here. */
static mrcm_status look_at(const char *path, const char *kind, bool *has_writer, mrcm_error *error)
{
    struct stat facts;
    if (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode))
        return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' is not %s, but a folder or a device", path, kind);
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return mrcm_disk_failure("read", path, error);
    *has_writer = flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    close(descriptor);
    return MRCM_OK;
}

static herr_t note_cause(unsigned depth, const H5E_error2_t *entry, void *cause)
{
    (void)depth;
    if (entry->min_num == H5E_NOTHDF5 || entry->min_num == H5E_TRUNCATED || entry->min_num == H5E_CANTLOCKFILE)
        *(hid_t *)cause = entry->min_num;
    return 0;
}

/* Handles on one file through one driver share their state, and HDF5 refuses one whose settings differ from the
 * first's. The log driver, with nothing to log, is the usual one under another name, so it keeps ours apart. */
static hid_t open_apart(const char *path, hid_t *cause)
{
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_log(access, NULL, 0, 0);
    H5Pset_file_locking(access, false, true);
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, access);
    if (file < 0)
        H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_cause, cause);
    H5Pclose(access);
    return file;
}

/* If the writer is the host itself, its handle can be shared, given its close degree. */
static hid_t join_host(const char *path)
{
    hid_t file = H5I_INVALID_HID;
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_sec2(access);
    for (H5F_close_degree_t degree = H5F_CLOSE_WEAK; file < 0 && degree <= H5F_CLOSE_STRONG; degree++) {
        H5Pset_fclose_degree(access, degree);
        file = H5Fopen(path, H5F_ACC_RDONLY, access);
    }
    H5Pclose(access);
    return file;
}

mrcm_status mrcm_hdf5_open(const char *path, const char *kind, hid_t *file, mrcm_error *error)
{
    bool has_writer = false;
    hid_t cause = H5I_INVALID_HID;
    *file = H5I_INVALID_HID;
    MRCM_TRY(look_at(path, kind, &has_writer, error));
    if (!has_writer)
        *file = open_apart(path, &cause);
    if (*file < 0)
        *file = join_host(path);
    if (*file >= 0)
        return MRCM_OK;
    if (cause == H5E_NOTHDF5)
        return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' is not %s", path, kind);
    return mrcm_fail(error, MRCM_FILE_ERROR, "'%s' %s", path,
                     has_writer                  ? "is open for writing in another program"
                     : cause == H5E_TRUNCATED    ? "is truncated: it is damaged, and shorter than its header says"
                     : cause == H5E_CANTLOCKFILE ? "cannot be locked, which HDF5_USE_FILE_LOCKING asks for"
                                                 : "is truncated or damaged: HDF5 cannot open it");
}
