/* What a network sees of a game: a position as a set of features, and a move as up to two codes.
 *
 * The features come from a sight if the manifest names one, or else from the game's planes. Without
 * either they are discovered by playing random games: from the bytes of the state, or, where those
 * are of no use, from the words of the position's text. Inputs never change once they are made, so
 * threads share them. Each thread reads positions through a Reader of its own. */
#ifndef NETWORK_INPUTS_H
#define NETWORK_INPUTS_H

#include <yomi/ext/draft/sight.h>
#include <yomi/util/chance.h>
#include <yomi/util/planes.h>
#include <yomi/yomi.h>

enum {
    MAX_FEATURES = 32768,
    MAX_MOVE_CODES = 32768,
    MAX_KEYS = 8192, /* of words, and of moves */
    MAX_FIELDS = 4096,
    MAX_SYMMETRIES = 12, /* as a hexagon has */
    NO_CODE = UINT16_MAX /* in place of a feature or a move's code */
};

typedef enum Source { SOURCE_AUTO, SOURCE_PLANES, SOURCE_BYTES, SOURCE_TEXT, SOURCE_SIGHT } Source;

typedef enum FieldKind {
    FIELD_BITS,   /* part of a bitboard: a feature for each bit */
    FIELD_CHOICE, /* a kind of piece or a square: a feature for each value */
    FIELD_COUNT   /* a number: a feature for each step between the value and the usual one */
} FieldKind;

/* One byte of the state, and how it turns into features. Weight files store it as it is. */
typedef struct Field {
    uint32_t offset; /* in the state */
    uint16_t first;  /* its features are first to first + width - 1 */
    uint16_t width;
    uint8_t kind;       /* a FieldKind */
    uint8_t usual;      /* the value that has no feature */
    uint8_t unused[2];  /* 0 */
    uint8_t ranks[256]; /* by value: a choice's feature or NO_RANK; a count's number of steps */
} Field;

enum { NO_RANK = UINT8_MAX };

/* Eight bytes of the state that hold fields, to be compared in one step. */
typedef struct Span {
    uint32_t offset;
    uint64_t mask;      /* of the bytes that are fields */
    uint16_t fields[8]; /* by byte */
} Span;

/* Numbers 64-bit keys in the order of their arrival. */
typedef struct Vocabulary {
    uint32_t count;
    uint64_t keys[MAX_KEYS];
    uint16_t slots[4 * MAX_KEYS]; /* a key's number plus 1, by its hash */
} Vocabulary;

/* A move's policy is the sum of two parts, such as its origin's and its target's. */
typedef struct MoveCode {
    uint16_t parts[2]; /* either may be NO_CODE */
} MoveCode;

/* A map of positions and moves that leaves the rules as they are. */
typedef struct Symmetry {
    uint16_t *features; /* the image of each, or NO_CODE */
    uint16_t *codes;
} Symmetry;

typedef struct Inputs {
    YomiRules rules;
    Source source;
    const YomiPlanes *planes; /* NULL unless they or a sight are the source */
    uint64_t sight_name;      /* as a hash */
    bool judges;              /* the sight tells who holds each cell in the end */
    uint32_t features;
    uint32_t words; /* 64 features each */
    uint32_t move_codes;

    /* With this map the second player sees the game as the first does, and the two share all
     * weights. Its arrays are NULL if the game has none. */
    Symmetry swap;
    bool separates_sides; /* the planes have such a map, which goes unused */

    Field *fields; /* by rising offset */
    uint32_t field_count;
    Span *spans;
    uint32_t span_count;
    uint32_t text_style; /* see text.c */
    Vocabulary text;
    Vocabulary moves; /* for a game that does not number its moves */
} Inputs;

static inline bool has_discovered_swap(const Inputs *inputs) {
    return inputs->swap.features && !inputs->planes;
}

/* Positions of random games, from which the inputs are discovered. */
typedef struct Probe {
    const YomiGame *game;
    uint32_t count;
    YomiState *states; /* unfinished ones, game after game */
    YomiMove *played;  /* in each state */
    bool *opens;       /* whether a state is the first of its game */
} Probe;

static inline const YomiState *probe_state(const Probe *probe, uint32_t index) {
    return yomi_state_at(probe->game, probe->states, index);
}

/* The features of the last position that a thread read. */
typedef struct Reader {
    uint64_t *bits;
    uint8_t *bytes;      /* the state that `bits` shows, if bytes are the source */
    YomiEvaluator *seer; /* if a sight is the source: the evaluator that offers it, borrowed */
    const YomiSight *sight;
} Reader;

/* probe.c. The same game always gives the same positions. */
bool probe_make(Probe *probe, const YomiGame *game, uint32_t positions, YomiError *error);
void probe_destroy(Probe *probe);

/* Makes room for the images of a probe's first positions, in games that open with `start`. False if
 * memory is short. */
bool probe_make_images(Probe *images, const Probe *probe, const YomiState *start,
                       uint32_t positions);

/* inputs.c */
uint32_t vocabulary_find(const Vocabulary *vocabulary, uint64_t key); /* NO_CODE if absent */
void vocabulary_add(Vocabulary *vocabulary, uint64_t key);            /* unless it is full */

/* Fills in zeroed inputs from the game's planes, or by discovery. */
bool inputs_discover(Inputs *inputs, const Probe *probe, Source source, YomiError *error);

/* Makes a sight the source of zeroed inputs. They must still be settled. */
bool inputs_adopt(Inputs *inputs, const YomiSight *sight, YomiError *error);

/* Completes inputs whose source, fields and vocabularies are set. */
bool inputs_settle(Inputs *inputs, const YomiGame *game, YomiError *error);

/* Gives each player of settled inputs weights of its own. */
void inputs_separate_sides(Inputs *inputs);
void inputs_destroy(Inputs *inputs);

bool reader_init(Reader *reader, const Inputs *inputs, YomiError *error);
void reader_destroy(Reader *reader);

/* Sets reader->bits to the position as the side to move sees it, before any swap of sides. */
void reader_read(Reader *reader, const Inputs *inputs, const YomiState *state);

/* Lists the features of reader->bits, through `map` unless it is NULL, and returns their number. */
uint32_t reader_list(const Reader *reader, const Inputs *inputs, const uint16_t *map,
                     uint16_t *features);

MoveCode inputs_move_code(const Inputs *inputs, const YomiState *state, YomiMove move);

/* Changes when the game's rules, planes or states do, so that stale weights can be refused. */
bool inputs_fingerprint(const Inputs *inputs, uint64_t *fingerprint, YomiError *error);

static inline MoveCode map_move_code(MoveCode code, const uint16_t *map) {
    for (uint32_t i = 0; map && i < 2; i++) {
        code.parts[i] = code.parts[i] == NO_CODE ? (uint16_t)NO_CODE : map[code.parts[i]];
    }
    return code;
}

/* bytes.c */
bool bytes_discover(Inputs *inputs, const Probe *probe, YomiError *error);

/* fields.c. Settling checks the fields, since they may come from a file, and counts the features.
 */
bool fields_settle(Inputs *inputs, YomiError *error);
void fields_start(const Inputs *inputs, Reader *reader);
void fields_read(const Inputs *inputs, Reader *reader, const YomiState *state);

/* text.c */
void text_discover(Inputs *inputs, const Probe *probe);
void text_read(const Inputs *inputs, const YomiState *state, uint64_t *bits);

/* symmetry.c. Symmetry 0 is the identity, and its arrays are NULL. */
typedef struct Symmetries {
    uint32_t count;
    Symmetry maps[MAX_SYMMETRIES];
} Symmetries;

bool symmetry_new(Symmetry *symmetry, const Inputs *inputs, YomiError *error);
bool symmetry_of_grid(Symmetry *symmetry, const Inputs *inputs, YomiGridMap map, bool swaps,
                      YomiError *error);
void symmetry_destroy(Symmetry *symmetry);
void symmetries_destroy(Symmetries *symmetries);

#endif
