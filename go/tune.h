#include <stdlib.h>
#define TUNE(name, value) __extension__({ static double tuned = -1e300; if (tuned == -1e300) tuned = getenv("T_" #name) ? strtod(getenv("T_" #name), 0) : (value); tuned; })
