/* The kernels for AVX-512. */
#include <yomi/util/cpu.h>

#if YOMI_X86_64
#define VECTOR_BYTES 64
#define KERNEL __attribute__((target("avx512f,avx512bw")))
#define KERNELS avx512_kernels
#include "kernel_loops.h"

#include <immintrin.h>

KERNEL static inline Shorts clip(Shorts sums) {
    const __m512i positive = _mm512_max_epi16((__m512i)sums, _mm512_set1_epi16(0));
    return (Shorts)_mm512_min_epi16(positive, _mm512_set1_epi16(CLIPPED));
}

KERNEL static inline Words multiply_pairs(Shorts a, Shorts b) {
    return (Words)_mm512_madd_epi16((__m512i)a, (__m512i)b);
}

KERNEL static inline Floats fused(Floats a, Floats b, Floats c) {
    return _mm512_fmadd_ps(a, b, c);
}

KERNEL static inline Floats greater(Floats a, Floats b) {
    return _mm512_max_ps(a, b);
}
#endif
