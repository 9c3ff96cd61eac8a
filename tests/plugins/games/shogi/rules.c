/* Shogi's rules: published counts, each foul and ending, and the extensions against brute force. */
#include "fixture.h"

#include <yomi/ext/fields.h>
#include <yomi/ext/hands.h>
#include <yomi/ext/progress.h>
#include <yomi/ext/tactics.h>
#include <yomi/util/path.h>
#include <yomi/views/shogi.h>

enum { ROOM = 1024 };

static YomiMove move_of(const YomiGame *game, const YomiState *state, const char *text) {
    YomiMove move = YOMI_NO_MOVE;
    YomiError error;
    cr_assert(yomi_parse_move(game, state, text, &move, &error), "%s", error.message);
    return move;
}

static bool is_listed(const YomiGame *game, const YomiState *state, const char *text) {
    YomiMove moves[ROOM];
    const uint32_t count = game->legal_moves(game, state, moves);
    bool found = false;
    for (uint32_t i = 0; i < count; i++) {
        char spelled[YOMI_MOVE_TEXT];
        game->format_move(game, state, moves[i], spelled);
        found |= strcmp(spelled, text) == 0;
    }
    return found;
}

/* `cause` is NULL for a legal move. */
static void check_move(const YomiGame *game, const char *position, const char *text,
                       const char *cause) {
    const YomiState *state = test_state(game, position);
    YomiMove move = YOMI_NO_MOVE;
    YomiError error;
    cr_assert_eq(is_listed(game, state, text), !cause, "%s in %s", text, position);
    cr_assert_eq(yomi_parse_move(game, state, text, &move, &error), !cause, "%s", text);
    if (cause) {
        test_assert_contains(error.message, cause);
    }
}

static void check_score(const YomiGame *game, const char *position, YomiValue sign) {
    const YomiState *state = test_state(game, position);
    YomiMove moves[ROOM];
    cr_assert(game->is_over(game, state), "%s", position);
    cr_assert_eq(game->legal_moves(game, state, moves), 0);
    cr_assert_eq(game->score(game, state), sign * game->max_score, "%s", position);
}

Test(shogi, perft_agrees_with_yaneuraou) {
    const YomiGame *game = shogi_with("");
    cr_assert_eq(test_perft(game, test_state(game, NULL), 4), 719731);
    cr_assert_eq(test_perft(game, test_state(game, CROWDED), 3), 4809015);
    cr_assert_eq(test_perft(game, test_state(game, DECLARABLE), 3), 5212286);
    cr_assert_eq(
        test_perft(game, test_state(game, "R8/2K1S1SSk/4B4/9/9/9/9/9/1L1L1L3 b RBGSNLP3g3n17p"), 2),
        105677);
}

Test(shogi, perft_holds_for_the_shared_rows) {
    YomiSpan rest = yomi_span(test_read(test_shared_path("perft.tsv")).data);
    const YomiGame *game = shogi_with("");
    uint32_t checked = 0;
    for (YomiSpan line; yomi_span_split(&rest, '\n', &line);) {
        YomiSpan cells[5] = {{0}};
        int64_t depth = 0;
        int64_t nodes = 0;
        for (uint32_t i = 0; i < 5; i++) {
            yomi_span_split(&line, '\t', &cells[i]);
        }
        if (yomi_span_is(cells[0], "shogi") && yomi_span_int(cells[3], &depth) &&
            yomi_span_int(cells[4], &nodes) && nodes < 10000000) {
            const char *position = test_format("%.*s", YOMI_SPAN(cells[2]));
            cr_assert_eq(test_perft(game, test_state(game, position), (uint32_t)depth),
                         (uint64_t)nodes, "%s", position);
            checked++;
        }
    }
    cr_assert_gt(checked, 20);
}

Test(shogi, fouls_are_refused_with_their_cause) {
    const YomiGame *game = shogi_with("");
    const char *open = "4k4/P8/1N7/2S6/9/9/8P/5+P3/4K4 b LNP";
    check_move(game, open, "P*1c", "two pawns");
    check_move(game, open, "P*4c", NULL);
    check_move(game, open, "P*2a", "no move left");
    check_move(game, open, "L*2a", "no move left");
    check_move(game, open, "N*2b", "no move left");
    check_move(game, open, "9b9a", "no move left");
    check_move(game, open, "8c7a", "no move left");
    check_move(game, open, "7d7c", NULL);
    check_move(game, open, "7d7c+", NULL);
    check_move(game, open, "1g1f+", "cannot promote");
    check_move(game, open, "G*5e", "not in hand");
    check_move(game, open, "P*5b", NULL);
    check_move(game, "7nk/9/7G1/9/9/9/9/9/4K4 b P", "P*1b", "pawn drop");
    check_move(game, "7nk/9/7GP/9/9/9/9/9/4K4 b -", "1c1b", NULL);
    check_move(game, "7sk/9/7G1/9/9/9/9/9/4K4 b P", "P*1b", NULL);
    check_move(game, "R6sk/9/7G1/9/9/9/9/9/4K4 b P", "P*1b", "pawn drop"); /* a pinned silver */
    check_move(game, "4k4/4r4/9/9/9/9/9/4G4/4K4 b -", "5h4h", "in check");
}

Test(shogi, a_side_without_a_move_loses) {
    const YomiGame *game = shogi_with("");
    check_score(game, "4k4/4G4/4P4/9/9/9/9/9/9 w 2r", -1);
    check_score(game, "8k/6G2/7G1/9/9/9/9/9/4K4 w -", -1);
    check_score(shogi_with("cap = 1"), "4k4/9/4P4/9/9/9/9/9/9 b G moves G*5b", -1);
}

Test(shogi, the_fourth_occurrence_draws) {
    const YomiGame *game = shogi_with("");
    YomiState *state = test_state(game, "startpos moves " KINGS_DANCE KINGS_DANCE "5i5h 5a5b 5h5i");
    cr_assert_not(game->is_over(game, state));
    check_score(game, "startpos moves " KINGS_DANCE KINGS_DANCE KINGS_DANCE, 0);
}

#define CHASE "1a2a 1e2e 2a1a 2e1e "

Test(shogi, perpetual_check_loses) {
    const YomiGame *game = shogi_with("");
    check_score(game, "8k/9/9/9/8R/9/9/9/K8 w - moves " CHASE CHASE CHASE, 1);
    check_score(game, "7k1/9/9/9/8R/9/9/9/K8 b - moves 1e2e 2a1a 2e1e " CHASE CHASE "1a2a", -1);
    /* One quiet move since the first occurrence makes it a draw. */
    check_score(game, "8k/9/9/9/8R/9/9/9/K8 w - moves 1a2a 1e3e 2a1a 3e1e " CHASE CHASE, 0);
}

Test(shogi, the_cap_draws) {
    const YomiGame *game = shogi_with("cap = 2");
    check_score(game, "startpos moves 7g7f 3c3d", 0);
    check_move(game, "startpos moves 7g7f 3c3d", "2g2f", "'cap'");
}

Test(shogi, declaration_needs_the_points_the_pieces_and_no_check) {
    const YomiGame *game = shogi_with("");
    check_move(game, "K8/PPPPPPPPP/R8/9/9/9/9/9/8k b RB4G4s", "win", NULL); /* 28 */
    check_move(game, "K8/PPPPPPPPP/R8/9/9/9/9/9/8k b RB3G4s", "win", "terms");
    check_move(game, "K8/PPPPPPPPP/9/9/9/9/9/9/8k b 2R2B4G", "win", "terms");
    check_move(game, "K7r/PPPPPPPPP/R8/9/9/9/9/9/8k b 2B4G", "win", "terms");
    check_move(game, "K8/9/9/9/9/9/8r/ppppppppp/8k w BG4S4N4L9Prb3g", "win", NULL); /* 27 */
    check_move(game, "K8/9/9/9/9/9/8r/ppppppppp/8k w B2G4S4N4L9Prb2g", "win", "terms");
    check_move(game, "K8/9/9/9/9/9/8r/ppppppppp/8k w BG4S4N4L9Pb3g", "win", NULL); /* rook odds */
    check_score(game, DECLARABLE " moves win", -1);
}

Test(shogi, handicaps_let_white_start) {
    const YomiGame *game = shogi_with("handicap = 6-piece");
    cr_assert_str_eq(test_position_text(game, test_state(game, NULL)),
                     "2sgkgs2/9/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL w - 1");
    game = shogi_with("handicap = lance");
    test_assert_contains(test_position_text(game, test_state(game, NULL)), "lnsgkgsn1/1r5b1/");
}

Test(shogi, positions_are_read_or_refused_by_cause) {
    static const char *const refused[][2] = {
        {"", "SFEN"},
        {"4k4/9/9/9/9/9/9/9 b -", "rank 9"},
        {"4k5/9/9/9/9/9/9/9/9 b -", "rank 1"},
        {"4k4/9/9/9/9/9/9/9/+G8 b -", "rank 9"},
        {"4k4/9/9/9/9/9/9/9/9 x -", "b or w"},
        {"4k4/9/9/9/9/9/9/9/9 b K", "hands"},
        {"4k4/9/9/9/9/9/9/9/9 b 19P", "18 pawns"},
        {"4k4/9/9/9/9/9/9/9/k8 b -", "king"},
        {"4k4/4P4/9/9/9/9/9/9/9 b -", "in check"},
        {"startpos moves 7g7e", "7g7e"},
    };
    const YomiGame *game = shogi_with("");
    YomiState *state = test_state(game, "sfen " CROWDED);
    cr_assert_str_eq(test_position_text(game, state), CROWDED);
    for (uint32_t i = 0; i < YOMI_COUNT(refused); i++) {
        YomiError error;
        cr_assert_not(game->parse_position(game, refused[i][0], state, &error));
        test_assert_contains(error.message, refused[i][1]);
    }
}

Test(shogi, exchanges_are_played_out) {
    static const struct {
        const char *position, *move;
        YomiValue gain, exchange;
    } cases[] = {
        {"k8/9/9/9/4p4/9/9/9/K3R4 b -", "5i5e", 200, 200},
        {"k8/9/9/4g4/4p4/9/9/9/K3R4 b -", "5i5e", 200, 200 - 2100},
        {"k8/9/9/4g4/4p4/9/9/4L4/K3R4 b -", "5h5e", 200, 200}, /* the rook behind deters the gold */
        {"k8/9/9/4P4/9/9/9/9/K8 b -", "5d5c+", 450, 450},
        {"4k4/9/9/9/9/9/9/9/K8 b G", "G*5b", 0, -1200},
        {"4k4/9/4P4/9/9/9/9/9/K8 b G", "G*5b", 0, 0},
    };
    const YomiGame *game = shogi_with("");
    const YomiTactics *tactics = YOMI_EXTENSION(YomiTactics, game, YOMI_TACTICS);
    for (uint32_t i = 0; i < YOMI_COUNT(cases); i++) {
        const YomiState *state = test_state(game, cases[i].position);
        const YomiMove move = move_of(game, state, cases[i].move);
        cr_assert_eq(tactics->gain(game, state, move), cases[i].gain, "case %u", i);
        cr_assert_eq(tactics->exchange(game, state, move), cases[i].exchange, "case %u", i);
    }
}

/* Each move, played and taken back, against what the extensions said of it. */
static void check_tactics(const YomiGame *game, YomiState *state) {
    const YomiTactics *tactics = YOMI_EXTENSION(YomiTactics, game, YOMI_TACTICS);
    const YomiUndo *undo = YOMI_EXTENSION(YomiUndo, game, YOMI_UNDO);
    const ShogiPosition *position = shogi_position(state);
    ShogiPosition before;
    memcpy(&before, position, sizeof before);
    YomiMove moves[ROOM];
    YomiMove others[ROOM];
    uint64_t checks = 0; /* a sum that stands for the set */
    uint64_t captures = 0;
    bool agree = true;
    for (uint32_t i = game->legal_moves(game, state, moves); i-- > 0;) {
        const bool gives_check = tactics->gives_check(game, state, moves[i]);
        const YomiValue gain = tactics->gain(game, state, moves[i]);
        game->play(game, state, moves[i], state);
        agree &= gives_check == tactics->in_check(game, state);
        agree &= gain == (YomiValue)abs(position->material - before.material);
        agree &= game->is_over(game, state) == (game->legal_moves(game, state, others) == 0);
        checks += gives_check ? yomi_mix(moves[i]) : 0;
        captures |=
            position->captured ? UINT64_C(1) << (yomi_mix(moves[i] % SHOGI_PROMOTES) % 64) : 0;
        undo->undo(game, state, moves[i]);
        agree &= memcmp(before.board, position->board, sizeof before.board) == 0 &&
                 memcmp(before.hands, position->hands, sizeof before.hands) == 0 &&
                 before.tension == position->tension;
    }
    for (uint32_t i = tactics->checking_moves(game, state, moves); i-- > 0;) {
        checks -= yomi_mix(moves[i]);
    }
    for (uint32_t i = before.in_check ? 0 : tactics->tactical_moves(game, state, moves); i-- > 0;) {
        agree &= tactics->gain(game, state, moves[i]) > 0 &&
                 yomi_is_legal(game, state, moves[i], others);
        captures &= ~(UINT64_C(1) << (yomi_mix(moves[i] % SHOGI_PROMOTES) % 64));
    }
    cr_assert(agree && checks == 0 && (before.in_check || captures == 0), "%s",
              test_position_text(game, state));
}

Test(shogi, tactics_undo_and_hashes_hold_in_random_games) {
    const YomiGame *game = shogi_with("");
    YomiRandom random = yomi_random(1);
    YomiState *copy = test_state(game, NULL);
    for (uint32_t round = 0; round < 12; round++) {
        YomiState *state = test_state(game, round % 2 ? CROWDED : NULL);
        for (uint32_t ply = 0; ply < 120 && !game->is_over(game, state); ply++) {
            YomiError error;
            check_tactics(game, state);
            cr_assert(game->parse_position(game, test_position_text(game, state), copy, &error));
            cr_assert_eq(game->hash(game, copy), game->hash(game, state));
            test_play_random(game, state, &random, 1);
        }
    }
}

Test(shogi, a_null_move_hides_the_history_before_it) {
    const YomiGame *game = shogi_with("");
    const YomiNullMoves *null_moves = YOMI_EXTENSION(YomiNullMoves, game, YOMI_NULL_MOVES);
    YomiState *state = test_state(game, NULL);
    const uint64_t hash = game->hash(game, state);
    for (uint32_t i = 0; i < 8; i++) {
        null_moves->play(game, state, state);
        cr_assert_eq(game->hash(game, state) == hash, i % 2 == 1);
        cr_assert_not(game->is_over(game, state));
    }
}

Test(shogi, progress_fields_and_hands_describe_the_position) {
    const YomiGame *game = shogi_with("");
    const YomiProgress *progress = YOMI_EXTENSION(YomiProgress, game, YOMI_PROGRESS);
    const YomiFields *fields = YOMI_EXTENSION(YomiFields, game, YOMI_FIELDS);
    const YomiHands *hands = YOMI_EXTENSION(YomiHands, game, YOMI_HANDS);
    cr_assert_eq(progress->progress(game, test_state(game, NULL)), 0);
    cr_assert_gt(progress->progress(game, test_state(game, CROWDED)), 0.5);
    cr_assert_eq(progress->progress(game, test_state(game, DECLARABLE)), 1);

    int8_t cells[SHOGI_SQUARES];
    fields->fields[0].read_array(game, test_state(game, CROWDED), cells);
    cr_assert(cells[0] == -SHOGI_LANCE && cells[14] == SHOGI_TOKIN && cells[79] == SHOGI_KING);
    fields->fields[1].read_array(game, test_state(game, CROWDED), cells);
    cr_assert_arr_eq(cells, ((int8_t[]){0, 0, 0, 0, 0, 1, 1, 5, 0, 1, 1, 0, 0, 1}), 14);

    const YomiState *rich = test_state(game, "4k4/9/9/9/9/9/9/9/K8 b 2G");
    const YomiState *poor = test_state(game, "4k4/9/9/9/9/9/9/9/K8 b Gg");
    cr_assert_neq(game->hash(game, rich), game->hash(game, poor));
    cr_assert_eq(hands->board_hash(game, rich), hands->board_hash(game, poor));
    cr_assert_eq(hands->hand(game, rich, 0), 2 * hands->hand(game, poor, 1));
}
