/* Finds the best of some players by short matches.
 *
 * The first player is the champion, and each other one challenges the champion once. In the end the
 * champion may play a baseline. The matches share the time that is left evenly. */
#include "games/arena.h"
#include "learn/course.h"

#include <yomi/util/chance.h>
#include <yomi/yomi.h>

enum { MOST_GAMES = 1000, OPENING_MOVES = 3 };

#define SHORTEST_MOVE 0.0003 /* seconds */
#define LONGEST_MOVE 0.05

typedef struct Bout {
    GameSeries series;
    Course *course;
    const Node *nodes[2];
    Trial trial;
    uint64_t seed;
    uint64_t handed_out;
    double deadline;
    YomiRecordBuilder opening;
    bool is_decisive; /* it may end once the winner is clear */
} Bout;

/* Players without randomness would repeat their games. Dice vary the games of themselves. */
static void draw_opening(YomiRecordBuilder *builder, uint64_t seed) {
    const YomiGame *game = builder->game;
    YomiRandom random = yomi_random(seed);
    YomiError ignored;
    const uint32_t length =
        yomi_rules(game).chance ? 0 : OPENING_MOVES + yomi_random_below(&random, 2);
    yomi_builder_start(builder, NULL);
    for (uint32_t i = 0; i < length && !game->is_over(game, builder->state); i++) {
        const uint32_t count = game->legal_moves(game, builder->state, builder->scratch);
        yomi_builder_play(builder, builder->scratch[yomi_random_below(&random, count)], &ignored);
    }
    if (game->is_over(game, builder->state)) {
        yomi_builder_start(builder, NULL);
    }
}

/* The first player takes each seat in turn, and the second all the others. */
static bool next_game(GameSeries *series, Pairing *pairing) {
    Bout *bout = (Bout *)series;
    const uint32_t seats = bout->trial.score.seats;
    if (bout->handed_out == MOST_GAMES) {
        return false;
    }
    const uint64_t index = bout->handed_out++;
    const uint64_t round = yomi_derive_seed(bout->seed, index / seats);
    draw_opening(&bout->opening, round);
    *pairing = (Pairing){.index = index,
                         .opening = &bout->opening.record,
                         .seed = yomi_derive_seed(~bout->seed, index),
                         .dice = round + 1};
    for (uint32_t seat = 0; seat < seats; seat++) {
        pairing->players[seat] = (seat + seats - (uint32_t)(index % seats)) % seats;
        pairing->nodes[seat] = bout->nodes[pairing->players[seat] > 0];
    }
    return true;
}

static bool take_game(GameSeries *series, const PlayedGame *game, YomiError *error) {
    (void)error;
    Bout *bout = (Bout *)series;
    Trial *trial = &bout->trial;
    Watcher *watcher = bout->course->runner->watcher;
    match_score_add(&trial->score, played_half_points(game, (uint32_t)(game->index % game->seats)),
                    false);
    if (played_is_forfeit(game)) {
        watcher_warn(watcher, "%s forfeited a game: %s", trial->names[played_loser(game) > 0],
                     game->cause);
    }
    const Estimate share = match_share(&trial->score);
    watcher_progress(watcher, "%s against %s: %.0f%% of %llu games", trial->names[0],
                     trial->names[1], 100 * share.value, (unsigned long long)trial->score.games);
    series->has_enough = bout->is_decisive && trial->score.games % game->seats == 0 &&
                         (share.low > 0.55 || share.high < 0.45);
    return true;
}

static bool watch_clock(GameSeries *series, YomiError *error) {
    (void)error;
    series->has_enough = series->has_enough || yomi_now() > ((Bout *)series)->deadline;
    return true;
}

static bool play_all(Course *course, Knockout *knockout, YomiStack *stack, Arena *arena,
                     YomiError *error) {
    const NodeList players = node_setting(stack_job(stack, SECTION_LEAGUE), "players")->children;
    const Node *baseline =
        knockout->has_baseline ? stack_find(stack, SECTION_PLAYER, "baseline", error) : NULL;
    const uint32_t bouts = knockout->count - 1 + knockout->has_baseline;
    bool sound = baseline || !knockout->has_baseline;
    for (uint32_t i = 1; sound && i <= bouts; i++) {
        const bool is_baseline = i == knockout->count;
        const double left = knockout->deadline - yomi_now();
        Bout bout = {
            .series = {next_game, take_game, watch_clock},
            .course = course,
            .nodes = {players.items[knockout->winner], is_baseline ? baseline : players.items[i]},
            .trial = {{knockout->names[knockout->winner],
                       is_baseline ? "baseline" : knockout->names[i]},
                      knockout->move_seconds,
                      {.seats = stack->game->players}},
            .seed = yomi_derive_seed(stack->seed, i),
            .deadline = yomi_now() + left / (bouts + 1 - i),
            .is_decisive = !is_baseline};
        sound = yomi_builder_init(&bout.opening, stack->game, error) &&
                (left <= 0 || arena_play(arena, &bout.series, error));
        yomi_builder_destroy(&bout.opening);
        if (bout.trial.score.games == 0) {
            continue;
        }
        REGION_PUSH(&course->region, Trial, knockout->trials.items, knockout->trials.count,
                    bout.trial);
        /* The usual winner comes first, so a challenger must lead by more than luck. */
        const Estimate share = match_share(&bout.trial.score);
        if (!is_baseline && share.value + (share.high - share.value) / 3 < 0.5) {
            knockout->winner = i;
        }
    }
    return sound;
}

void knockout_pace(const Course *course, Knockout *knockout, uint32_t games) {
    const double each =
        (knockout->deadline - yomi_now()) / fmax(knockout->count - 1 + knockout->has_baseline, 1);
    const double moves = games * fmax(course->game_length, 1) / runner_workers(course->runner, 1);
    knockout->move_seconds =
        round(1e4 * fmin(fmax(each / moves, SHORTEST_MOVE), LONGEST_MOVE)) / 1e4;
}

bool knockout_run(Course *course, Knockout *knockout, TextList overrides, YomiError *error) {
    YomiStack *stack = course_open(course, overrides, error);
    if (!stack) {
        return false;
    }
    Arena arena = {0};
    const bool played =
        arena_open(&arena, stack, NULL, terms_read(stack_job(stack, SECTION_LEAGUE)),
                   course->runner, error) &&
        play_all(course, knockout, stack, &arena, error);
    arena_close(&arena);
    yomi_stack_close(stack);
    return played;
}
