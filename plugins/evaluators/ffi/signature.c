/* Reads C prototypes. */
#include "signature.h"

#include <ctype.h>
#include <limits.h>
#include <yomi/util/error.h>
#include <yomi/util/text.h>

#define LONG_SCALAR (sizeof(long) == 8 ? SCALAR_I64 : SCALAR_I32)

typedef struct NamedScalar {
    const char *name;
    Scalar scalar;
} NamedScalar;

/* The types of one word. The words that combine are counted in Specifiers. */
static const NamedScalar NAMED[] = {
    {"void", SCALAR_VOID},     {"float", SCALAR_FLOAT},
    {"double", SCALAR_DOUBLE}, {"int8_t", SCALAR_I8},
    {"uint8_t", SCALAR_U8},    {"int16_t", SCALAR_I16},
    {"uint16_t", SCALAR_U16},  {"int32_t", SCALAR_I32},
    {"uint32_t", SCALAR_U32},  {"int64_t", SCALAR_I64},
    {"uint64_t", SCALAR_U64},  {"bool", SCALAR_U8},
    {"_Bool", SCALAR_U8},      {"size_t", sizeof(size_t) == 8 ? SCALAR_U64 : SCALAR_U32},
};

typedef struct Specifiers {
    const NamedScalar *named;
    uint32_t nameds, chars, shorts, ints, longs, signeds, unsigneds;
} Specifiers;

ffi_type *scalar_ffi_type(Scalar scalar) {
    ffi_type *const types[] = {&ffi_type_void,   &ffi_type_sint8,  &ffi_type_uint8,
                               &ffi_type_sint16, &ffi_type_uint16, &ffi_type_sint32,
                               &ffi_type_uint32, &ffi_type_sint64, &ffi_type_uint64,
                               &ffi_type_float,  &ffi_type_double};
    return types[scalar];
}

/* The next word or single mark, which stays in the text; empty at the end. */
static YomiSpan peek(const char **text) {
    *text += strspn(*text, " \t\n");
    size_t length = 0;
    while (isalnum((unsigned char)(*text)[length]) || (*text)[length] == '_') {
        length++;
    }
    return (YomiSpan){*text, length > 0 || **text == '\0' ? length : 1};
}

static bool take(const char **text, const char *word) {
    const YomiSpan next = peek(text);
    const bool found = next.length == strlen(word) && strncmp(next.data, word, next.length) == 0;
    *text += found ? next.length : 0;
    return found;
}

static bool fail_before(const char *text, const char *expected, YomiError *error) {
    return *text ? yomi_fail(error, "expected %s at '%.40s'", expected, text)
                 : yomi_fail(error, "expected %s at the end", expected);
}

static bool take_qualifier(const char **text) {
    return take(text, "const") || take(text, "restrict") || take(text, "extern");
}

static bool take_specifier(const char **text, Specifiers *seen) {
    const char *const words[] = {"char", "short", "int", "long", "signed", "unsigned"};
    uint32_t *const counts[] = {&seen->chars, &seen->shorts,  &seen->ints,
                                &seen->longs, &seen->signeds, &seen->unsigneds};
    for (size_t i = 0; i < YOMI_COUNT(words); i++) {
        if (take(text, words[i])) {
            ++*counts[i];
            return true;
        }
    }
    for (size_t i = 0; i < YOMI_COUNT(NAMED); i++) {
        if (take(text, NAMED[i].name)) {
            seen->named = &NAMED[i];
            seen->nameds++;
            return true;
        }
    }
    return take_qualifier(text);
}

static bool resolve(const Specifiers *seen, Scalar *scalar) {
    const uint32_t signs = seen->signeds + seen->unsigneds;
    const uint32_t widths = seen->chars + seen->shorts + (seen->longs > 0);
    if (seen->named) {
        *scalar = seen->named->scalar;
        return seen->nameds + signs + widths + seen->ints == 1;
    }
    const Scalar with_sign = seen->chars        ? SCALAR_I8
                             : seen->shorts     ? SCALAR_I16
                             : seen->longs == 2 ? SCALAR_I64
                             : seen->longs      ? LONG_SCALAR
                                                : SCALAR_I32;
    const bool plain_char_is_unsigned = seen->chars && !signs && CHAR_MIN == 0;
    *scalar = (Scalar)(with_sign + (seen->unsigneds || plain_char_is_unsigned));
    return signs + widths + seen->ints > 0 && signs <= 1 && widths <= 1 && seen->longs <= 2 &&
           seen->ints + seen->chars <= 1;
}

/* Reads "[8][8]" and the like. */
static bool parse_bounds(const char **text, Type *type, YomiError *error) {
    enum { LONGEST = 1 << 20 };
    int64_t length = 1;
    bool array = false;
    while (take(text, "[")) {
        const YomiSpan word = peek(text);
        int64_t bound = 0;
        if (yomi_span_int(word, &bound) && bound > 0 && bound <= LONGEST &&
            length <= LONGEST / bound) {
            *text += word.length;
        }
        if (type->pointer || !take(text, "]")) {
            return fail_before(*text, "the length of an array of numbers", error);
        }
        length *= bound;
        array = true;
    }
    type->pointer |= array;
    type->length = array ? (uint32_t)length : 0;
    return true;
}

static bool parse_declaration(const char **text, Type *type, YomiError *error) {
    const char *start = peek(text).data;
    Specifiers seen = {NULL};
    while (take_specifier(text, &seen)) {
    }
    if (!resolve(&seen, &type->scalar)) {
        return fail_before(start, "an integer type, float, double or void", error);
    }
    type->pointer = take(text, "*");
    while (take_qualifier(text)) {
    }
    const YomiSpan name = peek(text);
    *text += isalpha((unsigned char)**text) || **text == '_' ? name.length : 0;
    return parse_bounds(text, type, error);
}

static bool parse_parameters(const char **text, Signature *signature, YomiError *error) {
    const char *after_void = *text;
    if (take(&after_void, "void") && *peek(&after_void).data == ')') {
        *text = after_void;
    }
    while (!take(text, ")")) {
        if (signature->count > 0 && !take(text, ",")) {
            return fail_before(*text, "',' or ')'", error);
        }
        if (signature->count == MAX_PARAMETERS) {
            return yomi_fail(error, "a function may have at most %d parameters", MAX_PARAMETERS);
        }
        Type *type = &signature->parameters[signature->count++];
        if (!parse_declaration(text, type, error)) {
            return false;
        }
        if (type->scalar == SCALAR_VOID) {
            return yomi_fail(error, "parameter %u needs a type other than void", signature->count);
        }
    }
    return true;
}

bool signature_parse(const char *text, Signature *signature, YomiError *error) {
    *signature = (Signature){.count = 0};
    if (!parse_declaration(&text, &signature->result, error)) {
        return false;
    }
    if (signature->result.pointer) {
        return yomi_fail(error, "the function must return a number, or void");
    }
    if (!take(&text, "(")) {
        return fail_before(text, "'('", error);
    }
    if (!parse_parameters(&text, signature, error)) {
        return false;
    }
    take(&text, ";");
    return peek(&text).length == 0 || fail_before(text, "nothing more", error);
}
