/* Makes a section's nodes: the product of the values that its options take. */
#ifndef HOST_COMPOSE_SWEEP_H
#define HOST_COMPOSE_SWEEP_H

#include "compose/node.h"

/* Every value of one option. */
typedef struct Axis {
    Setting *settings;
    uint32_t count;
    bool named; /* the section itself lists several values, so node names must say which */
} Axis;

/* The last axis varies fastest. The caller has checked that the product is small enough. */
NodeList sweep_nodes(Region *region, const Section *section, Plugin *plugin, const Axis *axes,
                     uint32_t axis_count);

#endif
