#include "cli/program.h"

int main(int argc, char **argv)
{
    return cli_main(&(const cli_program){.name = "tmgo"}, argc, argv);
}
