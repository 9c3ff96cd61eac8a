/* The extensions that gain most for their cost, in order, and the games that each one suits.
 * docs/sdk.md lists the same ones. */
#include "kit/advice.h"

#include <yomi/ext/drawing.h>
#include <yomi/ext/move_codes.h>
#include <yomi/ext/planes.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/undo.h>
#include <yomi/util/chance.h>

/* Above this many bytes, copying a state for each move is a large part of a search. */
enum { LARGE_STATE = 512 };

static bool suits_any(const YomiRules *rules) {
    (void)rules;
    return true;
}

/* With a handful of moves, there is little to order or to generalise over. */
static bool has_many_moves(const YomiRules *rules) {
    return rules->game->max_moves > 8 && yomi_rules_needs(rules) == 0;
}

static bool has_large_states(const YomiRules *rules) {
    return rules->game->state_size > LARGE_STATE && yomi_rules_needs(rules) == 0;
}

static bool has_plain_rules(const YomiRules *rules) {
    return yomi_rules_needs(rules) == 0;
}

#define PLANES_GAIN "'yomi learn' sees the board and its symmetries, and the browser draws it"
#define DRAWING_GAIN "'yomi play' and reports draw the position"

typedef struct Candidate {
    KitAdvice advice;
    bool (*suits)(const YomiRules *rules);
    bool is_for_scripts;
} Candidate;

static const Candidate CANDIDATES[] = {
    {{YOMI_PLANES, "yomi/ext/planes.h", PLANES_GAIN}, suits_any, false},
    {{YOMI_PLANES, "observe and locate", PLANES_GAIN}, suits_any, true},
    {{YOMI_UNDO, "yomi/ext/undo.h", "searchers take moves back instead of copying a large state"},
     has_large_states,
     false},
    {{YOMI_MOVE_CODES, "yomi/ext/move_codes.h",
      "searchers carry what they learn of a move from one position to another"},
     has_many_moves,
     false},
    {{YOMI_DRAWING, "yomi/ext/drawing.h", DRAWING_GAIN}, suits_any, false},
    {{YOMI_DRAWING, "board", DRAWING_GAIN}, suits_any, true},
    {{YOMI_PLAYOUT, "yomi/ext/playout.h",
      "Monte Carlo searches run faster, without a list of moves at every step"},
     has_plain_rules,
     false},
};

uint32_t kit_advise(const YomiGame *game, bool is_script, const KitAdvice *advice[KIT_MAX_ADVICE]) {
    const YomiRules rules = yomi_rules(game);
    uint32_t count = 0;
    for (size_t i = 0; i < YOMI_COUNT(CANDIDATES) && count < KIT_MAX_ADVICE; i++) {
        const KitAdvice *candidate = &CANDIDATES[i].advice;
        if (CANDIDATES[i].is_for_scripts == is_script && CANDIDATES[i].suits(&rules) &&
            !YOMI_EXTENSION(YomiExtension, game, candidate->extension)) {
            advice[count++] = candidate;
        }
    }
    return count;
}
