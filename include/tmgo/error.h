/* Statuses and error messages. */
#ifndef TMGO_ERROR_H
#define TMGO_ERROR_H

#if defined(__GNUC__)
#define TMGO_API __attribute__((visibility("default")))
#else
#define TMGO_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum tmgo_status {
    TMGO_OK = 0,
    TMGO_BAD_INPUT = 1,   /* a model, file or argument is wrong */
    TMGO_UNSUPPORTED = 2, /* well formed, but beyond what tmgo does */
    TMGO_TOO_LARGE = 3,   /* past one of the stated limits */
    TMGO_NO_MEMORY = 4,
    TMGO_SYSTEM = 5 /* a read, a write or another call to the system failed */
} tmgo_status;

/* Says where and why a call failed. A function that takes `tmgo_error **error` accepts NULL; otherwise *error must
 * be NULL on entry, is set only on failure, and belongs to the caller. The accessors accept NULL, which is what
 * *error stays when there is no memory for the message. */
typedef struct tmgo_error tmgo_error;

TMGO_API const char *tmgo_error_message(const tmgo_error *error);
TMGO_API const char *tmgo_error_file(const tmgo_error *error);        /* NULL if the error has no place */
TMGO_API long tmgo_error_line(const tmgo_error *error);               /* from 1; 0 if unknown */
TMGO_API long tmgo_error_column(const tmgo_error *error);             /* in characters from 1; 0 if unknown */
TMGO_API const char *tmgo_error_source_line(const tmgo_error *error); /* that line in UTF-8, or NULL */
TMGO_API void tmgo_error_free(tmgo_error *error);

#ifdef __cplusplus
}
#endif

#endif
