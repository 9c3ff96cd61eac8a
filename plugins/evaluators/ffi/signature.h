/* A C function's type, read from its prototype: numbers, and pointers to numbers. */
#ifndef FFI_SIGNATURE_H
#define FFI_SIGNATURE_H

#include <ffi.h>
#include <yomi/base.h>

enum { MAX_PARAMETERS = 16 };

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

typedef struct Type {
    Scalar scalar;
    bool pointer;
    uint32_t length; /* of a parameter declared as an array; 0 if it does not say */
} Type;

typedef struct Signature {
    Type result;
    Type parameters[MAX_PARAMETERS];
    uint32_t count;
} Signature;

/* Reads a prototype such as "int score(const char board[64], int side)". Names are optional. */
bool signature_parse(const char *text, Signature *signature, YomiError *error);

ffi_type *scalar_ffi_type(Scalar scalar);

#endif
