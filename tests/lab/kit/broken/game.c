/* Connect Four with one fault, in the core or in an extension. */
#include "fault.h"

#include <signal.h>
#include <unistd.h>
#include <yomi/ext/board.h>
#include <yomi/ext/declaration.h>
#include <yomi/ext/draft/board_steps.h>
#include <yomi/ext/draft/ownership.h>
#include <yomi/ext/draft/rebuilding.h>
#include <yomi/ext/drawing.h>
#include <yomi/ext/fields.h>
#include <yomi/ext/hands.h>
#include <yomi/ext/likeness.h>
#include <yomi/ext/move_codes.h>
#include <yomi/ext/null_move.h>
#include <yomi/ext/pass.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/policy_playout.h>
#include <yomi/ext/progress.h>
#include <yomi/ext/records.h>
#include <yomi/ext/shortcuts.h>
#include <yomi/ext/symmetries.h>
#include <yomi/ext/tactics.h>
#include <yomi/ext/undo.h>

#define yomi_plugin sound_plugin
#include "connect4/connect4.c" /* NOLINT(bugprone-suspicious-include) */
#undef yomi_plugin

typedef struct Broken {
    YomiGame base;
    const char *fault;
} Broken;

#define FAULT(name) HAS((const Broken *)game, name)

static uint64_t global_variant;

/* The faults that need a position to show wait for a full first column. */
static bool is_triggered(const YomiState *state) {
    return ((state->discs[0] | state->discs[1]) & cell(0, ROWS - 1)) != 0;
}

static void broken_start(const YomiGame *game, YomiState *state) {
    const uint32_t old = state->played;
    start(game, state);
    state->played = FAULT("unset") ? old % 2 : 0;
}

static uint32_t broken_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    uint32_t count = legal_moves(game, state, moves);
    if (count > 0 && is_triggered(state)) {
        if (FAULT("twice")) {
            moves[count++] = moves[0];
        } else if (FAULT("stuck")) {
            count = 0;
        } else if (FAULT("crash")) {
            raise(SIGABRT);
        } else if (FAULT("exit")) {
            _exit(0);
        } else if (FAULT("hang")) {
            hang();
        }
    }
    return count;
}

static void broken_play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    play(game, from, move, to);
    if (FAULT("overrun")) {
        to[1].won = 0;
    } else if (FAULT("in-place")) {
        to->won = to->won && from->played != to->played;
    }
}

static uint32_t broken_player(const YomiGame *game, const YomiState *state) {
    return FAULT("turn") && is_triggered(state) ? 0 : player(game, state);
}

static uint32_t only_player(const YomiGame *game, const YomiState *state) {
    (void)game, (void)state;
    return 0;
}

static YomiValue broken_score(const YomiGame *game, const YomiState *state) {
    return score(game, state) * (FAULT("score") ? 2.0F : FAULT("margin") ? 0.5F : 1.0F);
}

static uint64_t broken_hash(const YomiGame *game, const YomiState *state) {
    return FAULT("half-hash")     ? yomi_mix(state->discs[0])
           : FAULT("short-hash")  ? (uint32_t)hash(game, state)
           : FAULT("address")     ? hash(game, state) ^ (uintptr_t)state
           : FAULT("process")     ? hash(game, state) ^ (uint64_t)getpid()
           : FAULT("global")      ? hash(game, state) ^ global_variant
           : FAULT("main-thread") ? hash(game, state) ^ (gettid() == getpid())
                                  : hash(game, state);
}

static void broken_format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                               char text[YOMI_MOVE_TEXT]) {
    format_move(game, state, FAULT("ambiguous") ? move / 2 : move, text);
    if (FAULT("space")) {
        snprintf(text, YOMI_MOVE_TEXT, "column %u", move);
    }
}

static bool parse_any_column(const YomiGame *game, const YomiState *state, const char *text,
                             YomiMove *move, YomiError *error) {
    (void)game, (void)state;
    *move = (YomiMove)(text[0] - '1');
    return *move < COLUMNS || yomi_fail(error, "not a column");
}

static bool broken_parse(const YomiGame *game, const char *text, YomiState *state,
                         YomiError *error) {
    YomiError unsaid;
    const bool read = parse_position(game, text, state, FAULT("silent") ? &unsaid : error);
    state->discs[1] = FAULT("position") ? 0 : state->discs[1];
    return read;
}

static void forget_disc(const YomiGame *game, YomiState *state, YomiMove move) {
    (void)game, (void)move;
    state->played--;
}

static void keep_turn(const YomiGame *game, const YomiState *from, YomiState *to) {
    (void)game;
    *to = *from;
}

static void encode_columns(const YomiGame *game, const YomiState *state, const YomiMove *moves,
                           uint32_t count, uint32_t *codes) {
    (void)game, (void)state;
    memcpy(codes, moves, count * sizeof *codes);
}

static float percent(const YomiGame *game, const YomiState *state) {
    return 100.0F * (float)state->played / (float)game->max_length;
}

static void keep_state(const YomiGame *game, uint32_t symmetry, const YomiState *from,
                       YomiState *to) {
    (void)symmetry;
    keep_turn(game, from, to);
}

static YomiMove mirror_move(const YomiGame *game, uint32_t symmetry, YomiMove move) {
    (void)game;
    return symmetry ? COLUMNS - 1 - move : move;
}

static bool says_no(const YomiGame *game, const YomiState *state, YomiMove move) {
    (void)game, (void)state, (void)move;
    return false;
}

static YomiValue no_gain(const YomiGame *game, const YomiState *state, YomiMove move) {
    return says_no(game, state, move);
}

static YomiValue score_for_loser(const YomiGame *game, YomiState *state, YomiRandom *random,
                                 YomiTrace *trace) {
    YomiMove moves[COLUMNS];
    for (uint32_t count; (count = legal_moves(game, state, moves)) > 0;) {
        const YomiMove move = moves[yomi_random_below(random, count)];
        play(game, state, move, state);
        if (trace) {
            trace->moves[trace->length++] = move;
        }
    }
    return score(game, state);
}

static void read_too_much(const YomiGame *game, const YomiState *state, int8_t *cells) {
    (void)game, (void)state;
    memset(cells, 0, CELLS + 1);
}

static void draw_text(const YomiGame *game, const YomiState *state, FILE *out) {
    fprintf(out, "%u to move\n", player(game, state));
}

static void draw_unclosed(const YomiGame *game, const YomiState *first, const YomiMove *moves,
                          uint32_t count, FILE *out) {
    (void)game, (void)first, (void)moves, (void)count;
    fputs("<svg viewBox=\"0 0 7 6\">", out);
}

static bool write_length(const YomiGame *game, const YomiRecord *record, FILE *out,
                         YomiError *error) {
    (void)game, (void)error;
    return fprintf(out, "%u\n", record->length) > 0;
}

static bool read_no_moves(const YomiGame *game, const char *data, size_t length,
                          YomiRecordSink *sink, YomiError *error) {
    (void)data, (void)length;
    YomiState opening;
    start(game, &opening);
    return sink->take(sink, &(YomiRecord){.size = sizeof(YomiRecord), .start = &opening}, error);
}

static YomiHand full_hand(const YomiGame *game, const YomiState *state, uint32_t side) {
    (void)game, (void)state, (void)side;
    return 200;
}

static uint64_t one_signature(const YomiGame *game, const YomiMove *moves, uint32_t length) {
    (void)game, (void)moves, (void)length;
    return 1;
}

static YomiValue length_score(const YomiGame *game, const YomiState *state) {
    return (YomiValue)state->played / (YomiValue)game->max_length;
}

static YomiValue ignore_weights(const YomiGame *game, YomiState *state, const float *weights,
                                YomiRandom *random, YomiTrace *trace, YomiChoice *choices,
                                uint32_t *choice_count) {
    (void)weights, (void)choices;
    *choice_count = 0;
    return score_for_loser(game, state, random, trace);
}

static YomiValue ignore_wishes(const YomiGame *game, const YomiState *state,
                               const YomiWishes *wishes, YomiRandom *random, YomiTrace *trace) {
    (void)wishes;
    YomiState copy = *state;
    return score_for_loser(game, &copy, random, trace);
}

/* Offers the extension whose id is the fault, in a version that is wrong. */
static const YomiExtension *extension(const YomiGame *game, const char *id) {
    static const YomiUndo undo = {{sizeof undo}, forget_disc};
    static const YomiNullMoves null_moves = {{sizeof null_moves}, keep_turn};
    static const YomiPass pass = {{sizeof pass}, 3, true};
    static const YomiDeclaration declaration = {{sizeof declaration}, 6};
    static const YomiFixedBoard board = {{sizeof board}, 26};
    static const YomiMoveCodes codes = {{sizeof codes}, COLUMNS, encode_columns};
    static const YomiProgress progress = {{sizeof progress}, percent};
    static const YomiSymmetries symmetries = {{sizeof symmetries}, 2, keep_state, mirror_move};
    static const YomiTactics tactics = {{sizeof tactics}, is_over, says_no, legal_moves,
                                        legal_moves,      no_gain, no_gain};
    static const YomiShortcuts shortcuts = {{sizeof shortcuts}, says_no};
    static const YomiPlayout playout = {{sizeof playout}, score_for_loser};
    static const YomiField field = {"board", YOMI_FIELD_ARRAY, CELLS, "cells", NULL, read_too_much};
    static const YomiFields fields = {{sizeof fields}, 1, &field};
    static const YomiDrawing drawing = {{sizeof drawing}, draw_text, draw_unclosed};
    static const YomiFormat format = {
        sizeof format, 0, "lengths", "len", .read = read_no_moves, .write = write_length};
    static const YomiFormat *const formats[] = {&format};
    static const YomiRecords records = {{sizeof records}, 1, formats};
    static const YomiHands hands = {{sizeof hands}, full_hand};
    static const YomiLikeness likeness = {{sizeof likeness}, one_signature};
    static const YomiPolicyPlayout policy = {{sizeof policy}, ignore_weights};
    static const YomiRebuilding rebuilding = {{sizeof rebuilding}, ignore_wishes};
    static const YomiOffer offers[] = {
        {YOMI_REBUILDING, &rebuilding.base},
        {YOMI_HANDS, &hands.base},
        {YOMI_LIKENESS, &likeness.base},
        {YOMI_POLICY_PLAYOUT, &policy.base},
        {YOMI_UNDO, &undo.base},
        {YOMI_NULL_MOVES, &null_moves.base},
        {YOMI_PASS, &pass.base},
        {YOMI_DECLARATION, &declaration.base},
        {YOMI_FIXED_BOARD, &board.base},
        {YOMI_BOARD, &board.base},         /* too short a table */
        {YOMI_OWNERSHIP, &tactics.base},   /* without a board */
        {YOMI_BOARD_STEPS, &tactics.base}, /* likewise */
        {YOMI_MOVE_CODES, &codes.base},
        {YOMI_PROGRESS, &progress.base},
        {YOMI_SYMMETRIES, &symmetries.base},
        {YOMI_TACTICS, &tactics.base},
        {YOMI_PLAYOUT, &playout.base},
        {YOMI_FIELDS, &fields.base},
        {YOMI_SHORTCUTS, &shortcuts.base},
        {YOMI_DRAWING, &drawing.base},
        {YOMI_RECORDS, &records.base},
    };
    if (FAULT("any-id")) {
        return &undo.base;
    }
    const bool needed =
        (FAULT(YOMI_POLICY_PLAYOUT) || FAULT(YOMI_REBUILDING)) && strcmp(id, YOMI_MOVE_CODES) == 0;
    return FAULT(id) || needed ? yomi_find_offer(offers, YOMI_COUNT(offers), id) : NULL;
}

static void destroy(const YomiGame *game) {
    if (!FAULT("leak")) {
        free((Broken *)game);
    }
}

static const YomiGame *create_broken(const YomiSetup *setup, YomiError *error) {
    Broken *broken = YOMI_NEW(Broken, 1);
    YomiGame *game = &broken->base;
    *broken = (Broken){*create(setup, error), yomi_option_text(setup, "fault")};
    global_variant = (uint64_t)yomi_option_int(setup, "variant");
    game->destroy = destroy;
    game->extension = extension;
    game->start = broken_start;
    game->player = broken_player;
    game->legal_moves = broken_moves;
    game->play = broken_play;
    game->score = broken_score;
    game->hash = broken_hash;
    game->format_move = broken_format_move;
    game->parse_move = FAULT("illegal") ? parse_any_column : NULL;
    game->parse_position = broken_parse;
    game->max_moves -= FAULT("max-moves");
    game->max_length = FAULT("max-length") ? 20 : CELLS;
    if (FAULT("commutes") || FAULT(YOMI_LIKENESS) || FAULT(YOMI_POLICY_PLAYOUT) ||
        FAULT(YOMI_REBUILDING)) {
        game->players = 1;
        game->flags = FAULT("commutes") ? YOMI_GAME_COMMUTES : 0;
        game->score = length_score;
        game->player = only_player;
    }
    if (FAULT("create")) {
        raise(SIGABRT);
    }
    return game;
}

const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = "broken-game",
                                .version = "1",     .summary = "Connect Four with a fault",
                                .options = options, .create_game = create_broken};
