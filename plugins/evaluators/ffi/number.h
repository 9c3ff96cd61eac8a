/* Numbers of a C type that is known only at run time. */
#ifndef FFI_NUMBER_H
#define FFI_NUMBER_H

#include <yomi/base.h>

/* Each unsigned type follows its signed one. */
typedef enum Scalar {
    SCALAR_VOID,
    SCALAR_I8,
    SCALAR_U8,
    SCALAR_I16,
    SCALAR_U16,
    SCALAR_I32,
    SCALAR_U32,
    SCALAR_I64,
    SCALAR_U64,
    SCALAR_FLOAT,
    SCALAR_DOUBLE
} Scalar;

typedef union Number {
    int64_t i64;
    uint64_t u64;
    int32_t i32;
    uint32_t u32;
    int16_t i16;
    uint16_t u16;
    int8_t i8;
    uint8_t u8;
    double f64;
    float f32;
} Number;

static inline bool scalar_is_real(Scalar scalar) {
    return scalar >= SCALAR_FLOAT;
}

/* Converts as a cast would. */
static inline Number number_of(Scalar scalar, int64_t value) {
    Number number = {0};
    if (scalar == SCALAR_I64 || scalar == SCALAR_U64) {
        number.i64 = value;
    } else if (scalar == SCALAR_I32 || scalar == SCALAR_U32) {
        number.u32 = (uint32_t)value;
    } else if (scalar == SCALAR_DOUBLE) {
        number.f64 = (double)value;
    } else if (scalar == SCALAR_FLOAT) {
        number.f32 = (float)value;
    } else if (scalar >= SCALAR_I16) {
        number.u16 = (uint16_t)value;
    } else {
        number.u8 = (uint8_t)value;
    }
    return number;
}

/* An integer, widened to 64 bits. */
static inline int64_t number_integer(Number number, Scalar scalar) {
    return scalar >= SCALAR_I64   ? number.i64
           : scalar == SCALAR_I32 ? number.i32
           : scalar == SCALAR_U32 ? (int64_t)number.u32
           : scalar == SCALAR_I16 ? number.i16
           : scalar == SCALAR_U16 ? number.u16
           : scalar == SCALAR_I8  ? number.i8
           : scalar == SCALAR_U8  ? number.u8
                                  : 0;
}

static inline double number_real(Number number, Scalar scalar) {
    return scalar == SCALAR_DOUBLE  ? number.f64
           : scalar == SCALAR_FLOAT ? number.f32
           : scalar == SCALAR_U64   ? (double)number.u64
                                    : (double)number_integer(number, scalar);
}

#endif
