#!/bin/sh
# Prints the heights at 5, 10 and 15 m of a ball thrown with speed $1 and angle $2, against air drag.
exec awk -v speed="$1" -v angle="$2" 'BEGIN {
    drag = 0.02; step = 0.05
    u = speed * cos(angle); slope = sin(angle) / cos(angle); height = 0
    for (i = 1; i <= 300; i++) {
        height += slope * step / 2
        loss = exp(-drag * sqrt(1 + slope^2) * step / 2)
        u *= loss; slope -= 9.81 / u^2 * step; u *= loss
        height += slope * step / 2
        if (i % 100 == 0)
            printf "%.17g\n", height
    }
}'
