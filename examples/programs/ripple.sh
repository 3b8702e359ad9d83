#!/bin/sh
# x^2 + 0.1 sin(15 pi x), which has fifteen wells on [-1, 1]. The deepest is near x = -0.033.
exec awk -v x="$1" 'BEGIN { printf "%.17g\n", x^2 + 0.1 * sin(15 * atan2(0, -1) * x) }'
