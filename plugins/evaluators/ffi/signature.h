/* A C function's type, read from its prototype: numbers, and pointers to numbers. */
#ifndef FFI_SIGNATURE_H
#define FFI_SIGNATURE_H

#include "number.h"

#include <ffi.h>

enum { MAX_PARAMETERS = 16 };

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
