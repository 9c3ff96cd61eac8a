/* Turns a game into examples: each position's features, and the target for its value. */
#include "regression.h"

bool examples_init(Examples *examples, const YomiGame *rules) {
    *examples = (Examples){.at = calloc(rules->max_length, sizeof(Example)),
                           .targets = calloc(rules->max_length, sizeof(float)),
                           .movers = calloc(rules->max_length, sizeof(uint8_t))};
    return examples->at && examples->targets && examples->movers;
}

void examples_destroy(Examples *examples) {
    free(examples->at);
    free(examples->features);
    free(examples->targets);
    free(examples->movers);
}

/* Targets are mixed on a scale where the other side's is the negative: the game's unit, or the
 * probability of winning less a half. */
static float on_scale(const Regression *trainer, YomiValue value, bool exact) {
    if (trainer->settings.loss == LOSS_SQUARED || isnan(value)) {
        return value;
    }
    return exact ? 0.5F * (float)((value > 0) - (value < 0))
                 : yomi_win_probability(trainer->game, value) - 0.5F;
}

/* Goes back from the end of the game. All values here are player 0's. */
static void compute_targets(const Regression *trainer, const YomiPackedGame *game,
                            Examples *examples) {
    const Settings *settings = &trainer->settings;
    float result = on_scale(trainer, game->result, true);
    float later = result; /* the search values from the next position on, blended */
    for (uint32_t i = game->length; i-- > game->first;) {
        const float sign = examples->movers[i] == 0 ? 1 : -1;
        const bool exact = i >= game->proven_from;
        const float value = sign * on_scale(trainer, yomi_packed_plies(game)[i].value, exact);
        float target;
        if (isnan(value)) {
            /* The move may have been a random one, which cuts the link to later values. */
            later = NAN;
            target = settings->results > 0 ? result : NAN;
        } else if (exact) {
            target = later = result = value;
        } else {
            later = isnan(later) ? value : value + settings->lookahead * (later - value);
            target = isnan(result) ? later : later + settings->results * (result - later);
        }
        examples->targets[i] = sign * target + (settings->loss == LOSS_LOGISTIC ? 0.5F : 0);
    }
}

/* A static value cannot see through a check or an exchange, and need not rank decided games. */
static bool is_worth_learning(const Regression *trainer, const YomiState *state, YomiPly ply) {
    const YomiTactics *tactics = trainer->tactics;
    if (trainer->settings.decided > 0 && fabsf(ply.value) >= trainer->settings.decided) {
        return false;
    }
    return !trainer->settings.quiet || !tactics ||
           (!tactics->in_check(trainer->game, state) &&
            tactics->gain(trainer->game, state, ply.move) == 0);
}

static bool reserve_features(Examples *examples, size_t count) {
    if (count <= examples->feature_capacity) {
        return true;
    }
    YomiFeature *grown = realloc(examples->features, 2 * count * sizeof *grown);
    if (!grown) {
        return false;
    }
    examples->features = grown;
    examples->feature_capacity = 2 * count;
    return true;
}

static void find_movers(const YomiGame *rules, const YomiPackedGame *game, YomiState *state,
                        uint8_t *movers) {
    yomi_packed_start(rules, game, state);
    const uint32_t first = rules->player(rules, state);
    for (uint32_t i = 0; i < game->length; i++) {
        if (rules->flags & YOMI_GAME_ALTERNATES) {
            movers[i] = (first + i) % 2;
        } else {
            movers[i] = (uint8_t)rules->player(rules, state);
            rules->play(rules, state, yomi_packed_plies(game)[i].move, state);
        }
    }
}

bool examples_extract(const Regression *trainer, Worker *worker, const YomiPackedGame *game,
                      Examples *examples) {
    const YomiGame *rules = trainer->game;
    YomiState *state = worker->state;
    find_movers(rules, game, state, examples->movers);
    compute_targets(trainer, game, examples);

    examples->count = 0;
    uint32_t used = 0;
    yomi_packed_start(rules, game, state);
    for (uint32_t i = 0; i < game->length; i++) {
        if (i >= game->first && !isnan(examples->targets[i]) &&
            is_worth_learning(trainer, state, yomi_packed_plies(game)[i])) {
            if (!reserve_features(examples, (size_t)used + worker->trainable->max_features)) {
                return false;
            }
            const uint32_t count =
                worker->trainable->features(worker->evaluator, state, examples->features + used);
            examples->at[examples->count++] = (Example){used, count, examples->targets[i]};
            used += count;
        }
        rules->play(rules, state, yomi_packed_plies(game)[i].move, state);
    }
    return true;
}
