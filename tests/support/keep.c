/* Keeps what the helpers return, and releases it at exit so that leak checks see only real leaks.
 */
#include "keep.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct Kept {
    void *object;
    void (*release)(void *object);
} Kept;

static Region region;
static Kept *kept;
static uint32_t kept_count;
static pid_t owner;

static void release_all(void) {
    while (getpid() == owner && kept_count > 0) {
        kept_count--;
        kept[kept_count].release(kept[kept_count].object);
    }
}

Region *test_region(void) {
    return &region;
}

void test_keep(void *object, void (*release)(void *object)) {
    if (owner == 0) {
        owner = getpid();
        atexit(release_all);
    }
    REGION_PUSH(&region, Kept, kept, kept_count, ((Kept){object, release}));
}
