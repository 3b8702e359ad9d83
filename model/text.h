/* Text as people save it, made plain. Nothing here depends on the locale. */
#ifndef TMGO_MODEL_TEXT_H
#define TMGO_MODEL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <tmgo/error.h>

/* Malloc'd bytes, followed by a zero that `length` does not count. */
typedef struct tmgo_text {
    char *bytes;
    size_t length;
} tmgo_text;

/* The raw bytes of a file, or the rest of an open one, up to the limit on file size. */
tmgo_status tmgo_text_load(tmgo_text *raw, const char *path, tmgo_error **error);
tmgo_status tmgo_text_load_descriptor(tmgo_text *raw, int descriptor, const char *name, tmgo_error **error);

/* Gives valid UTF-8 from UTF-8, UTF-16, UTF-32 or Windows-1252 (which covers Latin-1). Lines end in '\n'; marks of no
 * width are dropped; and the typeset forms of spaces, letters, digits and + - * / ' become ASCII. A zero character
 * means that the bytes are not text, and is refused. */
tmgo_status tmgo_text_decode(tmgo_text *text, const void *bytes, size_t size, const char *name, tmgo_error **error);
/* Load, and then decode. */
tmgo_status tmgo_text_read(tmgo_text *text, const char *path, tmgo_error **error);
void tmgo_text_clear(tmgo_text *text);

/* Gives a recorded error the line, the column and the source line of a byte of decoded text. */
void tmgo_text_locate(tmgo_error **error, const char *name, const tmgo_text *text, size_t offset);

/* The character at *cursor in decoded text; moves the cursor past it. */
uint32_t tmgo_text_next(const char **cursor);

static inline bool tmgo_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Whether the text is the lower-case ASCII `word`, in any letter case. */
static inline bool tmgo_text_is_word(const char *text, size_t length, const char *word)
{
    for (size_t i = 0; i < length; i++)
        if (word[i] == '\0' || (text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]) != word[i])
            return false;
    return word[length] == '\0';
}

#endif
