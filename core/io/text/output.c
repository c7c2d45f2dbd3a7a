#include "io/text/output.h"

#include "base/text.h"
#include "io/disk.h"

#include <string.h>

enum { LONGEST_PIECE = 512 };

mrcm_status mrcm_output_flush(mrcm_output *out)
{
    if (out->status == MRCM_OK)
        out->status = mrcm_disk_write(out->descriptor, out->path, out->offset, out->text, out->length, out->error);
    out->offset += (int64_t)out->length;
    out->length = 0;
    return out->status;
}

void mrcm_put(mrcm_output *out, const char *format, ...)
{
    if (out->length + LONGEST_PIECE > sizeof out->text)
        mrcm_output_flush(out);
    va_list arguments;
    va_start(arguments, format);
    out->length += mrcm_format_list(out->text + out->length, LONGEST_PIECE, format, arguments);
    va_end(arguments);
}

void mrcm_put_bytes(mrcm_output *out, const char *bytes, size_t count)
{
    for (size_t done = 0, part; done < count; done += part) {
        if (out->length == sizeof out->text)
            mrcm_output_flush(out);
        const size_t room = sizeof out->text - out->length;
        part = count - done < room ? count - done : room;
        memcpy(out->text + out->length, bytes + done, part);
        out->length += part;
    }
}

void mrcm_put_escaped(mrcm_output *out, const char *text)
{
    for (; *text; text++) {
        if (strchr("&<>\"\t\n\r", *text))
            mrcm_put(out, "&#%d;", *text);
        else
            mrcm_put_bytes(out, text, 1);
    }
}
