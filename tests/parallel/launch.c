#include "tests/parallel/launch.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MOST_WORDS = 64 };

static char folder[] = "/tmp/tmgo-mpirun-XXXXXX";
static test_run last_job;

/* Each process notes its number. It ignores SIGUSR1 until the program is ready for it. */
static const char ENROL[] = "trap '' USR1; echo $$ >>\"$0\"; exec \"$@\"";

/* MPICH needs none of these. */
static const char *const OPEN_MPI_SETTINGS[][2] = {
    {"OMPI_ALLOW_RUN_AS_ROOT", "1"},
    {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
    {"OMPI_MCA_rmaps_base_oversubscribe", "1"},
    {"PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe"},
    {"OMPI_MCA_hwloc_base_binding_policy", "none"},
    {"OMPI_MCA_mpi_yield_when_idle", "1"},
    {"OMPI_MCA_pml", "ob1"}, /* shared memory alone, with no search for a network */
    {"OMPI_MCA_btl", "self,vader"},
    {"OMPI_MCA_btl_vader_single_copy_mechanism", "none"}, /* containers forbid the other ways */
    {"OMPI_MCA_odls_base_sigkill_timeout", "0"},
};

int launch_prepare(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof OPEN_MPI_SETTINGS / sizeof *OPEN_MPI_SETTINGS; i++)
        setenv(OPEN_MPI_SETTINGS[i][0], OPEN_MPI_SETTINGS[i][1], 0);
    setenv("MPIRUN", "mpirun", 0);
    /* MPI libraries leak, from modules that they unload. The tests on teams of threads look for our own leaks. */
    setenv("LSAN_OPTIONS", "detect_leaks=0", 1);
    /* What a killed job leaves behind then goes with the folder. */
    return !mkdtemp(folder) || setenv("TMPDIR", folder, 1) || setenv("OMPI_MCA_btl_vader_backing_directory", folder, 1);
}

/* A test that failed may have left its job running. */
static void end_last_job(void)
{
    if (last_job.process && waitpid(last_job.process, NULL, WNOHANG) == 0) {
        kill(last_job.process, SIGTERM);
        waitpid(last_job.process, NULL, 0);
    }
}

int launch_clean_up(void **state)
{
    (void)state;
    end_last_job();
    test_run run = test_finish(test_start((const char *const[]){"rm", "-rf", folder, NULL}, (test_streams){0}));
    int status = run.status;
    test_run_free(&run);
    return status;
}

test_path launch_path(const char *name)
{
    test_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

test_path launch_write(const char *name, const char *text)
{
    test_path path = launch_path(name);
    FILE *file = fopen(path.text, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return path;
}

test_run launch(int ranks, const char *program, const char *const *arguments, test_streams streams)
{
    end_last_job();
    char launcher[64] = "";
    if (ranks > 0)
        snprintf(launcher, sizeof launcher, "$MPIRUN -n %d", ranks);
    char script[128];
    snprintf(script, sizeof script, "exec timeout -k 5 120 %s \"$@\"", launcher);
    test_path processes = launch_write("processes", ""), path = test_build_path(program);
    const char *command[MOST_WORDS] = {"sh", "-c", script, "sh", "sh", "-c", ENROL, processes.text, path.text};
    int count = 0;
    while (command[count])
        count++;
    while (*arguments && count < MOST_WORDS - 1)
        command[count++] = *arguments++;
    return last_job = test_start(command, streams);
}

void launch_pause(void)
{
    siginfo_t ended = {0};
    assert_int_equal(waitid(P_PID, (id_t)last_job.process, &ended, WEXITED | WNOHANG | WNOWAIT), 0);
    if (ended.si_pid)
        fail_msg("the job ended early:\n%s", test_finish(last_job).err);
    nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
}

/* 0 if it has not started. */
static pid_t number_of(int process)
{
    FILE *file = fopen(launch_path("processes").text, "r");
    assert_non_null(file);
    char line[32];
    int lines = 0;
    while (lines <= process && fgets(line, sizeof line, file))
        lines++;
    fclose(file);
    return lines > process && strchr(line, '\n') ? (pid_t)strtol(line, NULL, 10) : 0;
}

void launch_signal(int process, int number)
{
    pid_t target;
    while ((target = number_of(process)) <= 0)
        launch_pause();
    kill(target, number);
}
