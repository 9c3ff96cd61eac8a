/* The rules, against known counts and a referee that works on a plain grid. */
#include "support.h"

#include <yomi/ext/move_codes.h>
#include <yomi/ext/policy_playout.h>

#define REQUIRED(Type, instance, id) ((const Type *)(instance)->extension((instance), (id)))

enum { GRID = 160, MARGIN = 50, MOST_MOVES = 192, LONGEST = 705 };

static const char *const rules[] = {"5T", "5D"};
static const char marks[] = "-|\\/";
static const int32_t steps[4][2] = {{1, 0}, {0, 1}, {1, 1}, {1, -1}};

static const YomiGame *morpion(const char *rule) {
    return yomi_stack_game(test_stack("[game]\nplugin = morpion\nrule = %s\n", rule));
}

typedef struct Referee {
    bool disjoint;
    bool dots[GRID][GRID];
    bool used[GRID][GRID][4]; /* 5T: the segment that leaves the point; 5D: the point itself */
    int32_t low, high;        /* no dot has a coordinate outside */
} Referee;

static void referee_start(Referee *referee, bool disjoint) {
    *referee = (Referee){.disjoint = disjoint, .low = MARGIN + 25, .high = MARGIN + 34};
    for (int32_t along = 0; along < 10; along++) {
        const bool middle = along >= 3 && along <= 6;
        for (int32_t across = 0; across < 10; across++) {
            if ((middle && across % 9 == 0) ||
                ((along <= 3 || along >= 6) && (across == 3 || across == 6))) {
                referee->dots[referee->low + along][referee->low + across] = true;
                referee->dots[referee->low + across][referee->low + along] = true;
            }
        }
    }
}

/* The index of the line's one missing dot, or -1 if the line cannot be drawn. */
static int32_t referee_hole(const Referee *referee, int32_t x, int32_t y, int32_t direction) {
    int32_t hole = -1;
    for (int32_t i = 0; i < 5; i++, x += steps[direction][0], y += steps[direction][1]) {
        if ((referee->used[x][y][direction] && (i < 4 || referee->disjoint)) ||
            (!referee->dots[x][y] && hole >= 0)) {
            return -1;
        }
        hole = referee->dots[x][y] ? hole : i;
    }
    return hole;
}

static uint32_t referee_count(const Referee *referee) {
    uint32_t count = 0;
    for (int32_t x = referee->low - 1; x <= referee->high + 1; x++) {
        for (int32_t y = referee->low - 1; y <= referee->high + 1; y++) {
            for (int32_t direction = 0; direction < 4; direction++) {
                count += referee_hole(referee, x, y, direction) >= 0;
            }
        }
    }
    return count;
}

/* Checks a move's text, and perhaps plays it. */
static void referee_take(Referee *referee, const char *text, bool play) {
    char *end;
    int32_t x = MARGIN + (int32_t)strtol(text + 1, &end, 10);
    int32_t y = MARGIN + (int32_t)strtol(end + 1, &end, 10);
    const int32_t direction = (int32_t)(strchr(marks, end[1]) - marks);
    const int32_t hole = 2 - (int32_t)strtol(end + 2, NULL, 10);
    x -= hole * steps[direction][0];
    y -= hole * steps[direction][1];
    if (referee_hole(referee, x, y, direction) != hole) {
        cr_assert_fail("%s is illegal", text);
    }
    for (int32_t i = 0; play && i < 5; i++, x += steps[direction][0], y += steps[direction][1]) {
        referee->dots[x][y] = true;
        referee->used[x][y][direction] |= i < 4 || referee->disjoint;
        referee->low = (int32_t)fmin(referee->low, fmin(x, y));
        referee->high = (int32_t)fmax(referee->high, fmax(x, y));
    }
}

/* Follows `line`, or random moves without one. */
static void compare_game(const YomiGame *game, bool disjoint, const YomiMove *line, uint64_t seed) {
    static Referee referee;
    referee_start(&referee, disjoint);
    YomiState *state = test_state(game, NULL);
    YomiRandom random = yomi_random(seed);
    for (uint32_t ply = 0;; ply++) {
        YomiMove moves[MOST_MOVES];
        char text[YOMI_MOVE_TEXT];
        const uint32_t count = game->legal_moves(game, state, moves);
        cr_assert_eq(count, referee_count(&referee));
        if (count == 0) {
            cr_assert_eq(game->score(game, state), (YomiValue)ply);
            return;
        }
        for (uint32_t i = 0; i < count; i++) {
            game->format_move(game, state, moves[i], text);
            referee_take(&referee, text, false);
        }
        const YomiMove move = line ? line[ply] : moves[yomi_random_below(&random, count)];
        game->format_move(game, state, move, text);
        referee_take(&referee, text, true);
        game->play(game, state, move, state);
    }
}

Test(morpion, perft) {
    static const uint64_t counts[2][4] = {{28, 748, 18992, 456520}, {28, 740, 18416, 430488}};
    for (uint32_t rule = 0; rule < 2; rule++) {
        const YomiGame *game = morpion(rules[rule]);
        for (uint32_t depth = 1; depth <= 4; depth++) {
            cr_assert_eq(test_perft(game, test_state(game, NULL), depth), counts[rule][depth - 1]);
        }
    }
}

Test(morpion, the_move_list_is_the_referees) {
    for (uint32_t rule = 0; rule < 2; rule++) {
        const YomiGame *game = morpion(rules[rule]);
        for (uint64_t seed = 0; seed < 15; seed++) {
            compare_game(game, rule == 1, NULL, seed);
        }
    }
}

Test(morpion, the_kept_games_satisfy_the_referee) {
    static const struct {
        const char *rule, *file;
        uint32_t moves;
    } kept[] = {{"5T", "docs/morpion/5T-best.txt", 172}, {"5D", "docs/morpion/5D-best.txt", 82}};
    for (uint32_t i = 0; i < YOMI_COUNT(kept); i++) {
        const YomiGame *game = morpion(kept[i].rule);
        const YomiRecord *record = test_records(game, test_source_path(kept[i].file)).games;
        cr_assert_eq(record->length, kept[i].moves);
        compare_game(game, kept[i].rule[1] == 'D', record->moves, 0);
    }
}

/* The figures are a brute-force program's, with standard errors of 0.5 and 0.35. */
Test(morpion, random_games_have_the_known_mean) {
    static const double means[] = {53.8, 43.0};
    enum { GAMES = 20000 };
    for (uint32_t rule = 0; rule < 2; rule++) {
        const YomiGame *game = morpion(rules[rule]);
        const YomiPlayout *playout = REQUIRED(YomiPlayout, game, YOMI_PLAYOUT);
        YomiState *state = test_state(game, NULL);
        YomiRandom random = yomi_random(1);
        double sum = 0;
        for (uint32_t i = 0; i < GAMES; i++) {
            game->start(game, state);
            sum += playout->play_out(game, state, &random, NULL);
        }
        cr_assert_float_eq(sum / GAMES, means[rule], 0.7);
    }
}

Test(morpion, a_later_move_that_is_legal_now_may_come_first) {
    for (uint32_t rule = 0; rule < 2; rule++) {
        const YomiGame *game = morpion(rules[rule]);
        YomiState *state = test_state(game, NULL);
        YomiRandom random = yomi_random(rule);
        YomiMove line[LONGEST];
        YomiMove scratch[MOST_MOVES];
        YomiTrace trace = {line};
        REQUIRED(YomiPlayout, game, YOMI_PLAYOUT)->play_out(game, state, &random, &trace);
        game->start(game, state);
        for (uint32_t left = trace.length; left > 0; left--) { /* always the latest legal one */
            uint32_t at = left - 1;
            while (!yomi_is_legal(game, state, line[at], scratch)) {
                cr_assert_gt(at--, 0);
            }
            game->play(game, state, line[at], state);
            memmove(line + at, line + at + 1, (left - at - 1) * sizeof(YomiMove));
        }
        cr_assert(game->is_over(game, state));
    }
}

Test(morpion, only_positions_that_a_game_reaches_are_read) {
    const YomiGame *game = morpion("5T");
    YomiState *state = test_state(game, NULL);
    test_play(game, state, "(29,28)--2 (30,28)-+1");
    const char *touching = test_position_text(game, state);
    cr_assert_str_eq(touching, "(25,25) ...0000.../...0..0.../...0..0.../1000100000/0........0/"
                               "0........0/0000..0000/...0..0.../...0..0.../...0000...");
    cr_assert_eq(game->hash(game, test_state(game, touching)), game->hash(game, state));
    YomiError error;
    cr_assert_not(game->parse_position(game, "(25,25) 00000/00000", state, &error));
    const YomiGame *disjoint = morpion("5D");
    cr_assert_not(disjoint->parse_position(disjoint, touching, state, &error));
    test_assert_contains(error.message, "no game of rule 5D");
}

typedef struct Guided {
    const YomiGame *game;
    YomiState *root;
    YomiState *state;
    YomiRandom random;
    float weights[1 << 14];
    YomiMove moves[LONGEST];
    uint32_t codes[LONGEST];
    uint32_t length;
    YomiChoice choices[1 << 14];
    uint32_t choice_count;
} Guided;

static void guided_start(Guided *guided, double spread) {
    guided->game = morpion("5T");
    guided->root = test_state(guided->game, NULL);
    guided->state = test_state(guided->game, NULL);
    guided->random = yomi_random(7);
    for (uint32_t i = 0; i < YOMI_COUNT(guided->weights); i++) {
        guided->weights[i] = (float)exp(spread * (yomi_random_unit(&guided->random) - 0.5));
    }
}

static void guided_play(Guided *guided) {
    const YomiGame *game = guided->game;
    YomiTrace trace = {guided->moves, guided->codes};
    yomi_state_copy(game, guided->root, guided->state);
    REQUIRED(YomiPolicyPlayout, game, YOMI_POLICY_PLAYOUT)
        ->play_out(game, guided->state, guided->weights, &guided->random, &trace, guided->choices,
                   &guided->choice_count);
    guided->length = trace.length;
    yomi_state_copy(game, guided->root, guided->state);
}

static uint32_t legal_codes(const Guided *guided, uint32_t codes[MOST_MOVES]) {
    const YomiGame *game = guided->game;
    YomiMove moves[MOST_MOVES];
    const uint32_t count = game->legal_moves(game, guided->state, moves);
    REQUIRED(YomiMoveCodes, game, YOMI_MOVE_CODES)
        ->encode(game, guided->state, moves, count, codes);
    return count;
}

/* If moves are drawn by weight, the chance that the draw fell on a lighter move than the one
 * played, plus a random part of its own, is uniform. */
Test(morpion, policy_playouts_draw_by_weight_at_every_step) {
    static Guided guided;
    guided_start(&guided, 6);
    double bins[10] = {0};
    double draws = 0;
    for (uint32_t i = 0; i < 1500; i++) {
        guided_play(&guided);
        for (uint32_t step = 0; step < guided.length; step++, draws++) {
            uint32_t codes[MOST_MOVES];
            const float own = guided.weights[guided.codes[step]];
            double below = own * yomi_random_unit(&guided.random);
            double total = 0;
            for (uint32_t count = legal_codes(&guided, codes); count-- > 0;) {
                total += guided.weights[codes[count]];
                below += guided.weights[codes[count]] < own ? guided.weights[codes[count]] : 0;
            }
            bins[(uint32_t)(10 * below / total)]++;
            guided.game->play(guided.game, guided.state, guided.moves[step], guided.state);
        }
    }
    double chi_square = 0;
    for (uint32_t i = 0; i < 10; i++) {
        chi_square += pow(bins[i] - draws / 10, 2) / (draws / 10);
    }
    cr_assert_lt(chi_square, 28, "%g", chi_square); /* p = 0.001 */
}

Test(morpion, policy_playouts_list_every_choice_with_and_without_avx2) {
    /* Leads to 35 legal moves, which outgrow the playout's first block of slots. */
    const char *wide = "(31,29)|-2 (27,27)/0 (29,31)--2 (30,30)/0 (30,28)-2 (29,29)\\0 (28,30)/1 "
                       "(27,25)-2 (29,27)\\0 (25,27)|2 (27,29)\\0 (30,26)/-1 (29,28)--2 (29,26)|1 "
                       "(30,27)--1";
    static Guided fast;
    static Guided portable;
    guided_start(&fast, 50);
    setenv("YOMI_PORTABLE", "1", 1);
    guided_start(&portable, 50);
    uint32_t widest = 0;
    for (uint32_t i = 0; i < 300; i++) {
        if (i == 150) {
            test_play(fast.game, fast.root, wide);
            test_play(portable.game, portable.root, wide);
        }
        guided_play(&fast);
        guided_play(&portable);
        cr_assert(fast.length == portable.length && fast.choice_count == portable.choice_count);
        cr_assert_arr_eq(fast.moves, portable.moves, fast.length * sizeof(YomiMove));
        cr_assert_arr_eq(fast.choices, portable.choices, fast.choice_count * sizeof(YomiChoice));
        for (uint32_t step = 0; step <= fast.length; step++) {
            uint32_t codes[MOST_MOVES];
            uint64_t balance = 0;
            const uint32_t count = legal_codes(&fast, codes);
            widest = count > widest ? count : widest;
            for (uint32_t c = 0; c < count; c++) {
                balance += yomi_mix(codes[c] + 1);
            }
            for (uint32_t c = 0; c < fast.choice_count; c++) {
                const YomiChoice choice = fast.choices[c];
                balance -=
                    choice.from <= step && step < choice.until ? yomi_mix(choice.code + 1) : 0;
            }
            if (balance != 0) {
                cr_assert_fail("game %u, step %u", i, step);
            }
            if (step < fast.length) {
                fast.game->play(fast.game, fast.state, fast.moves[step], fast.state);
            }
        }
    }
    cr_assert_gt(widest, 32, "%u", widest);
}
