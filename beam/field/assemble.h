/* From the slabs' shares to the Taylor models of a cell. */
#ifndef TMGO_BEAM_FIELD_ASSEMBLE_H
#define TMGO_BEAM_FIELD_ASSEMBLE_H

#include "beam/field/share.h"
#include "beam/field/sources.h"
#include "tm/dense.h"

/* The x, y and z components of the field come first. */
enum { TMGO_POTENTIAL = 3, TMGO_QUANTITIES };

typedef struct tmgo_assembler tmgo_assembler;

tmgo_assembler *tmgo_assembler_new(tmgo_arena *arena); /* one worker's scratch; NULL without memory */

/* Sets the models, which are zero on entry. `shares` has one for each slab. The potential is that of the charge alone.
 * Returns the part of the field's remainders that no smaller cell removes, as a width. */
double tmgo_assemble(vdense models[TMGO_QUANTITIES], tmgo_assembler *assembler, const tmgo_sources *sources,
                     const tmgo_target *target, const char *shares);

#endif
