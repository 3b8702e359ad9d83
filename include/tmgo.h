/* tmgo: verified global optimization with Taylor models. This header includes the whole interface. */
#ifndef TMGO_H
#define TMGO_H

#include <tmgo/beam.h>
#include <tmgo/blackbox.h>
#include <tmgo/checkpoint.h>
#include <tmgo/error.h>
#include <tmgo/expand.h>
#include <tmgo/integrate.h>
#include <tmgo/interval.h>
#include <tmgo/minimizers.h>
#include <tmgo/model.h>
#include <tmgo/solve.h>
#include <tmgo/sqp.h>
#include <tmgo/surrogate.h>
#include <tmgo/tm.h>
#include <tmgo/track.h>

#endif
