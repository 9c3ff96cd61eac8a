/* Loads and saves the weights, and builds the tables that evaluation reads. A file holds each
 * term's mean and slope, in the order of terms.h, as 16-bit eighths of a centipawn. */
#include "linear.h"

#include <endian.h>
#include <yomi/util/store.h>

#define KIND "shogi-linear-weights"
enum { VERSION = 1 };

static int16_t clamped(int32_t parts) {
    return (int16_t)(parts < -INT16_MAX ? -INT16_MAX : parts > INT16_MAX ? INT16_MAX : parts);
}

static int16_t quantised(float centipawns) {
    return (int16_t)lrintf(fmaxf(-INT16_MAX, fminf(centipawns * PARTS_PER_CENTIPAWN, INT16_MAX)));
}

static Weight combined(int32_t sign, Weight a, Weight b) {
    return (Weight){clamped(sign * (a.mean + b.mean)), clamped(sign * (a.slope + b.slope))};
}

static void build_pairs(Model *model, uint32_t piece) {
    for (int32_t files = -PAIR_FILES; files <= PAIR_FILES; files++) {
        for (int32_t ranks = -PAIR_RANKS; ranks <= PAIR_RANKS; ranks++) {
            for (uint32_t other = SHOGI_PAWN; other < SHOGI_PIECES; other++) {
                const SignedTerm pair = pair_term(piece, other, files, ranks);
                model->paired[piece][PAIR_FILES + files][PAIR_RANKS + ranks][other] =
                    widened(combined(pair.sign, model->weights[pair.term], (Weight){0, 0}));
            }
        }
    }
}

static void build_placed(Model *model, uint32_t piece) {
    const Weight *weights = model->weights;
    const uint32_t kind = kind_of(SHOGI_BLACK, piece);
    for (uint32_t square = 0; square < SHOGI_SQUARES; square++) {
        model->placed[piece][square] =
            widened(combined(sign_of(shogi_side(piece)), weights[TERM(material[shogi_type(piece)])],
                             weights[square_term(piece, square)]));
    }
    for (uint32_t king = 0; king < SHOGI_SQUARES && piece != SHOGI_KING; king++) {
        for (uint32_t square = 0; square < SHOGI_SQUARES; square++) {
            model->placed_by_king[king][piece][square] =
                combined(1, weights[king_offset_term(king, kind, square)],
                         weights[king_piece_term(king, kind, square)]);
        }
    }
}

static void build_held(Model *model, uint32_t piece) {
    const Weight *weights = model->weights;
    const uint32_t type = shogi_type(piece);
    for (uint32_t nth = 0; nth < HAND_SLOTS; nth++) {
        model->held[piece][nth] =
            widened(combined(sign_of(shogi_side(piece)), weights[TERM(material[type])],
                             weights[hand_term(type, nth)]));
        for (uint32_t king = 0; king < SHOGI_SQUARES; king++) {
            model->held_by_king[king][piece][nth] = weights[king_hand_term(king, piece, nth)];
        }
    }
}

static void build_zones(Model *model) {
    for (uint32_t lane = 0; lane < ZONE_SQUARES; lane++) {
        for (uint32_t king = 0; king < SHOGI_SQUARES; king++) {
            const uint32_t file = king / 9 + lane / 5 - 2;
            const uint32_t rank = king % 9 + lane % 5 - 2;
            if (file < 9 && rank < 9) {
                model->zone_maps[king].bytes[lane] = (uint8_t)((9 * file + rank) / 8);
                model->zone_maps[king].bits[lane] = (uint8_t)(1 << (9 * file + rank) % 8);
            }
        }
    }
}

static void build_tables(Model *model) {
    build_zones(model);
    for (uint32_t term = FIRST_ACTIVITY; term < TERM_COUNT; term++) {
        model->activity[term - FIRST_ACTIVITY] = widened(model->weights[term]);
    }
    for (uint32_t piece = SHOGI_PAWN; piece < SHOGI_PIECES; piece++) {
        build_pairs(model, piece);
        build_placed(model, piece);
        if (shogi_type(piece) < SHOGI_HAND_TYPES) {
            build_held(model, piece);
        }
    }
}

void model_set(Model *model, const float *weights) {
    for (size_t term = 0; term < TERM_COUNT; term++) {
        model->weights[term] =
            (Weight){quantised(weights[2 * term]), quantised(weights[2 * term + 1])};
    }
    build_tables(model);
}

void model_get(const Model *model, float *weights) {
    for (size_t term = 0; term < TERM_COUNT; term++) {
        weights[2 * term] = (float)model->weights[term].mean / PARTS_PER_CENTIPAWN;
        weights[2 * term + 1] = (float)model->weights[term].slope / PARTS_PER_CENTIPAWN;
    }
}

bool model_save(const float *weights, const char *path, YomiError *error) {
    uint16_t *stored = YOMI_NEW(uint16_t, WEIGHT_COUNT);
    if (!stored) {
        return yomi_fail_memory(error);
    }
    for (size_t i = 0; i < WEIGHT_COUNT; i++) {
        stored[i] = htole16((uint16_t)quantised(weights[i]));
    }
    const bool done =
        yomi_store_write(path, KIND, VERSION, stored, WEIGHT_COUNT * sizeof *stored, error);
    free(stored);
    return done;
}

static bool read_weights(Model *model, const char *path, YomiError *error) {
    YomiBytes bytes;
    if (!yomi_store_read(path, KIND, VERSION, NULL, &bytes, error)) {
        return false;
    }
    const uint16_t *stored = (const uint16_t *)bytes.data;
    const bool complete = bytes.length == WEIGHT_COUNT * sizeof *stored;
    for (size_t term = 0; complete && term < TERM_COUNT; term++) {
        model->weights[term] =
            (Weight){(int16_t)le16toh(stored[2 * term]), (int16_t)le16toh(stored[2 * term + 1])};
    }
    free(bytes.data);
    return complete || yomi_fail(error, "%s: it does not hold %d weights", path, WEIGHT_COUNT);
}

static void destroy(YomiShared *shared) {
    free(shared);
}

/* Without a file, the model knows material and nothing else. */
YomiShared *model_load(const YomiSetup *setup, const char *path, YomiError *error) {
    (void)setup;
    Model *model = YOMI_NEW(Model, 1);
    if (!model) {
        yomi_fail_memory(error);
        return NULL;
    }
    model->shared.destroy = destroy;
    for (uint32_t type = SHOGI_PAWN; type <= SHOGI_DRAGON; type++) {
        model->weights[TERM(material[type])].mean = quantised((float)shogi_worth(type));
    }
    if (path[0] && !read_weights(model, path, error)) {
        free(model);
        return NULL;
    }
    build_tables(model);
    return &model->shared;
}
