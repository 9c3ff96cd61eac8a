/* Checks what one-player games promise: the order of moves, likeness, policy playouts and
 * rebuilding. */
#include "kit/checks.h"

#include <yomi/ext/draft/rebuilding.h>
#include <yomi/ext/likeness.h>
#include <yomi/ext/move_codes.h>
#include <yomi/ext/policy_playout.h>

static const KitContract COMMUTES = {"game.commutes", "a later move may be played first"};
static const KitContract LIKENESS = {YOMI_LIKENESS, "lines with one signature have one score"};
static const KitContract POLICY = {YOMI_POLICY_PLAYOUT,
                                   "a playout is legal, follows its weights and lists its choices"};
static const KitContract REBUILDING = {YOMI_REBUILDING,
                                       "a rebuilt game is legal, and follows its wishes"};

/* Takes the rest of a finished line, and plays first the last of its moves that is legal now. */
static void check_commutes(KitWalk *walk, YomiMove *rest) {
    const YomiGame *game = walk->game;
    kit_walk_begin(walk, NULL, NULL);
    kit_walk_finish(walk);
    if (walk->length == 0) {
        return;
    }
    const YomiValue score = game->score(game, walk->state);
    const uint32_t cut = yomi_random_below(&walk->random, walk->length);
    const uint32_t count = walk->length - cut;
    uint32_t later = count - 1;
    kit_walk_require_line(walk, walk->start, walk->line, cut, walk->spare[0], "the line");
    memcpy(rest, walk->line + cut, count * sizeof *rest);
    while (later > 0 && !yomi_is_legal(game, walk->spare[0], rest[later], walk->spare_moves)) {
        later--;
    }
    memmove(rest + 1, rest, later * sizeof *rest);
    rest[0] = walk->line[cut + later];

    kit_enter(walk->kit, &COMMUTES);
    const char *what =
        region_format(walk->kit->region, "the rest of the line with move %u played as move %u",
                      cut + later + 1, cut + 1);
    kit_walk_require_line(walk, walk->spare[0], rest, count, walk->spare[1], what);
    KIT_REQUIRE(walk->kit, game->score(game, walk->spare[1]) == score, "%s scores otherwise", what);
}

static void check_likeness(Kit *kit, const YomiLikeness *table) {
    const YomiGame *game = kit->game;
    const uint32_t count = kit_rounds(kit, 30) + 1;
    uint64_t *signatures = KIT_NEW(kit, uint64_t, count);
    YomiValue *scores = KIT_NEW(kit, YomiValue, count);
    KitWalk *walk = kit_walk_new(kit);
    for (uint32_t i = 0; i < count; i++) {
        kit_walk_begin(walk, NULL, NULL);
        kit_walk_finish(walk);
        kit_enter(kit, &LIKENESS);
        signatures[i] = table->signature(game, walk->line, walk->length);
        scores[i] = game->score(game, walk->state);
        KIT_REQUIRE(kit, table->signature(game, walk->line, walk->length) == signatures[i],
                    "one line has two signatures");
        for (uint32_t j = 0; j < i; j++) {
            KIT_REQUIRE(kit, signatures[i] != signatures[j] || scores[i] == scores[j],
                        "this line scores %g, and has the signature of one that scores %g",
                        scores[i], scores[j]);
        }
    }
}

typedef struct Policy {
    const YomiPolicyPlayout *table;
    const YomiMoveCodes *codes;
    float *weights;
    YomiTrace trace;
    YomiChoice *choices;
    uint32_t choice_count;
    uint32_t *legal; /* the codes of one step */
} Policy;

/* Compares the step's choices with its legal moves, in any order. */
static void check_step(const Policy *policy, const KitWalk *walk, uint32_t step) {
    uint64_t difference = 0;
    bool played = false;
    policy->codes->encode(walk->game, walk->state, walk->moves, walk->count, policy->legal);
    for (uint32_t i = 0; i < walk->count; i++) {
        difference += yomi_derive_seed(0, policy->legal[i]);
        played |= walk->moves[i] == policy->trace.moves[step] &&
                  policy->legal[i] == policy->trace.codes[step];
    }
    for (const YomiChoice *choice = policy->choices;
         choice < policy->choices + policy->choice_count; choice++) {
        difference -=
            choice->from <= step && step < choice->until ? yomi_derive_seed(0, choice->code) : 0;
    }
    KIT_REQUIRE(walk->kit, played, "the playout's next move is not legal, or has another code");
    KIT_REQUIRE(walk->kit, difference == 0, "the choices of the next step are not its legal moves");
}

static void check_policy_playout(Policy *policy, KitWalk *walk) {
    const YomiGame *game = walk->game;
    const YomiMove favourite = kit_walk_any_move(walk);
    uint32_t code = 0;
    policy->codes->encode(game, walk->state, &favourite, 1, &code);
    KIT_REQUIRE(walk->kit, code < policy->codes->count, "the code %u is out of range", code);
    policy->weights[code] = 1e12F;
    policy->trace.length = 0;
    yomi_state_copy(game, walk->state, walk->spare[0]);
    const YomiValue score =
        policy->table->play_out(game, walk->spare[0], policy->weights, &walk->random,
                                &policy->trace, policy->choices, &policy->choice_count);
    policy->weights[code] = 1;
    KIT_REQUIRE(walk->kit, policy->trace.length > 0 && policy->trace.codes[0] == code,
                "the playout does not start with the move that has nearly all the weight");
    for (uint32_t step = 0; step < policy->trace.length; step++) {
        check_step(policy, walk, step);
        kit_walk_play(walk, policy->trace.moves[step]);
    }
    KIT_REQUIRE(walk->kit, walk->count == 0, "the playout stops before the end");
    KIT_REQUIRE(walk->kit, score == game->score(game, walk->state), "the playout returns %g",
                score);
}

static void check_policy(Kit *kit, const YomiPolicyPlayout *table) {
    const YomiGame *game = kit->game;
    const YomiMoveCodes *codes = YOMI_EXTENSION(YomiMoveCodes, game, YOMI_MOVE_CODES);
    KIT_REQUIRE(kit, codes && game->players == 1, "it needs one player, and %s", YOMI_MOVE_CODES);
    Policy policy = {
        .table = table,
        .codes = codes,
        .weights = KIT_NEW(kit, float, codes->count),
        .trace = {KIT_NEW(kit, YomiMove, game->max_length),
                  KIT_NEW(kit, uint32_t, game->max_length), 0},
        .choices = KIT_NEW(kit, YomiChoice, (size_t)game->max_length * game->max_moves),
        .legal = KIT_NEW(kit, uint32_t, game->max_moves),
    };
    for (uint32_t i = 0; i < codes->count; i++) {
        policy.weights[i] = 1;
    }
    KitWalk *walk = kit_walk_new(kit);
    for (uint32_t round = kit_rounds(kit, 20); round > 0 && kit_walk_pick(walk, UINT32_MAX);
         round--) {
        kit_enter(kit, &POLICY);
        check_policy_playout(&policy, walk);
    }
}

typedef struct Rebuilder {
    const YomiRebuilding *table;
    const YomiMoveCodes *codes;
    uint32_t *wanted, *legal;
    YomiTrace trace;
} Rebuilder;

static bool lists(const uint32_t *codes, uint32_t count, uint32_t code) {
    bool found = false;
    for (uint32_t i = 0; i < count; i++) {
        found |= codes[i] == code;
    }
    return found;
}

/* 2 for a wanted move, 0 for an avoided one, and 1 for the rest. */
static uint32_t wish_for(const YomiWishes *wishes, uint32_t code) {
    return lists(wishes->wanted, wishes->wanted_count, code)
               ? 2
               : !lists(wishes->avoided, wishes->avoided_count, code);
}

/* Plays the trace's move at `step`. Returns where in the wanted moves the first pass then stands.
 */
static uint32_t check_wish(const Rebuilder *self, KitWalk *walk, const YomiWishes *wishes,
                           uint32_t step, uint32_t next) {
    const uint32_t code = self->trace.codes[step];
    uint32_t highest = 0;
    bool is_legal = false;
    self->codes->encode(walk->game, walk->state, walk->moves, walk->count, self->legal);
    for (uint32_t i = 0; i < walk->count; i++) {
        const uint32_t wish = wish_for(wishes, self->legal[i]);
        highest = wish > highest ? wish : highest;
        is_legal |= walk->moves[i] == self->trace.moves[step] && self->legal[i] == code;
    }
    while (next < wishes->wanted_count && !lists(self->legal, walk->count, wishes->wanted[next])) {
        next++;
    }
    KIT_REQUIRE(walk->kit, is_legal, "the next move of the trace is illegal, or has another code");
    KIT_REQUIRE(walk->kit,
                next < wishes->wanted_count ? code == wishes->wanted[next]
                                            : wish_for(wishes, code) == highest,
                "the next move of the trace passes over one that is wished for more");
    kit_walk_play(walk, self->trace.moves[step]);
    return next + 1;
}

/* Wants the last rebuilt game again, but out of order and with one of its moves avoided. */
static void check_rebuilt(Rebuilder *self, KitWalk *walk) {
    const YomiGame *game = walk->game;
    const uint32_t length = self->trace.length;
    uint32_t *wanted = self->wanted;
    uint32_t avoided = 0;
    memcpy(wanted, self->trace.codes, length * sizeof *wanted);
    if (length > 0) {
        const uint32_t at = yomi_random_below(&walk->random, length);
        avoided = wanted[at];
        wanted[at] = wanted[0];
        wanted[0] = wanted[length - 1];
    }
    const YomiWishes wishes = {wanted, &avoided, length, length > 0};
    const uint32_t start = walk->length;
    self->trace.length = 0;
    const YomiValue score =
        self->table->rebuild(game, walk->state, &wishes, &walk->random, &self->trace);
    KIT_REQUIRE(walk->kit, self->trace.length <= game->max_length, "the trace is too long");
    for (uint32_t step = 0, next = 0; step < self->trace.length; step++) {
        next = check_wish(self, walk, &wishes, step, next);
    }
    KIT_REQUIRE(walk->kit, walk->count == 0, "the game stops before the end");
    KIT_REQUIRE(walk->kit, score == game->score(game, walk->state), "it returns %g", score);
    const YomiOutline outline = self->table->outline(game, self->trace.moves, self->trace.length);
    KIT_REQUIRE(walk->kit, isfinite(outline.promise), "the promise is %g", outline.promise);
    kit_walk_rewind(walk, start);
}

static void check_rebuilding(Kit *kit, const YomiRebuilding *table) {
    const YomiGame *game = kit->game;
    const YomiMoveCodes *codes = YOMI_EXTENSION(YomiMoveCodes, game, YOMI_MOVE_CODES);
    KIT_REQUIRE(kit, codes && game->players == 1, "it needs one player, and %s", YOMI_MOVE_CODES);
    Rebuilder self = {
        table,
        codes,
        KIT_NEW(kit, uint32_t, game->max_length),
        KIT_NEW(kit, uint32_t, game->max_moves),
        {KIT_NEW(kit, YomiMove, game->max_length), KIT_NEW(kit, uint32_t, game->max_length), 0}};
    KitWalk *walk = kit_walk_new(kit);
    for (uint32_t round = kit_rounds(kit, 10); round > 0 && kit_walk_pick(walk, UINT32_MAX);
         round--) {
        for (uint32_t again = 0; again < 4; again++) {
            kit_enter(kit, &REBUILDING);
            check_rebuilt(&self, walk);
        }
    }
}

void kit_check_solitaire(Kit *kit) {
    if (kit->game->flags & YOMI_GAME_COMMUTES) {
        KitWalk *walk = kit_walk_new(kit);
        YomiMove *rest = KIT_NEW(kit, YomiMove, kit->game->max_length);
        for (uint32_t round = kit_rounds(kit, 50); round > 0; round--) {
            check_commutes(walk, rest);
        }
    }
    KIT_IF_OFFERED(kit, YomiLikeness, &LIKENESS, check_likeness);
    KIT_IF_OFFERED(kit, YomiPolicyPlayout, &POLICY, check_policy);
    KIT_IF_OFFERED(kit, YomiRebuilding, &REBUILDING, check_rebuilding);
}
