/* peak_memory FILE COMMAND...: runs the command, and writes its peak resident bytes to FILE. A child of Python cannot
 * be measured directly, because its peak starts at the size of the interpreter. */
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

extern char **environ;

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("usage: peak_memory FILE COMMAND...\n", stderr);
        return 2;
    }
    pid_t child = 0;
    int status = 0;
    struct rusage usage;
    if (posix_spawnp(&child, argv[2], NULL, NULL, argv + 2, environ) != 0 || waitpid(child, &status, 0) != child ||
        getrusage(RUSAGE_CHILDREN, &usage) != 0) {
        fprintf(stderr, "peak_memory: cannot run %s\n", argv[2]);
        return 3;
    }
    FILE *record = fopen(argv[1], "w");
    if (!record || fprintf(record, "%lld\n", 1024LL * usage.ru_maxrss) < 0 || fclose(record) != 0) {
        perror(argv[1]);
        return 3;
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 3;
}
