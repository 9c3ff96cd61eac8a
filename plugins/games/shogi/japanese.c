/* Reads and writes moves in Japanese notation, such as ７六歩(77) and 同　銀右上成. */
#include "japanese.h"

const char *const kanji_pieces[SHOGI_TYPES] = {"・", "歩", "香", "桂", "銀", "角", "飛", "金",
                                               "玉", "と", "杏", "圭", "全", "馬", "龍"};
const char *const kanji_numbers[11] = {"",   "一", "二", "三", "四", "五",
                                       "六", "七", "八", "九", "十"};
const char *const wide_digits[10] = {"０", "１", "２", "３", "４", "５", "６", "７", "８", "９"};

/* Where a move spells a piece otherwise than a diagram does. */
static const char *const long_names[SHOGI_TYPES] = {[SHOGI_PROMOTED_LANCE] = "成香",
                                                    [SHOGI_PROMOTED_KNIGHT] = "成桂",
                                                    [SHOGI_PROMOTED_SILVER] = "成銀"};

uint32_t japanese_take_type(YomiSpan *text) {
    for (uint32_t type = SHOGI_PAWN; type <= SHOGI_DRAGON; type++) {
        if (yomi_span_take(text, kanji_pieces[type]) ||
            (long_names[type] && yomi_span_take(text, long_names[type]))) {
            return type;
        }
    }
    return yomi_span_take(text, "王")   ? SHOGI_KING
           : yomi_span_take(text, "竜") ? SHOGI_DRAGON
                                        : SHOGI_EMPTY;
}

uint32_t japanese_take_digit(YomiSpan *text) {
    for (uint32_t digit = 1; digit <= 9; digit++) {
        const char plain[] = {(char)('0' + digit), '\0'};
        if (yomi_span_take(text, wide_digits[digit]) ||
            yomi_span_take(text, kanji_numbers[digit]) || yomi_span_take(text, plain)) {
            return digit;
        }
    }
    return 0;
}

/* The words that tell apart equal pieces, as their owner sees them. */
typedef enum Motion { MOTION_ANY, MOTION_UP, MOTION_BACK, MOTION_SIDEWAYS } Motion;
typedef enum Flank { FLANK_ANY, FLANK_RIGHT, FLANK_LEFT, FLANK_STRAIGHT } Flank;
static const char *const motion_words[] = {"", "上", "引", "寄"};
static const char *const flank_words[] = {"", "右", "左", "直"};

typedef struct Description {
    uint32_t to;
    uint32_t type;
    uint32_t from; /* SHOGI_NOWHERE unless it is given */
    Flank flank;
    Motion motion;
    bool promotes;
    bool drops;
} Description;

static Motion motion_of(uint32_t side, uint32_t from, uint32_t to) {
    const uint32_t from_rank = shogi_seen_by(side, from) % 9;
    const uint32_t to_rank = shogi_seen_by(side, to) % 9;
    return to_rank < from_rank ? MOTION_UP : to_rank > from_rank ? MOTION_BACK : MOTION_SIDEWAYS;
}

/* The squares of the mover's pieces that fit a description, pinned or not. */
static ShogiBitboard origins(const Shogi *shogi, const ShogiPosition *position, Description move) {
    const ShogiTables *tables = &shogi->tables;
    const uint32_t side = position->side;
    ShogiBitboard found = 0;
    ShogiBitboard rest = shogi_attackers(tables, position, side, move.to, shogi_occupied(position));
    for (; rest; rest &= rest - 1) {
        const uint32_t from = shogi_first(rest);
        const Motion motion = motion_of(side, from, move.to);
        if (shogi_type(position->board[from]) == move.type &&
            (move.motion == MOTION_ANY || move.motion == motion) &&
            (move.flank != FLANK_STRAIGHT || (motion == MOTION_UP && from / 9 == move.to / 9))) {
            found |= tables->bit[from];
        }
    }
    const bool from_file_one = (move.flank == FLANK_RIGHT) == (side == SHOGI_BLACK);
    for (uint32_t i = 0; i < 9 && (move.flank == FLANK_RIGHT || move.flank == FLANK_LEFT); i++) {
        const ShogiBitboard outermost = found & tables->files[from_file_one ? i : 8 - i];
        found = outermost ? outermost : found;
    }
    return found;
}

static uint32_t take_square(YomiSpan *text) {
    const uint32_t file = japanese_take_digit(text);
    const uint32_t rank = file ? japanese_take_digit(text) : 0;
    return rank ? 9 * (file - 1) + rank - 1 : SHOGI_NOWHERE;
}

static uint32_t take_choice(YomiSpan *text, const char *const words[4]) {
    for (uint32_t choice = 1; choice < 4; choice++) {
        if (yomi_span_take(text, words[choice])) {
            return choice;
        }
    }
    return 0;
}

static bool take_description(YomiSpan *text, const ShogiPosition *position, Description *move) {
    *move = (Description){.to = take_square(text), .from = SHOGI_NOWHERE};
    if (yomi_span_take(text, "同") || yomi_span_take(text, "仝")) {
        *text = yomi_span_trim(*text);
        const bool recaptures = move->to == SHOGI_NOWHERE && position->last_move < SHOGI_WIN;
        move->to = recaptures ? shogi_to(position->last_move) : move->to;
    }
    move->type = japanese_take_type(text);
    move->flank = (Flank)take_choice(text, flank_words);
    move->motion = yomi_span_take(text, "行") || yomi_span_take(text, "入")
                       ? MOTION_UP
                       : (Motion)take_choice(text, motion_words);
    move->promotes =
        !yomi_span_take(text, "不成") && !yomi_span_take(text, "生") && yomi_span_take(text, "成");
    move->drops = yomi_span_take(text, "打");
    YomiSpan after = *text;
    if (yomi_span_take(&after, "(") || yomi_span_take(&after, "（")) {
        const uint32_t from = take_square(&after);
        if (yomi_span_take(&after, ")") ||
            yomi_span_take(&after, "）")) { /* otherwise it is the time taken */
            move->from = from;
            *text = after;
        }
    }
    return move->to != SHOGI_NOWHERE && move->type != SHOGI_EMPTY;
}

/* The move that a description means, a legal one if it can be; YOMI_NO_MOVE with the reason. */
static YomiMove resolve(const Shogi *shogi, const State *state, Description move,
                        const char **reason) {
    const ShogiPosition *position = &state->position;
    const YomiMove promotion = move.promotes ? SHOGI_PROMOTES : 0;
    *reason = "no such piece can move there";
    if (move.from != SHOGI_NOWHERE) {
        const bool there = position->board[move.from] == shogi_piece(position->side, move.type);
        return there ? shogi_move(move.from, move.to) | promotion : YOMI_NO_MOVE;
    }
    YomiMove legal = YOMI_NO_MOVE;
    YomiMove illegal = YOMI_NO_MOVE;
    for (ShogiBitboard s = move.drops ? 0 : origins(shogi, position, move); s; s &= s - 1) {
        const YomiMove candidate = shogi_move(shogi_first(s), move.to) | promotion;
        if (rules_objection(shogi, state, candidate)) {
            illegal = candidate;
        } else if (legal == YOMI_NO_MOVE) {
            legal = candidate;
        } else {
            *reason = "it does not say which of two pieces moves";
            return YOMI_NO_MOVE;
        }
    }
    const bool may_drop = move.type <= SHOGI_GOLD && !move.promotes && !move.flank &&
                          !move.motion && position->hands[position->side][move.type];
    if (legal == YOMI_NO_MOVE && may_drop) {
        return shogi_drop(move.type, move.to);
    }
    return legal != YOMI_NO_MOVE ? legal : illegal;
}

void japanese_read_move(Reader *reader, YomiSpan *text) {
    const State *state = reader_state(reader);
    YomiSpan spelled = *text;
    Description description;
    if (!state || !take_description(text, &state->position, &description)) {
        reader_fail(reader, "'%.*s' is not a move", YOMI_SPAN(spelled));
        return;
    }
    spelled.length = (size_t)(text->data - spelled.data);
    const char *reason = NULL;
    const YomiMove move = resolve(reader->shogi, state, description, &reason);
    if (move == YOMI_NO_MOVE) {
        reader_refuse(reader, spelled, reason);
    } else {
        reader_play(reader, move, spelled);
    }
}

/* Writes the destination and the piece, and returns their length. */
static size_t write_head(const ShogiPosition *position, YomiMove move, const char *same,
                         char text[JAPANESE_MOVE_TEXT]) {
    const uint32_t to = shogi_to(move);
    const uint32_t type = shogi_type(shogi_mover(position, move));
    const bool recaptures = position->last_move < SHOGI_WIN && shogi_to(position->last_move) == to;
    return (size_t)snprintf(text, JAPANESE_MOVE_TEXT, "%s%s%s",
                            recaptures ? same : wide_digits[to / 9 + 1],
                            recaptures ? "" : kanji_numbers[to % 9 + 1],
                            long_names[type] ? long_names[type] : kanji_pieces[type]);
}

void japanese_kif_move(const ShogiPosition *position, YomiMove move,
                       char text[JAPANESE_MOVE_TEXT]) {
    const size_t head = write_head(position, move, "同　", text);
    if (shogi_is_drop(move)) {
        snprintf(text + head, JAPANESE_MOVE_TEXT - head, "打");
    } else {
        snprintf(text + head, JAPANESE_MOVE_TEXT - head, "%s(%u%u)",
                 shogi_promotion(move) ? "成" : "", shogi_from(move) / 9 + 1,
                 shogi_from(move) % 9 + 1);
    }
}

/* The Japan Shogi Association's order of preference: nothing, the motion, the flank, both. */
static Description describe(const Shogi *shogi, const ShogiPosition *position, YomiMove move) {
    const uint32_t from = shogi_from(move);
    const uint32_t type = shogi_type(position->board[from]);
    const Motion motion = motion_of(position->side, from, shogi_to(move));
    const bool may_say_straight = type < SHOGI_HORSE;
    const struct {
        Flank flank;
        Motion motion;
    } choices[] = {
        {FLANK_ANY, MOTION_ANY},
        {FLANK_ANY, motion},
        {may_say_straight ? FLANK_STRAIGHT : FLANK_ANY, MOTION_ANY},
        {FLANK_RIGHT, MOTION_ANY},
        {FLANK_LEFT, MOTION_ANY},
        {FLANK_RIGHT, motion},
        {FLANK_LEFT, motion},
    };
    Description description = {.to = shogi_to(move), .type = type};
    for (uint32_t i = 0; i < YOMI_COUNT(choices); i++) {
        description.flank = choices[i].flank;
        description.motion = choices[i].motion;
        if (origins(shogi, position, description) == shogi->tables.bit[from]) {
            break;
        }
    }
    return description;
}

void japanese_ki2_move(const Shogi *shogi, const ShogiPosition *position, YomiMove move,
                       char text[JAPANESE_MOVE_TEXT]) {
    char tail[JAPANESE_MOVE_TEXT / 2];
    const uint32_t type = shogi_type(shogi_mover(position, move));
    if (shogi_is_drop(move)) {
        const Description rival = {.to = shogi_to(move), .type = type};
        snprintf(tail, sizeof tail, "%s", origins(shogi, position, rival) ? "打" : "");
    } else {
        const Description description = describe(shogi, position, move);
        const bool may_promote = !rules_impossibility(shogi, position, move | SHOGI_PROMOTES);
        snprintf(tail, sizeof tail, "%s%s%s", flank_words[description.flank],
                 motion_words[description.motion],
                 shogi_promotion(move) ? "成"
                 : may_promote         ? "不成"
                                       : "");
    }
    const size_t head =
        write_head(position, move, tail[0] || long_names[type] ? "同" : "同　", text);
    snprintf(text + head, JAPANESE_MOVE_TEXT - head, "%s", tail);
}
