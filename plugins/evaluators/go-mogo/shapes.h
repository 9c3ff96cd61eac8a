/* MoGo's 3x3 patterns as a table. */
#ifndef MOGO_SHAPES_H
#define MOGO_SHAPES_H

#include <yomi/plugin.h>

typedef struct Shapes {
    YomiShared base;
    uint8_t movers[1 << 16]; /* by 3x3 code: the bits of the colours that should play there */
} Shapes;

YomiShared *shapes_build(const YomiSetup *setup, const char *key, YomiError *error);

#endif
