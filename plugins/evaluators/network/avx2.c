/* The kernels for AVX2. */
#include <yomi/util/cpu.h>

#if YOMI_X86_64
#define VECTOR_BYTES 32
#define KERNEL __attribute__((target("avx2,bmi,bmi2,fma")))
#define KERNELS avx2_kernels
#include "kernel_loops.h"

#include <immintrin.h>

KERNEL static inline Shorts clip(Shorts sums) {
    const __m256i positive = _mm256_max_epi16((__m256i)sums, _mm256_set1_epi16(0));
    return (Shorts)_mm256_min_epi16(positive, _mm256_set1_epi16(CLIPPED));
}

KERNEL static inline Words multiply_pairs(Shorts a, Shorts b) {
    return (Words)_mm256_madd_epi16((__m256i)a, (__m256i)b);
}

KERNEL static inline Floats fused(Floats a, Floats b, Floats c) {
    return _mm256_fmadd_ps(a, b, c);
}

KERNEL static inline Floats greater(Floats a, Floats b) {
    return _mm256_max_ps(a, b);
}
#endif
