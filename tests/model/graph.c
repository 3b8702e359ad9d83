/* Sharing, walks, copies and the sets of variables. */
#include "tests/model/suite.h"

#include "model/rewrite.h"
#include "model/tape.h"
#include "model/variable_sets.h"

static void equal_subexpressions_are_one_node(void **state)
{
    (void)state;
    tmgo_graph g;
    assert_true(tmgo_graph_init(&g));
    int x = tmgo_graph_variable(&g, 0);
    int y = tmgo_graph_variable(&g, 1);
    assert_int_equal(tmgo_graph_add(&g, x, y), tmgo_graph_add(&g, y, x));
    assert_int_equal(tmgo_graph_mul(&g, x, y), tmgo_graph_mul(&g, y, x));
    assert_int_not_equal(tmgo_graph_sub(&g, x, y), tmgo_graph_sub(&g, y, x));
    assert_int_not_equal(tmgo_graph_pown(&g, x, 3), tmgo_graph_pown(&g, x, 4));
    assert_int_equal(tmgo_graph_mul(&g, x, x), tmgo_graph_pown(&g, x, 2));
    assert_int_equal(tmgo_graph_mul(&g, tmgo_graph_function(&g, TMGO_FN_LN, x), x),
                     tmgo_graph_function(&g, TMGO_FN_XLNX, x));
    assert_int_equal(tmgo_graph_number(&g, 0.25), tmgo_graph_decimal(&g, "25e-2", 5));
    assert_int_equal(tmgo_graph_number(&g, -0.0), TMGO_NODE_ZERO);
    assert_int_equal(tmgo_graph_number(&g, 1e22), tmgo_graph_decimal(&g, "1e22", 4));
    assert_int_not_equal(tmgo_graph_number(&g, 0.1), tmgo_graph_decimal(&g, "0.1", 3));
    int count = 0;
    for (int pass = 0; pass < 2; pass++) { /* past several growths of the table */
        count = g.count;
        for (int i = 0, sum = x; i < 3000; i++)
            sum = tmgo_graph_add(&g, sum, tmgo_graph_mul(&g, tmgo_graph_ratio(&g, i, 7), y));
    }
    assert_int_equal(g.count, count);
    tmgo_graph_clear(&g);
}

static void a_walk_reaches_what_the_roots_need_and_can_be_reused(void **state)
{
    (void)state;
    tmgo_model *model = test_read("variables x; y; z; minimize sin(x) * (sin(x) + y); constraints z <= 0;");
    tmgo_walk walk = {0};
    assert_true(tmgo_walk_from(&walk, &model->graph, &model->objective, 1));
    assert_int_equal(walk.count, 5);
    for (int place = 0; place < walk.count; place++) {
        tmgo_node node = model->graph.nodes[walk.nodes[place]];
        assert_int_equal(walk.place[walk.nodes[place]], place);
        assert_true(node.a == TMGO_NO_NODE || (walk.place[node.a] >= 0 && walk.place[node.a] < place));
        assert_true(node.b == TMGO_NO_NODE || (walk.place[node.b] >= 0 && walk.place[node.b] < place));
    }
    assert_true(tmgo_walk_from(&walk, &model->graph, (const int[]){TMGO_NO_NODE, model->constraints[0].node}, 2));
    assert_int_equal(walk.count, 1);
    assert_int_equal(walk.place[model->objective], -1);
    tmgo_walk_clear(&walk);
    tmgo_model_free(model);
}

static void a_copy_substitutes_and_keeps_constants_exact(void **state)
{
    (void)state;
    tmgo_model *from = test_read("variables x; y; minimize (x * 0.1 - 0.3) * 1e30 + sqrt(2) * y;");
    tmgo_model *to = test_read("variables u; v;");
    int copy = TMGO_NO_NODE;
    tmgo_graph_copy(&to->graph, &copy, &from->graph, &from->objective, 1,
                    (const int[]){tmgo_graph_number(&to->graph, 3), TMGO_NO_NODE}, NULL);
    assert_int_equal(to->graph.nodes[copy].op, TMGO_OP_MUL);
    assert_value(to, copy, (const double[]){7, 2}, 2.8284271247461901, "the copy");
    tmgo_model_free(from);
    tmgo_model_free(to);
}

static void variable_sets_match_bit_masks(void **state)
{
    (void)state;
    enum { VARIABLES = 12, LIMIT = 5 };
    tmgo_random random = test_random();
    tmgo_graph g;
    assert_true(tmgo_graph_init(&g));
    for (int i = VARIABLES - 1; i >= 0; i--)
        tmgo_graph_variable(&g, i);
    for (int i = 0; i < 400; i++) {
        int a = (int)tmgo_random_below(&random, g.count);
        tmgo_graph_apply(&g, (tmgo_node){.op = i % 4 ? TMGO_OP_ATAN2 : TMGO_OP_NEG}, a,
                         (int)tmgo_random_below(&random, g.count));
    }
    tmgo_arena arena = {0};
    const tmgo_variable_set *sets = tmgo_variable_sets(&arena, &g, LIMIT);
    unsigned *masks = TMGO_ARENA_NEW(&arena, unsigned, g.count);
    int over_limit = 0;
    for (int i = 0; i < g.count; i++) {
        tmgo_node node = g.nodes[i];
        masks[i] = node.op == TMGO_OP_VARIABLE ? 1U << node.n
                                               : (node.a < 0 ? 0 : masks[node.a]) | (node.b < 0 ? 0 : masks[node.b]);
        int expected[VARIABLES];
        int all[VARIABLES];
        int count = 0;
        for (int v = 0; v < VARIABLES; v++)
            if (masks[i] >> v & 1)
                expected[count++] = v;
        assert_int_equal(tmgo_variables_of(all, &g, i, NULL), count);
        assert_memory_equal(all, expected, count * sizeof(int));
        assert_int_equal(sets[i].count, count > LIMIT ? LIMIT + 1 : count);
        if (count > LIMIT)
            assert_null(sets[i].variables);
        else
            assert_memory_equal(sets[i].variables, expected, count * sizeof(int));
        over_limit += count > LIMIT;
    }
    assert_true(over_limit > 0);
    tmgo_arena_clear(&arena);
    tmgo_graph_clear(&g);
}

static void a_failed_graph_gives_no_tape(void **state)
{
    (void)state;
    tmgo_graph g;
    tmgo_arena arena = {0};
    assert_true(tmgo_graph_init(&g));
    int x = tmgo_graph_variable(&g, 0), root = tmgo_graph_mul(&g, x, tmgo_graph_pown(&g, x, 2));
    assert_non_null(tmgo_tape_compile(&arena, &g, &root, 1, NULL, 1, NULL));
    tmgo_graph_fail(&g, TMGO_TOO_LARGE, "past a limit");
    root = tmgo_rewrite_simplify(&g, root, NULL);
    assert_null(tmgo_tape_compile(&arena, &g, &root, 1, NULL, 1, NULL));
    tmgo_arena_clear(&arena);
    tmgo_graph_clear(&g);
}

int test_graph(void)
{
    const struct CMUnitTest graph[] = {
        cmocka_unit_test(equal_subexpressions_are_one_node),
        cmocka_unit_test(a_walk_reaches_what_the_roots_need_and_can_be_reused),
        cmocka_unit_test(a_copy_substitutes_and_keeps_constants_exact),
        cmocka_unit_test(variable_sets_match_bit_masks),
        cmocka_unit_test(a_failed_graph_gives_no_tape),
    };
    return cmocka_run_group_tests(graph, NULL, NULL);
}
