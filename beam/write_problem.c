/* The defect as Minibex text. Every number is written exactly, and every operation gets a local of its own. */
#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "beam/stability.h"
#include "interval/decimal.h"
#include "model/rational.h"
#include "model/walk.h"

typedef struct writer {
    FILE *stream;
    tmgo_graph graph;
    tmgo_walk walk;
    int dimension;
} writer;

/* A decimal if the denominator has only twos and fives, and otherwise a quotient. */
static void write_rational(FILE *stream, const mpq_t value)
{
    unsigned long places = mpz_sizeinbase(mpq_denref(value), 2) - 1;
    mpz_t digits;
    mpz_init(digits);
    mpz_ui_pow_ui(digits, 10, places);
    mpz_mul(digits, digits, mpq_numref(value));
    if (!mpz_divisible_p(digits, mpq_denref(value))) {
        gmp_fprintf(stream, "(%Zd.0/%Zd.0)", mpq_numref(value), mpq_denref(value));
    } else {
        mpz_divexact(digits, digits, mpq_denref(value));
        for (; places > 0 && mpz_divisible_ui_p(digits, 10); places--)
            mpz_divexact_ui(digits, digits, 10);
        gmp_fprintf(stream, places > 0 ? "(%Zd.0e-%lu)" : "(%Zd.0)", digits, places);
    }
    mpz_clear(digits);
}

/* The operation of a node or of a constant's recipe; its op is CONSTANT or VARIABLE if it has none. */
static tmgo_node operation_of(const tmgo_graph *graph, int id)
{
    const tmgo_constant *constant = tmgo_graph_constant(graph, id);
    return constant && constant->kind == TMGO_CONSTANT_DERIVED ? constant->recipe : graph->nodes[id];
}

static void write_operand(const writer *w, int id)
{
    tmgo_node node = operation_of(&w->graph, id);
    if (node.op != TMGO_OP_CONSTANT) {
        bool is_variable = node.op == TMGO_OP_VARIABLE;
        fprintf(w->stream, is_variable ? "u%d" : "t%d", is_variable ? node.n + 1 : w->walk.place[id]);
        return;
    }
    const tmgo_constant *constant = tmgo_graph_constant(&w->graph, id);
    mpq_t value;
    mpq_init(value);
    if (tmgo_graph_get_rational(value, &w->graph, id))
        write_rational(w->stream, value);
    else if (constant->kind == TMGO_CONSTANT_PI)
        fputs("pi", w->stream);
    else
        fprintf(w->stream, "[%s, %s]", tmgo_decimal_down(constant->value.lo, 17).text,
                tmgo_decimal_up(constant->value.hi, 17).text);
    mpq_clear(value);
}

/* A and B stand for the operands, N for the exponent and F for the function's name. */
static const char *pattern_of(tmgo_node node)
{
    static const char *const patterns[] = {
        [TMGO_OP_ADD] = "A + B",     [TMGO_OP_SUB] = "A - B",    [TMGO_OP_MUL] = "A*B",
        [TMGO_OP_DIV] = "A/B",       [TMGO_OP_NEG] = "-A",       [TMGO_OP_FUNCTION] = "F(A)",
        [TMGO_OP_POWN] = "A^(N)",    [TMGO_OP_POW] = "A^B",      [TMGO_OP_ATAN2] = "atan2(A, B)",
        [TMGO_OP_MIN] = "min(A, B)", [TMGO_OP_MAX] = "max(A, B)"};
    static const char *const functions[TMGO_FN_COUNT] = {
        [TMGO_FN_SQR] = "A^2", [TMGO_FN_RECIP] = "1/A", [TMGO_FN_XLNX] = "A*ln(A)"};
    return node.op == TMGO_OP_FUNCTION && functions[node.function] ? functions[node.function] : patterns[node.op];
}

static void write_local(const writer *w, int id, tmgo_node node)
{
    fprintf(w->stream, "  t%d = ", w->walk.place[id]);
    for (const char *c = pattern_of(node); *c; c++) {
        if (*c == 'A' || *c == 'B')
            write_operand(w, *c == 'A' ? node.a : node.b);
        else if (*c == 'N')
            fprintf(w->stream, "%d", node.n);
        else if (*c == 'F')
            fputs(tmgo_graph_function_name(node.function), w->stream);
        else
            fputc(*c, w->stream);
    }
    fputs(";\n", w->stream);
}

static void write_call(const writer *w, const char *function, char prefix)
{
    fputs(function, w->stream);
    for (int i = 0; i < w->dimension; i++)
        fprintf(w->stream, "%s%c%d", i ? ", " : "(", prefix, i + 1);
    fputc(')', w->stream);
}

/* A function up to its word "return". False without memory. */
static bool open_function(writer *w, const char *name, const int *roots, int count)
{
    if (w->graph.status != TMGO_OK || !tmgo_walk_with_recipes(&w->walk, &w->graph, roots, count))
        return false;
    fputs("\nfunction ", w->stream);
    write_call(w, name, 'u');
    fputc('\n', w->stream);
    for (int i = 0; i < w->walk.count; i++) {
        tmgo_node node = operation_of(&w->graph, w->walk.nodes[i]);
        if (node.op != TMGO_OP_CONSTANT && node.op != TMGO_OP_VARIABLE)
            write_local(w, w->walk.nodes[i], node);
    }
    fputs("  return ", w->stream);
    return true;
}

static bool write_function(writer *w, const char *name, int root)
{
    if (!open_function(w, name, &root, 1))
        return false;
    write_operand(w, root);
    fputs(";\nend\n", w->stream);
    return true;
}

static bool write_functions(writer *w, const tmgo_stability *stability)
{
    tmgo_graph *graph = &w->graph;
    int x[TMGO_MAX_DIMENSION] = {0}, floquet[TMGO_MAX_DIMENSION], image[TMGO_MAX_DIMENSION], square = TMGO_NODE_ZERO;
    for (int i = 0; i < w->dimension; i++)
        x[i] = tmgo_graph_variable(graph, i);
    tmgo_floquet_nodes(floquet, graph, stability, x);
    for (int i = 0; i < w->dimension; i++)
        square = tmgo_graph_add(graph, square, tmgo_graph_pown(graph, floquet[i], 2));
    tmgo_graph_copy(graph, image, &stability->map->model->graph, stability->map->images, w->dimension, NULL, NULL);
    if (!write_function(w, "invariant", tmgo_invariant_node(graph, stability, floquet)) ||
        (isfinite(stability->ball) && !write_function(w, "squared_norm", square)) ||
        !open_function(w, "defect", image, w->dimension))
        return false;
    for (int i = 0; i < w->dimension; i++) {
        fputs(i ? ", " : "invariant(", w->stream);
        write_operand(w, image[i]);
    }
    write_call(w, ") - invariant", 'u');
    fputs(";\nend\n", w->stream);
    return true;
}

static void write_constraint(const writer *w, const char *function, const char *relation, double radius)
{
    fputs("  ", w->stream);
    write_call(w, function, 'x');
    fprintf(w->stream, " %s %s^2;\n", relation, tmgo_decimal_round_trip(radius).text);
}

static void write_statement(const writer *w, const tmgo_stability *stability)
{
    fputs("\nvariables\n", w->stream);
    for (int i = 0; i < w->dimension; i++) {
        tmgo_decimal side = tmgo_decimal_nearest(stability->box[i].hi, 6);
        fprintf(w->stream, "  x%d in [-%s, %s];\n", i + 1, side.text, side.text);
    }
    write_call(w, "\nminimize\n  -defect", 'x');
    fputs(";\n\nconstraints\n", w->stream);
    write_constraint(w, "invariant", ">=", stability->shells[0].outer);
    write_constraint(w, "invariant", "<=", stability->shells[stability->shell_count - 1].outer);
    if (isfinite(stability->ball))
        write_constraint(w, "squared_norm", "<=", stability->ball);
    fputs("end\n", w->stream);
}

tmgo_status tmgo_stability_write_problem(FILE *stream, const tmgo_stability *stability, tmgo_error **error)
{
    writer w = {.stream = stream, .dimension = stability->map->dimension};
    fprintf(stream,
            "// The growth in one turn of a map's order-%d invariant, negated, between two of its level sets.\n",
            stability->form->space.order);
    bool written = tmgo_graph_init(&w.graph) && write_functions(&w, stability);
    if (written)
        write_statement(&w, stability);
    tmgo_walk_clear(&w.walk);
    tmgo_graph_clear(&w.graph);
    return written ? TMGO_OK : tmgo_fail_memory(error);
}
