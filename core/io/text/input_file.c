#include "io/text/input_file.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { START_BYTES = 65536 };

/* A string literal that may hold zeros, and what it stands for. */
typedef struct marker {
    const char *bytes;
    size_t size;
    const char *meaning;
} marker;

#define MARKER(bytes, meaning)                                                                                         \
    {                                                                                                                  \
        bytes, sizeof(bytes) - 1, meaning                                                                              \
    }

static const marker byte_order_marks[] = {MARKER("\xff\xfe\0\0", "UTF-32LE"),
                                          MARKER("\0\0\xfe\xff", "UTF-32BE"),
                                          MARKER("\xff\xfe", "UTF-16LE"),
                                          MARKER("\xfe\xff", "UTF-16BE"),
                                          {0}};

static const marker binary_kinds[] = {
    MARKER("\x1f\x8b", "a gzip archive: unpack it first"),
    MARKER("PK\3\4", "a zip archive, such as .xlsx or .npz: unpack it, or save it as CSV or .npy"),
    MARKER("\xd0\xcf\x11\xe0", "an Excel workbook: save it as CSV"),
    MARKER("MATLAB 5", "a MATLAB file: save it with -v7.3 or as text"),
    MARKER("DSAA", "a Surfer grid: export it as an ESRI ASCII grid, or as columns x, y and a value"),
    MARKER("\0\0\0\x10", "a binary Eclipse file, such as EGRID or INIT: export it as GRDECL"),
    {0}};

/* What word processors and spreadsheets put in the place of ASCII. */
static const marker typography[] = {
    MARKER("\r\n", "\n"),        MARKER("\r", "\n"),          MARKER("\x1a", ""), /* the end of a DOS file */
    MARKER("\xef\xbb\xbf", ""),                                                   /* byte-order mark */
    MARKER("\xe2\x80\x8b", ""),                                                   /* space of no width */
    MARKER("\xc2\xa0", " "),                                                      /* no-break space */
    MARKER("\xe2\x80\xaf", " "),                                                  /* narrow no-break space */
    MARKER("\xe2\x88\x92", "-"), MARKER("\xe2\x80\x98", "'"), MARKER("\xe2\x80\x99", "'"), {0}};

static const marker *find_marker(const marker *markers, const char *bytes, size_t size)
{
    for (; markers->bytes; markers++)
        if (markers->size <= size && memcmp(bytes, markers->bytes, markers->size) == 0)
            return markers;
    return NULL;
}

void mrcm_add_place(mrcm_error *error, const char *path, int line)
{
    if (line > 0)
        mrcm_add_context(error, "%s, line %d", path, line);
    else
        mrcm_add_context(error, "%s", path);
}

static mrcm_status fail_to_read(const char *path, mrcm_error *error)
{
    char buffer[128];
    return mrcm_fail(error, MRCM_FILE_ERROR, "cannot read %s: %s", path, strerror_r(errno, buffer, sizeof buffer));
}

static mrcm_status read_bytes(int descriptor, size_t limit, mrcm_arena *arena, mrcm_input_file *file, mrcm_error *error)
{
    struct stat facts;
    if (fstat(descriptor, &facts) != 0)
        return fail_to_read(file->path, error);
    if (!S_ISREG(facts.st_mode))
        return mrcm_fail(error, MRCM_FILE_ERROR, "cannot read %s: it is %s", file->path,
                         S_ISDIR(facts.st_mode) ? "a folder" : "not a regular file");
    const size_t size = (size_t)facts.st_size < limit ? (size_t)facts.st_size : limit;
    if (size > MRCM_MAX_FILE_BYTES)
        return mrcm_fail_at(error, file->path, 0, "%.3g GB is over the limit of %g GB; only HDF5 files may be larger",
                            (double)size / 1e9, MRCM_MAX_FILE_BYTES / 1e9);
    MRCM_TRY(mrcm_check_memory((double)size, file->path, error));
    MRCM_NEW(arena, file->bytes, size + 1, error);
    while (file->size < size) {
        const ssize_t count = read(descriptor, file->bytes + file->size, size - file->size);
        if (count == 0)
            break;
        if (count > 0)
            file->size += count;
        else if (errno != EINTR)
            return fail_to_read(file->path, error);
    }
    return MRCM_OK;
}

static mrcm_status load(const char *path, size_t limit, mrcm_arena *arena, mrcm_input_file *file, mrcm_error *error)
{
    *file = (mrcm_input_file){.path = path};
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* a named pipe would block */
    if (descriptor < 0)
        return fail_to_read(path, error);
    const mrcm_status status = read_bytes(descriptor, limit, arena, file, error);
    close(descriptor);
    return status;
}

mrcm_status mrcm_load_file(const char *path, mrcm_arena *arena, mrcm_input_file *file, mrcm_error *error)
{
    return load(path, SIZE_MAX, arena, file, error);
}

mrcm_status mrcm_load_file_start(const char *path, mrcm_arena *arena, mrcm_input_file *file, mrcm_error *error)
{
    return load(path, START_BYTES, arena, file, error);
}

/* Without a mark, UTF-16 shows in the zero halves of its ASCII characters. NULL for an encoding in bytes. */
static const char *wide_encoding(const mrcm_input_file *file)
{
    const marker *mark = find_marker(byte_order_marks, file->bytes, file->size);
    if (mark)
        return mark->meaning;
    size_t zeros[2] = {0, 0};
    const size_t sample = file->size < 4096 ? file->size : 4096;
    for (size_t index = 0; index < sample; index++)
        zeros[index % 2] += file->bytes[index] == 0;
    if (4 * zeros[1] > sample && 8 * zeros[0] < zeros[1])
        return "UTF-16LE";
    return 4 * zeros[0] > sample && 8 * zeros[1] < zeros[0] ? "UTF-16BE" : NULL;
}

/* Leaves the file as it was, and `converted` false, if it is not in that encoding. */
static mrcm_status convert(mrcm_input_file *file, const char *encoding, mrcm_arena *arena, bool *converted,
                           mrcm_error *error)
{
    size_t unread = file->size, room = 2 * file->size;
    char *text;
    MRCM_TRY(mrcm_check_memory((double)room, file->path, error));
    MRCM_NEW(arena, text, room + 1, error);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return mrcm_fail_at(error, file->path, 0, "this system cannot decode %s: save the file as UTF-8", encoding);
    char *from = file->bytes, *to = text;
    /* EINVAL is a character cut short at the end. */
    *converted = iconv(converter, &from, &unread, &to, &room) != (size_t)-1 || errno == EINVAL;
    iconv_close(converter);
    mrcm_release(arena, *converted ? file->bytes : text);
    if (*converted)
        *file = (mrcm_input_file){file->path, text, (size_t)(to - text)};
    return MRCM_OK;
}

static bool is_ascii(const mrcm_input_file *file)
{
    unsigned char bits = 0;
    for (size_t index = 0; index < file->size; index++)
        bits |= (unsigned char)file->bytes[index];
    return bits < 0x80;
}

static void replace_typography(mrcm_input_file *file)
{
    char *to = file->bytes;
    for (const char *from = file->bytes, *end = from + file->size; from < end;) {
        const bool is_plain = (*from >= ' ' && *from <= '~') || *from == '\n' || *from == '\t';
        const marker *found = is_plain ? NULL : find_marker(typography, from, end - from);
        if (!found) {
            *to++ = *from++;
            continue;
        }
        if (*found->meaning)
            *to++ = *found->meaning;
        from += found->size;
    }
    *to = '\0';
    file->size = to - file->bytes;
}

mrcm_status mrcm_decode_text(mrcm_input_file *file, mrcm_arena *arena, mrcm_error *error)
{
    const marker *kind = find_marker(binary_kinds, file->bytes, file->size);
    if (kind)
        return mrcm_fail_at(error, file->path, 0, "expected text, found %s", kind->meaning);

    const char *wide = wide_encoding(file);
    const bool ascii = !wide && is_ascii(file);
    bool decoded = ascii;
    if (!decoded)
        MRCM_TRY(convert(file, wide ? wide : "UTF-8", arena, &decoded, error));
    if (!decoded && !wide) /* the code page changes comments and names, but no number */
        MRCM_TRY(convert(file, "ISO-8859-1", arena, &decoded, error));
    if (!decoded || memchr(file->bytes, 0, file->size))
        return mrcm_fail_at(error, file->path, 0, "expected text, found binary data of an unknown format");

    if (!ascii || strpbrk(file->bytes, "\r\x1a"))
        replace_typography(file);
    return MRCM_OK;
}

mrcm_status mrcm_load_text(const char *path, mrcm_arena *arena, mrcm_input_file *file, mrcm_error *error)
{
    MRCM_TRY(mrcm_load_file(path, arena, file, error));
    return mrcm_decode_text(file, arena, error);
}
