/* Choosing vector code at run time. */
#ifndef YOMI_UTIL_CPU_H
#define YOMI_UTIL_CPU_H

#include <stdlib.h>
#include <yomi/base.h>

YOMI_BEGIN_DECLS

/* Put vector code inside #if YOMI_X86_64, and YOMI_AVX2 in front of its functions. */
#if defined(__x86_64__) && !defined(YOMI_PORTABLE)
#define YOMI_X86_64 1
#define YOMI_AVX2 __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt")))
#else
#define YOMI_X86_64 0
#endif

/* Whether YOMI_AVX2 functions may run. YOMI_PORTABLE=1 in the environment says no, which lets a
 * test compare the two paths. Ask once, when creating an instance. */
static inline bool yomi_cpu_has_avx2(void) {
#if YOMI_X86_64
    const char *portable = getenv("YOMI_PORTABLE");
    return !(portable && portable[0] == '1') && __builtin_cpu_supports("avx2") &&
           __builtin_cpu_supports("bmi2");
#else
    return false;
#endif
}

YOMI_END_DECLS
#endif
