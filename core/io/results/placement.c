#include "io/results/placement.h"

#include "base/text.h"
#include "io/disk.h"
#include "io/results/xdmf.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

static bool exists(const char *path)
{
    struct stat facts;
    return lstat(path, &facts) == 0;
}

/* Follows links, so that the file which a link points to is replaced, and not the link. */
static mrcm_status resolve(const char *path, char resolved[PATH_MAX], mrcm_error *error)
{
    if (realpath(path, resolved))
        return MRCM_OK;
    if (errno != ENOENT)
        return mrcm_disk_failure("write", path, error);
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char given[PATH_MAX], folder[PATH_MAX];
    mrcm_format(given, sizeof given, "%.*s.", (int)(name - path), path);
    if (!realpath(given, folder))
        return mrcm_disk_failure("write", path, error);
    if (mrcm_format(resolved, PATH_MAX, "%s/%s", folder[1] ? folder : "", name) < PATH_MAX)
        return MRCM_OK;
    errno = ENAMETOOLONG;
    return mrcm_disk_failure("write", path, error);
}

/* The first `length` bytes of `start`, and then `end`. */
static mrcm_status join(mrcm_arena *arena, const char *start, size_t length, const char *end, const char **joined,
                        mrcm_error *error)
{
    const size_t size = length + strlen(end) + 1;
    char *text;
    MRCM_NEW(arena, text, size, error);
    mrcm_format(text, size, "%.*s%s", (int)length, start, end);
    *joined = text;
    return MRCM_OK;
}

mrcm_status mrcm_place_find(mrcm_result_place *place, const char *path, mrcm_error *error)
{
    char full[PATH_MAX];
    MRCM_TRY(resolve(path, full, error));
    const size_t length = strlen(full),
                 stem = length > 3 && strcmp(full + length - 3, ".h5") == 0 ? length - 3 : length;
    mrcm_arena *arena = &place->arena;
    MRCM_TRY(join(arena, full, strrchr(full, '/') + 1 - full, "", &place->folder, error));
    MRCM_TRY(join(arena, full, length, "", &place->path, error));
    MRCM_TRY(join(arena, full, stem, ".xdmf", &place->xdmf_path, error));
    MRCM_TRY(join(arena, full, length, ".mrcm-draft", &place->draft_path, error));
    MRCM_TRY(join(arena, full, length, ".mrcm-xdmf", &place->xdmf_draft_path, error));
    return join(arena, full, length, ".mrcm-lock", &place->lock_path, error);
}

bool mrcm_place_is_taken(const mrcm_result_place *place)
{
    return exists(place->path);
}

static mrcm_status check_xdmf(const mrcm_result_place *place, mrcm_error *error)
{
    if (!exists(place->xdmf_path) || mrcm_xdmf_is_ours(place->xdmf_path))
        return MRCM_OK;
    return mrcm_fail(error, MRCM_FILE_ERROR, "not overwriting a file: '%s' was not written by MRCM", place->xdmf_path);
}

static mrcm_status check_replaceable(const mrcm_result_place *place, mrcm_error *error)
{
    MRCM_TRY(check_xdmf(place, error));
    if (!mrcm_place_is_taken(place))
        return MRCM_OK;
    int64_t version;
    if (mrcm_result_file_version(place->path, &version, error) != MRCM_OK ||
        mrcm_result_check_version(place->path, version, error) != MRCM_OK) {
        mrcm_add_context(error, "not overwriting a file");
        return MRCM_FILE_ERROR;
    }
    return access(place->path, W_OK) == 0 ? MRCM_OK : mrcm_disk_failure("write", place->path, error);
}

/* The system drops the lock when its holder dies, so a lock file left behind stops nobody. A file system that has no
 * locks is used without. */
static mrcm_status take_lock(mrcm_result_place *place, mrcm_error *error)
{
    for (int attempt = 0; attempt < 3; attempt++) {
        place->lock = open(place->lock_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (place->lock < 0)
            return mrcm_disk_failure("write", place->path, error);
        const bool busy = flock(place->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
        place->claimed = !busy && mrcm_disk_lies_at(place->lock, place->lock_path); /* its last holder removes it */
        if (place->claimed)
            return MRCM_OK;
        close(place->lock);
    }
    return mrcm_fail(error, MRCM_FILE_ERROR, "another simulation is writing '%s'", place->path);
}

mrcm_status mrcm_place_claim(mrcm_result_place *place, mrcm_error *error)
{
    MRCM_TRY(check_replaceable(place, error));
    return take_lock(place, error);
}

/* A draft that a killed run left may still be open for reading, so it is removed and not rewritten. */
static int create_draft(const char *path)
{
    unlink(path);
    return open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

static void warn_of_little_space(const mrcm_result_file *file, const mrcm_monitor *monitor)
{
    struct stat facts;
    struct statvfs disk;
    if (fstat(file->descriptor, &facts) != 0 || fstatvfs(file->descriptor, &disk) != 0 || disk.f_blocks == 0)
        return;
    const double free_bytes = (double)disk.f_bavail * (double)disk.f_frsize;
    if ((double)facts.st_size > free_bytes)
        mrcm_warn(monitor, "'%s' will grow to %.1f MB, but its disk has only %.1f MB free", file->path,
                  (double)facts.st_size / 1e6, free_bytes / 1e6);
}

mrcm_status mrcm_place_draft(const mrcm_result_place *place, const mrcm_result_shape *shape,
                             const mrcm_monitor *monitor, mrcm_result_file **file, mrcm_error *error)
{
    *file = NULL;
    const int descriptor = create_draft(place->draft_path);
    if (descriptor < 0)
        return mrcm_disk_failure("write", place->path, error);
    struct stat earlier;
    if (stat(place->path, &earlier) == 0)
        fchmod(descriptor, earlier.st_mode & ACCESSPERMS); /* a private result stays private */
    MRCM_TRY(mrcm_result_file_create(descriptor, place->path, shape, file, error));
    warn_of_little_space(*file, monitor);
    return MRCM_OK;
}

mrcm_status mrcm_place_publish(const mrcm_result_place *place, const mrcm_result_file *draft, mrcm_error *error)
{
    if (!mrcm_disk_lies_at(draft->descriptor, place->draft_path)) /* as when two runs meet where there are no locks */
        return mrcm_fail(error, MRCM_FILE_ERROR, "another program has removed or replaced '%s'", place->draft_path);
    MRCM_TRY(check_replaceable(place, error));
    unlink(place->xdmf_path); /* it describes the earlier file */
    if (rename(place->draft_path, place->path) != 0)
        return mrcm_disk_failure("write", place->path, error);
    const int folder = open(place->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    return MRCM_OK;
}

mrcm_status mrcm_place_describe(const mrcm_result_place *place, const mrcm_result_file *file, mrcm_error *error)
{
    MRCM_TRY(check_xdmf(place, error));
    const int descriptor = create_draft(place->xdmf_draft_path);
    if (descriptor < 0)
        return mrcm_disk_failure("write", place->xdmf_path, error);
    const mrcm_status status = mrcm_xdmf_write(descriptor, place->xdmf_path, file, error);
    if (close(descriptor) != 0 || (status == MRCM_OK && rename(place->xdmf_draft_path, place->xdmf_path) != 0))
        return mrcm_disk_failure("write", place->xdmf_path, error);
    return status;
}

void mrcm_place_release(mrcm_result_place *place)
{
    if (place->claimed) {
        unlink(place->draft_path);
        unlink(place->xdmf_draft_path);
        unlink(place->lock_path);
        close(place->lock);
    }
    mrcm_arena_release(&place->arena);
    *place = (mrcm_result_place){0};
}
