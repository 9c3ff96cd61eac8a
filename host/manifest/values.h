/* Turns a value's text into typed values: one, or several for a sweep. */
#ifndef HOST_MANIFEST_VALUES_H
#define HOST_MANIFEST_VALUES_H

#include "base/region.h"

#include <yomi/option.h>

enum { MAX_SWEEP = 100000 };

typedef struct ValueList {
    YomiOptionValue *items;
    uint32_t count;
} ValueList;

/* Gives at least one value. Paths are resolved against `folder`; references stay names. */
bool values_parse(Region *region, const YomiOption *option, const char *text, const char *folder,
                  ValueList *values, YomiError *error);

bool option_is_reference(const YomiOption *option);
bool option_is_input(const YomiOption *option);

#endif
