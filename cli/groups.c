#include "cli/groups.h"

#include <tmgo/solve.h>

const cli_option_group cli_common_options = {
    "Output",
    (const cli_option[]){
        {"--json", CLI_FLAG, .help = "print one JSON object, and nothing else, on standard output"},
        {"--help", CLI_FLAG, .alias = "-h", .help = "describe the command and its options"},
        {0},
    },
};

const cli_option_group cli_model_options = {
    "Model",
    (const cli_option[]){
        {"--expression", CLI_TEXT, "FORMULA", .alias = "-e",
         .help = "the objective, in place of a file; each variable follows as NAME=LO:HI"},
        {0},
    },
};

const cli_option_group cli_tolerance_options = {
    "When to stop",
    (const cli_option[]){
        {"--abs-tol", CLI_NUMBER, "A", .help = "done when upper - lower <= A (default 1e-6)"},
        {"--rel-tol", CLI_NUMBER, "R", .help = "or when upper - lower <= R * max(|lower|, |upper|) (default 1e-6)"},
        {0},
    },
};

const cli_option_group cli_limit_options = {
    "When to stop",
    (const cli_option[]){
        {"--time-limit", CLI_NUMBER, "SECONDS", .help = "stop with the bounds so far (default none)"},
        {"--memory-limit", CLI_SIZE, "SIZE",
         .help = "use no more than this, such as 500M (default half of the memory)"},
        {0},
    },
};

const cli_option_group cli_thread_options = {
    "Method",
    (const cli_option[]){
        {"--threads", CLI_INTEGER, "N", .least = 1, .most = 1024,
         .help = "threads in each process (default the cores available to it)"},
        {0},
    },
};

const cli_option_group cli_order_options = {
    "Method",
    (const cli_option[]){
        {"--order", CLI_INTEGER, "N", .least = 1, .most = 255, .help = "order of the Taylor models (default chosen)"},
        {0},
    },
};

const cli_option_group cli_equality_options = {
    "Method",
    (const cli_option[]){
        {"--eq-tol", CLI_NUMBER, "E", .help = "relax each equality h = 0 to |h| <= E (default exact)"},
        {0},
    },
};

const cli_option_group cli_search_options = {
    "Method",
    (const cli_option[]){
        {"--min-width", CLI_NUMBER, "W",
         .help = "set narrower boxes aside, with their bounds still counted (default the resolution of doubles)"},
        {"--bounders", CLI_TEXT, "LIST", .help = "use only these, separated by commas (default all)",
         .choice = tmgo_bounder_name},
        {"--seed", CLI_UNSIGNED, "N", .help = "one thread and one seed give one result, bit for bit (default fixed)"},
        {0},
    },
};
