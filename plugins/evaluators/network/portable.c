/* The kernels for any processor, and the choice among all kernels. */
#define VECTOR_BYTES 16
#define KERNEL
#define KERNELS portable_kernels
#include "kernel_loops.h"

#include <yomi/util/cpu.h>

typedef int16_t Signed __attribute__((vector_size(VECTOR_BYTES)));

static inline Shorts clip(Shorts sums) {
    const Signed numbers = (Signed)sums;
    const Signed low = numbers < (int16_t)CLIPPED;
    return (Shorts)((numbers & low & (numbers > 0)) | ((int16_t)CLIPPED & ~low));
}

static inline Words multiply_pairs(Shorts a, Shorts b) {
    const Masks evens = ((Masks)((Words)a << 16) >> 16) * ((Masks)((Words)b << 16) >> 16);
    return (Words)evens + (Words)(((Masks)a >> 16) * ((Masks)b >> 16));
}

static inline Floats fused(Floats a, Floats b, Floats c) {
    return a * b + c;
}

static inline Floats greater(Floats a, Floats b) {
    return (Floats)(((Masks)a & (a > b)) | ((Masks)b & ~(a > b)));
}

const Kernels *kernels_choose(void) {
#if YOMI_X86_64
    const char *portable = getenv("YOMI_PORTABLE");
    if (yomi_cpu_has_avx2() && __builtin_cpu_supports("fma")) {
        const bool allowed = !portable || strcmp(portable, "avx2") != 0;
        return allowed && __builtin_cpu_supports("avx512bw") ? &avx512_kernels : &avx2_kernels;
    }
#endif
    return &portable_kernels;
}
