/* Game extension: parts of a position by name, for code that knows nothing of the SDK. Any
 * thread. */
#ifndef YOMI_EXT_FIELDS_H
#define YOMI_EXT_FIELDS_H

#include <yomi/game.h>

YOMI_BEGIN_DECLS

#define YOMI_FIELDS "yomi.fields/1"

typedef enum YomiFieldType {
    YOMI_FIELD_NUMBER = 0,   /* a signed integer: the side to move, the move number */
    YOMI_FIELD_BITBOARD = 1, /* 64 bits */
    YOMI_FIELD_ARRAY = 2     /* `length` signed bytes */
} YomiFieldType;

/* An element of an array, so its layout is final. */
typedef struct YomiField {
    const char *name;
    YomiFieldType type;
    uint32_t length; /* of an array */
    const char *help;

    /* Reads a number (two's complement) or a bitboard. NULL for an array. */
    uint64_t (*read)(const YomiGame *game, const YomiState *state);

    /* Writes an array. NULL for the other types. */
    void (*read_array)(const YomiGame *game, const YomiState *state, int8_t *cells);
} YomiField;

typedef struct YomiFields {
    YomiExtension base;
    uint32_t count;
    const YomiField *fields;
} YomiFields;

YOMI_END_DECLS
#endif
