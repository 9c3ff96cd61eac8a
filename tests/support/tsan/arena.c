/* Lets Criterion run under ThreadSanitizer. Its sandbox maps an arena at 0x200000000000 plus
 * rand_r() times 16 MB, and ThreadSanitizer keeps nearly all of that range for itself. These
 * numbers lead just above 0x550000000000, which it leaves to the program. */
#include <stdlib.h>

__attribute__((visibility("default"))) int rand_r(unsigned int *seed) {
    *seed = *seed * 1103515245U + 12345U;
    return (int)(0x350000 + (*seed >> 20));
}
