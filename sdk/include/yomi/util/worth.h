/* One scale for learning in every game. A position's worth runs from -1, a certain loss, to 1, a
 * certain win, and worths may be averaged. A model predicts a logit z, whose worth is tanh(z / 2).
 * These functions convert between worths, logits, final scores and evaluators' values. */
#ifndef YOMI_UTIL_WORTH_H
#define YOMI_UTIL_WORTH_H

#include <math.h>
#include <yomi/util/chance.h>

YOMI_BEGIN_DECLS

typedef enum YomiWorthKind {
    YOMI_WORTH_WINS,    /* the chance of a win minus the chance of a loss */
    YOMI_WORTH_MARGINS, /* the margin, compressed so that close games count most */
    YOMI_WORTH_LINEAR,  /* the expected score: dice average margins, so nothing is compressed */
    YOMI_WORTH_WINNER   /* as WINS, in a game with margins: a narrow win counts in full */
} YomiWorthKind;

typedef struct YomiWorth {
    YomiWorthKind kind;
    YomiValue scale; /* the value of a logit of 1 */
    YomiValue limit; /* the game's max_score */
} YomiWorth;

/* Past this share of max_score, the values of a game of wins bend, so that none reaches a win. */
#define YOMI_WORTH_KNEE 0.85F

static inline YomiWorth yomi_worth(const YomiGame *game) {
    YomiWorth worth = {YOMI_WORTH_WINS, game->win_scale, game->max_score};
    const bool margins = (game->flags & YOMI_GAME_MARGINS) != 0;
    if (game->players != 2 || (margins && yomi_rules(game).chance)) {
        worth.kind = YOMI_WORTH_LINEAR;
    } else if (margins) {
        worth.kind = YOMI_WORTH_MARGINS;
        worth.scale = fmaxf(2 * game->win_scale, game->max_score / 12);
    }
    return worth;
}

/* The same for a model that may predict only the winner. Tree searches that play to win need no
 * more, and report their winning rates on this scale. */
static inline YomiWorth yomi_worth_for(const YomiGame *game, bool predicts_winner) {
    const YomiWorth worth = yomi_worth(game);
    const YomiWorth winner = {YOMI_WORTH_WINNER, game->win_scale, game->max_score};
    return predicts_winner && worth.kind == YOMI_WORTH_MARGINS ? winner : worth;
}

static inline YomiValue yomi_value_of_logit(const YomiWorth *worth, float logit) {
    if (worth->kind == YOMI_WORTH_LINEAR) {
        return worth->limit * tanhf(logit / 2);
    }
    const YomiValue value = worth->scale * logit;
    const YomiValue knee = YOMI_WORTH_KNEE * worth->limit;
    const YomiValue excess = fabsf(value) - knee;
    if (excess <= 0) {
        return value;
    }
    const YomiValue room = worth->limit - knee;
    return copysignf(knee + room * excess / (room + excess), value);
}

/* The worth of a finished game's score. */
static inline float yomi_worth_of_score(const YomiWorth *worth, YomiValue score) {
    if (worth->kind == YOMI_WORTH_WINNER) {
        return (float)((score > 0) - (score < 0));
    }
    return worth->kind == YOMI_WORTH_MARGINS ? tanhf(score / worth->scale / 2)
                                             : fmaxf(-1, fminf(score / worth->limit, 1));
}

/* The worth of an evaluator's or a searcher's value. */
static inline float yomi_worth_of_value(const YomiWorth *worth, YomiValue value) {
    if (worth->kind == YOMI_WORTH_MARGINS || worth->kind == YOMI_WORTH_LINEAR ||
        fabsf(value) >= worth->limit) {
        return yomi_worth_of_score(worth, value);
    }
    const YomiValue knee = YOMI_WORTH_KNEE * worth->limit;
    const YomiValue room = worth->limit - knee;
    const YomiValue bent = fabsf(value) - knee;
    const YomiValue straight =
        bent <= 0 ? value : copysignf(knee + room * bent / fmaxf(room - bent, room / 1e4F), value);
    return tanhf(straight / worth->scale / 2);
}

YOMI_END_DECLS
#endif
