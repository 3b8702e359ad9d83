/* Tables of numbers as spreadsheets and instruments save them. */
#ifndef TMGO_BEAM_FIELD_CSV_H
#define TMGO_BEAM_FIELD_CSV_H

#include <tmgo/interval.h>

#include "model/text.h"

enum { TMGO_CSV_MOST_COLUMNS = 6 };

typedef struct tmgo_csv_row {
    tmgo_interval values[TMGO_CSV_MOST_COLUMNS]; /* each encloses its decimal */
    double point[3];                             /* the doubles nearest to the first three */
    size_t offset;                               /* of the row in the text */
    long line;
} tmgo_csv_row;

typedef struct tmgo_csv {
    tmgo_csv_row *rows; /* malloc'd, and the caller's to free even on failure */
    size_t count, capacity;
} tmgo_csv;

/* Reads x, y and z, and with 6 columns also the three components of a field, into a zeroed table. A header may put
 * them in any order among other columns. Titles before the numbers, blank rows and # comments are passed over. */
tmgo_status tmgo_csv_read(tmgo_csv *csv, const tmgo_text *text, const char *name, int columns, tmgo_error **error);

#endif
