#include "base/arena.h"
#include "tests/support/test.h"

#include <string.h>

static void allocations_are_zeroed_aligned_and_disjoint(void **state)
{
    (void)state;
    enum { COUNT = 200 };
    tmgo_arena arena = {0};
    unsigned char *pieces[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        size_t size = i % 2 ? 64 : 3;
        pieces[i] = tmgo_arena_alloc(&arena, i + 1, size);
        assert_int_equal((uintptr_t)pieces[i] % (i % 2 ? 64 : 16), 0);
        for (size_t k = 0; k < (i + 1) * size; k++)
            assert_int_equal(pieces[i][k], 0);
        memset(pieces[i], (int)i, (i + 1) * size);
    }
    for (size_t i = 0; i < COUNT; i++)
        assert_int_equal(pieces[i][i], i);
    tmgo_arena_clear(&arena);
}

static void an_overflowing_size_fails_and_is_remembered(void **state)
{
    (void)state;
    tmgo_arena arena = {0};
    assert_null(tmgo_arena_alloc(&arena, SIZE_MAX / 8 + 2, 8));
    assert_non_null(tmgo_arena_alloc(&arena, 0, 8));
    assert_true(arena.failed);
    tmgo_arena_clear(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(allocations_are_zeroed_aligned_and_disjoint),
        cmocka_unit_test(an_overflowing_size_fails_and_is_remembered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
