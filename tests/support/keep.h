/* Keeps what the helpers return until the test's process ends. */
#ifndef TESTS_SUPPORT_KEEP_H
#define TESTS_SUPPORT_KEEP_H

#include "base/region.h"

Region *test_region(void);

/* Calls `release` when the process ends, the newest first. */
void test_keep(void *object, void (*release)(void *object));

#endif
