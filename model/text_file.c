/* Getting a file's bytes, and naming a place in them. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/array.h"
#include "base/error.h"
#include "model/size_limits.h"
#include "model/text.h"

enum { SHOWN_COLUMNS = 4000 };

/* A file that is missing, forbidden or a folder is the user's mistake, not the system's. */
static tmgo_status fail_to_read(tmgo_error **error, const char *name, int cause)
{
    char reason[128] = "unknown cause";
    (void)strerror_r(cause, reason, sizeof reason);
    bool system = cause == EIO || cause == ENOMEM || cause == EMFILE || cause == ENFILE;
    tmgo_status status = tmgo_fail(error, system ? TMGO_SYSTEM : TMGO_BAD_INPUT, "cannot read the file: %s", reason);
    tmgo_error_locate(error, name, 0, 0, NULL, 0);
    return status;
}

static tmgo_status fail_too_long(tmgo_error **error, const char *name)
{
    tmgo_fail(error, TMGO_TOO_LARGE, "the file is past the limit of %d MiB", TMGO_MAX_FILE_BYTES >> 20);
    tmgo_error_locate(error, name, 0, 0, NULL, 0);
    return TMGO_TOO_LARGE;
}

static tmgo_status read_all(tmgo_text *raw, int descriptor, const char *name, tmgo_error **error)
{
    struct stat facts;
    off_t expected = fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode) ? facts.st_size : 4096;
    if (expected > TMGO_MAX_FILE_BYTES)
        return fail_too_long(error, name);
    size_t capacity = 0;
    for (size_t needed = (size_t)expected + 2; raw->length <= TMGO_MAX_FILE_BYTES; needed = raw->length + 2) {
        if (!TMGO_RESERVE(raw->bytes, capacity, needed))
            return tmgo_fail_memory(error);
        size_t room = (capacity - 1 > TMGO_MAX_FILE_BYTES ? TMGO_MAX_FILE_BYTES + 1 : capacity - 1) - raw->length;
        ssize_t count = read(descriptor, raw->bytes + raw->length, room);
        if (count < 0 && errno != EINTR)
            return fail_to_read(error, name, errno);
        raw->length += count > 0 ? (size_t)count : 0;
        raw->bytes[raw->length] = '\0';
        if (count == 0)
            return TMGO_OK;
    }
    return fail_too_long(error, name);
}

tmgo_status tmgo_text_load_descriptor(tmgo_text *raw, int descriptor, const char *name, tmgo_error **error)
{
    *raw = (tmgo_text){0};
    tmgo_status status = read_all(raw, descriptor, name, error);
    if (status != TMGO_OK)
        tmgo_text_clear(raw);
    return status;
}

tmgo_status tmgo_text_load(tmgo_text *raw, const char *path, tmgo_error **error)
{
    *raw = (tmgo_text){0};
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_to_read(error, path, errno);
    tmgo_status status = tmgo_text_load_descriptor(raw, descriptor, path, error);
    close(descriptor);
    return status;
}

tmgo_status tmgo_text_read(tmgo_text *text, const char *path, tmgo_error **error)
{
    tmgo_text raw;
    *text = (tmgo_text){0};
    tmgo_status status = tmgo_text_load(&raw, path, error);
    if (status == TMGO_OK)
        status = tmgo_text_decode(text, raw.bytes, raw.length, path, error);
    tmgo_text_clear(&raw);
    return status;
}

void tmgo_text_clear(tmgo_text *text)
{
    free(text->bytes);
    *text = (tmgo_text){0};
}

static bool continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

void tmgo_text_locate(tmgo_error **error, const char *name, const tmgo_text *text, size_t offset)
{
    long line = 1;
    long column = 1;
    size_t start = 0;
    for (size_t i = 0; i < offset; i++) {
        column += !continues_character(text->bytes[i]);
        if (text->bytes[i] == '\n') {
            line++;
            column = 1;
            start = i + 1;
        }
    }
    size_t end = offset;
    while (end < text->length && text->bytes[end] != '\n' &&
           (end - offset < SHOWN_COLUMNS || continues_character(text->bytes[end])))
        end++;
    tmgo_error_locate(error, name, line, column, column <= SHOWN_COLUMNS ? text->bytes + start : NULL, end - start);
}
