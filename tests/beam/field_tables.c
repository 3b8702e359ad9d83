/* Tables of the cubic field, which an interpolant of degree 3 reproduces. The grid is uneven, and differs by axis. */
#include "tests/beam/field.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ROWS = 400, TEXT_SIZE = 1 << 15 };

static const int COUNTS[] = {5, 4, 6};
static const double KNOTS[3][6] = {{-0.7, -0.3, 0, 0.2, 0.6}, {-0.5, 0.1, 0.4, 0.9}, {-0.6, -0.4, -0.1, 0.1, 0.3, 0.6}};
static const char QUICKLY[] = "- --json --surface-cells 1 --source-order 3 --at 0.1,0.2,0";

typedef struct layout {
    const char *head, *separator, *line_end;
    const char *columns; /* digits for x .. Bz, q for the quotation mark, and n for a column of no use */
    char mark;
    bool shuffled, by_faces, with_inner_rows;
} layout;

static const layout PLAIN = {"x,y,z,Bx,By,Bz\n", ",", "\n", "012345", '.', false, false, false};

/* Three decimals hold each value exactly. */
static int list_rows(double rows[][6], const layout *style)
{
    int count = 0;
    for (int index = 0; index < COUNTS[0] * COUNTS[1] * COUNTS[2]; index++) {
        int at[] = {index / COUNTS[2] / COUNTS[1], index / COUNTS[2] % COUNTS[1], index % COUNTS[2]}, faces = 0;
        for (int axis = 0; axis < 3; axis++)
            faces += at[axis] == 0 || at[axis] == COUNTS[axis] - 1;
        double x = KNOTS[0][at[0]], y = KNOTS[1][at[1]], z = KNOTS[2][at[2]];
        double row[] = {x, y, z, 3 * x * x * y - 3 * y * z * z + z, x * x * x - 3 * x * z * z + 2, x - 6 * x * y * z};
        for (int copies = style->by_faces ? faces : faces > 0 || style->with_inner_rows; copies > 0; copies--)
            memcpy(rows[count++], row, sizeof row);
    }
    return count;
}

static const char *table_text(const layout *style)
{
    static char text[TEXT_SIZE];
    static double rows[MOST_ROWS][6];
    int count = list_rows(rows, style);
    char *end = stpcpy(text, style->head);
    for (int index = 0; index < count; index++) {
        const double *row = rows[style->shuffled ? index * 37 % count : index];
        bool quoted = style->columns[0] == 'q';
        for (const char *column = style->columns + quoted; *column; column++) {
            char *start = end;
            end += *column == 'n' ? sprintf(end, "%d", index)
                                  : sprintf(end, quoted ? "\"%.3f\"" : "%.3f", row[*column - '0']);
            if (strchr(start, '.'))
                *strchr(start, '.') = style->mark;
            end = stpcpy(end, column[1] ? style->separator : style->line_end);
        }
    }
    return text;
}

void tables_give_their_interpolant(void **state)
{
    (void)state;
    test_run run =
        run_field(table_text(&PLAIN), "- --json --surface-cells 14 --region 0:0.1,0.1:0.3,0:0.1 --cells 1 --order 3");
    assert_string_equal(test_member(run.json, "proved_for"), "interpolant");
    assert_true(json_is_true(json_object_get(json_object_get(run.json, "surface"), "balanced")));
    field_tally tally = check_field(run, cubic_field);
    assert_true(tally.expanded == 1 && tally.widest < 1e-6);

    run = run_field(table_text(&PLAIN), "- --surface-cells 1 --degree 1 --at 0,0,0");
    assert_contains(run.out, "the interpolant of degree 1 through 96 points, not for the measured field");
    assert_contains(run.out, "net flux");
    test_run_free(&run);

    run = run_field("", "@quadrupole.csv --surface-cells 8 --at 0.01,0,0");
    assert_int_equal(run.status, 0);
    test_run_free(&run);
}

void tables_as_spreadsheets_save_them(void **state)
{
    (void)state;
    static const layout styles[] = {
        {"\xef\xbb\xbfHall probe, run 7, 20,5 C;;;;;\r\n;;;;;\r\nx;y;z;Bx;By;Bz\r\n", ";", "\r\n;;;;;\r\n\r\n",
         "012345", ',', true, false, false},
        {"", ",", "\n", "012345", '.', true, false, false},
        {"sep=;\nNr;B_z (T);Z [m];B_y (T);Y [m];B_x (T);X [m]\n", ";", ";\n", "n524130", ',', false, false, false},
        {"\"x\",\"y\",\"z\",\"Ex\",\"Ey\",\"Ez\"\nm,m,m,V/m,V/m,V/m\n", ",", "\r", "q012345", ',', false, true, false},
        {"% 5 4 6 points 1 2\n# z [m] y [m] x [m] u v w\n", "   ", "\n", "210345", '.', false, false, true},
        {"x\ty\tz\tHx\tHy\tHz\n", "\t", "\n", "012345", ',', true, false, false},
        {"", " ", "\n", "012345", ',', false, false, false},
    };
    test_run plain = run_field(table_text(&PLAIN), QUICKLY);
    for (size_t index = 0; index < sizeof styles / sizeof *styles; index++) {
        test_run run = run_field(table_text(&styles[index]), QUICKLY);
        if (!json_equal(json_object_get(run.json, "points"), json_object_get(plain.json, "points")))
            fail_msg("layout %zu gives another answer: %s%s", index, run.out, run.err);
        test_run_free(&run);
    }
    assert_int_equal(check_field(plain, cubic_field).expanded, 1);
}

void faults_in_tables_are_named(void **state)
{
    (void)state;
    static const char row[] = "-0.700,0.100,0.300,0.420,1.846,-0.574\n";
    static const char *const cases[][2] = {
        {"", "the grid point (-0.7, 0.1, 0.3) is missing"},
        {"-0.7,0.1,0.3,0.42,1.846,-0.574\n-0.7,0.1,0.3,0.42,1.846,-0.574\n",
         ":13:1: the grid point (-0.7, 0.1, 0.3) is repeated; it is also on line 12"},
        {"-0.7,0.1,0.1,0,0,0\n", "(-0.7, 0.1, 0.1) is repeated with another field"},
        {"-0.7,0.1001,0.3,0,0,0\n", ":12:1: y = 0.1001 is off the grid"},
        {"-0.7,0.1,0.3,0,n/a,0\n", ":12:16: By is 'n/a'"},
        {"#DIV/0!,0.1,0.3,0,0,0\n", ":12:1: x is '#DIV/0!'"},
        {"\"#N/A\",#N/A,#N/A,0,0,0\n", ":12:2: x is '#N/A'"},
        {"-0.7,0.1,0.3,0,1e999,0\n", "not a finite number"},
        {"-0.7,0.1,0.3,0,,0\n", "no value for By"},
        {"-0.7,0.1,0.3,0,1,846,0\n", "has 7 columns, and 6 are expected"},
        {"-0.7,0.1,0.3,0,\"1,846\",0\n", "one decimal mark"},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        static char text[TEXT_SIZE];
        const char *whole = table_text(&PLAIN), *place = strstr(whole, row);
        assert_non_null(place);
        snprintf(text, sizeof text, "%.*s%s%s", (int)(place - whole), whole, cases[index][0], place + strlen(row));
        assert_refused(run_field(text, QUICKLY), cases[index][1]);
    }
    assert_refused(run_field("x,y,z,Bx,By\n0,0,0,1,1\n", QUICKLY), "no column Bz");
    assert_refused(run_field("#X,Y,Z\n#REF!,0,0\n0,0,0\n", "@magnet.bch --points -"), ":2:1: x is '#REF!'");
    assert_refused(run_field("a title\n", QUICKLY), "no row of 6 numbers");
    assert_refused(run_field("0,0,0,1,1,1\n0,0,1,1,1,1\n0,1,0,1,1,1\n0,1,1,1,1,1\n", QUICKLY), "the same x");
}
