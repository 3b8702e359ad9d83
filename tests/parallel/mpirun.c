/* tmgo-mpi and libtmgo-mpi under a real launcher, with more processes than this machine may have cores. */
#include "tests/parallel/launch.h"

#include "go/checkpoint/file.h"
#include "tests/parallel/rugged.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { UNPROVED = 1, BAD_INPUT = 2, SYSTEM = 3 };

static json_int_t count_in(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

/* Output that parses as one object was printed once. */
static void expect_answer(const test_run *run, const char *status, const char *optimum)
{
    if (!run->json)
        fail_msg("exit status %d, and no answer:\n%s%s", run->status, run->out, run->err);
    assert_string_equal(test_member(run->json, "status"), status);
    assert_bounds_hold(run->json, optimum);
    assert_int_equal(run->status, strcmp(status, "optimal") == 0 || strcmp(status, "infeasible") == 0 ? 0 : UNPROVED);
}

static void expect_and_free(test_run run, const char *status, const char *optimum)
{
    expect_answer(&run, status, optimum);
    test_run_free(&run);
}

static void every_count_of_processes_proves_the_minimum(void **state)
{
    (void)state;
    test_path model = launch_write("rugged.bch", RUGGED_MODEL);
    for (int ranks = 1; ranks <= MOST_RANKS; ranks += ranks == 3 ? 2 : 1) {
        test_run run = RUN_MPI(ranks, "solve", model.text, "--json");
        expect_answer(&run, "optimal", "1");
        const json_t *summary = json_object_get(run.json, "ranks");
        assert_int_equal(count_in(summary, "count"), ranks == 1 ? 0 : ranks);
        if (ranks > 1) {
            const json_t *boxes = json_object_get(summary, "boxes");
            assert_true(count_in(summary, "meetings") > 0);
            assert_in_range(count_in(run.json, "boxes"), ranks * count_in(boxes, "min"),
                            ranks * count_in(boxes, "max"));
        }
        test_run_free(&run);
    }
}

static void processes_may_outnumber_boxes(void **state)
{
    (void)state;
    test_run run = RUN_MPI(5, "solve", "-e", "x + y", "x=1:2", "y=2:3", "--json");
    expect_answer(&run, "optimal", "3");
    assert_true(count_in(json_object_get(json_object_get(run.json, "ranks"), "boxes"), "max") < 5);
    test_run_free(&run);
    expect_and_free(RUN_MPI(5, "solve", "-e", "sqrt(-1 - x^2)", "x=-1:1", "--json"), "infeasible", "inf");
}

/* Launchers give standard input to the first process alone. */
static void the_first_process_reads_the_model_and_prints_the_summary(void **state)
{
    (void)state;
    int input = open(launch_write("piped.bch", RUGGED_MODEL).text, O_RDONLY);
    test_run run =
        test_finish(launch(3, "tmgo-mpi", (const char *const[]){"solve", "-", "--meeting-interval", "0.005", NULL},
                           (test_streams){.in = input}));
    close(input);
    assert_int_equal(run.status, 0);
    const char *const rows[] = {"status     optimal", "ranks      3, with", "  boxes ", "  idle ", "  meeting "};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        assert_contains(run.out, rows[i]);
    assert_null(strstr(strstr(run.out, "status ") + 1, "status "));
    test_run_free(&run);
}

/* Thirty variables each: a search over whole boxes would never end. Both minima are 0, at x = 1. */
static void structure_is_still_used(void **state)
{
    (void)state;
    const char *const models[] = {
        "variables x[30] in [-4,7]; minimize sum(i=1:30, i*x(i)^2 - 2*i*x(i) + i + sin(5*x(i) - 5)^2);",
        "variables x[30] in [-4,7]; minimize sum(i=1:29, x(i)^2 - 2*x(i) + 1 + sin(x(i)*x(i+1) - 1)^2);"};
    for (int i = 0; i < 2; i++)
        expect_and_free(RUN_MPI(3, "solve", launch_write("parts.bch", models[i]).text, "--json"), "optimal", "0");
}

/* The minimizers are irrational, so the processes must agree on a box that holds a feasible point. */
static void constraints_are_proved_across_a_checkpoint(void **state)
{
    (void)state;
    test_path model = launch_write("sphere.bch", "variables x[6] in [-2,2]; minimize sum(i=1:6, x(i)^4); constraints "
                                                 "sum(i=1:6, x(i)) = 0; sum(i=1:6, x(i)^2) = 3;");
    test_path file = launch_path("sphere");
    expect_and_free(RUN_MPI(2, "solve", model.text, "--bounders", "interval", "--time-limit", "0.05", "--checkpoint",
                            file.text, "--json"),
                    "limit", "1.5");
    test_run run = RUN_MPI(3, "solve", model.text, "--resume", file.text, "--json");
    expect_answer(&run, "optimal", "1.5");
    assert_int_equal(json_object_size(json_object_get(run.json, "point_box")), 6);
    assert_true(count_in(run.json, "resumed_boxes") > 0);
    test_run_free(&run);
}

static void expect_one_message(test_run run, int status, const char *message)
{
    assert_contains(run.err, message);
    assert_null(strstr(strstr(run.err, message) + 1, message));
    assert_int_equal(run.status, status);
    assert_string_equal(run.out, "");
    test_run_free(&run);
}

static void bad_input_ends_every_process_with_one_message(void **state)
{
    (void)state;
    test_path bad = launch_write("bad.bch", "variables x in [0,1];\nminimize sine(x);\n");
    test_path good = launch_write("good.bch", RUGGED_MODEL), cut = launch_write("cut", TMGO_CHECKPOINT_MAGIC);
    expect_one_message(RUN_MPI(3, "solve", bad.text), BAD_INPUT, "bad.bch:2:10: unknown function");
    expect_one_message(RUN_MPI(2, "solve", launch_path("absent.bch").text), BAD_INPUT, "No such file");
    expect_one_message(RUN_MPI(2, "solve", good.text, "--no-such-option"), BAD_INPUT, "unknown option");
    expect_one_message(RUN_MPI(3, "solve", good.text, "--resume", cut.text), BAD_INPUT, "truncated");
    expect_one_message(RUN_MPI(2, "solve", good.text, "--checkpoint", launch_path("absent/file").text), SYSTEM,
                       "cannot write the checkpoint");
}

/* The boxes that were bounded before the file was written; 0 without a file. It must be whole at every moment. */
static json_int_t saved_boxes(const char *path)
{
    if (access(path, F_OK) != 0)
        return 0;
    tmgo_saved saved;
    tmgo_error *error = NULL;
    if (tmgo_saved_open(&saved, path, &error) != TMGO_OK)
        fail_msg("%s", tmgo_error_message(error));
    json_int_t boxes = (json_int_t)saved.solves[0].record.boxes;
    tmgo_saved_close(&saved);
    return boxes;
}

static void finish_from(const char *model, const char *file, int ranks)
{
    test_run run = RUN_MPI(ranks, "solve", model, "--resume", file, "--json");
    expect_answer(&run, "optimal", "1");
    assert_int_equal(count_in(run.json, "resumed_boxes"), saved_boxes(file));
    test_run_free(&run);
}

/* Intervals alone never finish, and the memory limit keeps the file small. */
#define ENDLESS "--bounders", "interval", "--memory-limit", "8M", "--threads", "1"

/* With so short an interval most of the time goes on writes, so that many kills land inside one. */
static void a_killed_run_resumes_on_another_count(void **state)
{
    (void)state;
    tmgo_random random = test_random();
    test_path model = launch_write("killed.bch", RUGGED_MODEL), file = launch_path("killed");
    const int counts[] = {3, 2, 0, 5};
    for (int leg = 0; leg < test_rounds(4); leg++) {
        int ranks = counts[leg % 4], processes = ranks ? ranks : 1;
        json_int_t before = saved_boxes(file.text), seen;
        test_run run = START_MPI(ranks, "solve", model.text, ENDLESS, "--checkpoint", file.text,
                                 "--checkpoint-interval", "0.002", leg ? "--resume" : NULL, file.text);
        while ((seen = saved_boxes(file.text)) == before)
            launch_pause();
        assert_true(seen > before);
        nanosleep(&(struct timespec){.tv_nsec = tmgo_random_below(&random, 50000000)}, NULL);
        for (int first = tmgo_random_below(&random, processes), i = 0; i < (leg % 2 ? processes : 1); i++)
            launch_signal((first + i) % processes, SIGKILL);
        run = test_finish(run);
        assert_int_not_equal(run.status, 0);
        assert_int_not_equal(run.status, 124); /* the survivors hung */
        assert_true(saved_boxes(file.text) >= seen);
        test_run_free(&run);
    }
    finish_from(model.text, file.text, 2);
}

static void a_signal_to_one_process_reaches_all(void **state)
{
    (void)state;
    test_path model = launch_write("warned.bch", RUGGED_MODEL), file = launch_path("warned");
    test_run run = START_MPI(3, "solve", model.text, ENDLESS, "--checkpoint", file.text, "--checkpoint-interval",
                             "1000", "--json");
    for (; saved_boxes(file.text) == 0; launch_pause())
        launch_signal(1, SIGUSR1);
    launch_signal(2, SIGTERM);
    run = test_finish(run);
    expect_answer(&run, "interrupted", "1");
    assert_int_equal(saved_boxes(file.text), count_in(run.json, "boxes"));
    test_run_free(&run);

    run = RUN_MPI(2, "solve", model.text, ENDLESS, "--resume", file.text, "--checkpoint", file.text, "--time-limit",
                  "0.05", "--json");
    expect_answer(&run, "limit", "1");
    assert_int_equal(saved_boxes(file.text), count_in(run.json, "boxes"));
    test_run_free(&run);
    finish_from(model.text, file.text, 0);
}

static void the_library_keeps_to_the_callers_communicator(void **state)
{
    (void)state;
    test_path first = launch_write("first.bch", RUGGED_MODEL);
    test_path second = launch_write("second.bch", "variables x in [-2,3]; maximize 2 - x^4 + 2*x^3 - x^2;");
    test_run run = test_finish(launch(5, "tests/parallel/communicator",
                                      (const char *const[]){first.text, second.text, NULL}, (test_streams){0}));
    if (run.status != 0)
        fail_msg("%s", run.err);
    assert_string_equal(run.out, "5 processes passed\n");
    test_run_free(&run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_count_of_processes_proves_the_minimum),
        cmocka_unit_test(processes_may_outnumber_boxes),
        cmocka_unit_test(the_first_process_reads_the_model_and_prints_the_summary),
        cmocka_unit_test(structure_is_still_used),
        cmocka_unit_test(constraints_are_proved_across_a_checkpoint),
        cmocka_unit_test(bad_input_ends_every_process_with_one_message),
        cmocka_unit_test(a_killed_run_resumes_on_another_count),
        cmocka_unit_test(a_signal_to_one_process_reaches_all),
        cmocka_unit_test(the_library_keeps_to_the_callers_communicator),
    };
    return cmocka_run_group_tests(tests, launch_prepare, launch_clean_up);
}
