/* What the benchmarks on maps share. */
#ifndef TMGO_BENCH_RING_H
#define TMGO_BENCH_RING_H

#include <stdio.h>
#include <stdlib.h>
#include <tmgo/beam.h>

static inline void require(tmgo_status status, tmgo_error **error)
{
    if (status != TMGO_OK) {
        fprintf(stderr, "%s\n", tmgo_error_message(*error));
        exit(2);
    }
}

/* Without a path: a ring with a sextupole and a cavity, coupled in all three planes. */
static inline tmgo_map *read_ring(const char *path)
{
    static const char ring[] = "function turn(q, p, tune)\n"
                               "  c = cos(2*pi*tune); s = sin(2*pi*tune); return (c*q + s*p; c*p - s*q);\n"
                               "end\n"
                               "function map(x, px, y, py, z, pz)\n"
                               "  h = turn(x, px + x^2 - y^2 + z^2/2, 0.168);\n"
                               "  v = turn(y, py - 2*x*y, 0.201);\n"
                               "  l = turn(z, pz + x*z + (z - sin(z))/5, 0.0713);\n"
                               "  return (h(1); h(2); v(1); v(2); l(1); l(2));\n"
                               "end\n";
    tmgo_map *map;
    tmgo_error *error = NULL;
    require(path ? tmgo_map_read_file(&map, path, &error)
                 : tmgo_map_read_buffer(&map, ring, sizeof ring - 1, "ring", &error),
            &error);
    return map;
}

#endif
