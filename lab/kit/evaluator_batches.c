/* Checks the evaluator extensions that give several values in one call: for many positions, and
 * for every seat. The single values come from a twin that gets the same positions in the same
 * order, so an evaluator that draws random numbers draws the same ones on both sides. */
#include "kit/checks.h"

#include <yomi/ext/batches.h>
#include <yomi/ext/priors.h>

static const KitContract BATCHES = {YOMI_BATCHES,
                                    "a batch gives what one position at a time would"};
static const KitContract SEAT_VALUES = {YOMI_SEAT_VALUES, "every seat gets a finite value"};

enum { MAX_BATCH = 67 }; /* more than a usual best_size, and a multiple of none */

/* Batched arithmetic may add in another order. */
static const double ROUNDING = 2e-3;

typedef struct Batch {
    YomiEvaluator *single;
    const YomiPriors *priors; /* the twin's; may be NULL */
    YomiQuery queries[MAX_BATCH];
    YomiState *states;
    YomiMove *moves;
    float *probabilities; /* a list for each query, and one for the twin */
} Batch;

static void add_query(Batch *batch, KitWalk *walk, uint32_t index) {
    const YomiGame *game = walk->game;
    YomiState *state = yomi_state_at(game, batch->states, index);
    YomiQuery *query = &batch->queries[index];
    yomi_state_copy(game, walk->state, state);
    *query = (YomiQuery){.state = state, .value = NAN};
    if (batch->priors && kit_walk_is_choice(walk) && yomi_random_below(&walk->random, 4) > 0) {
        const size_t offset = (size_t)index * game->max_moves;
        query->count = walk->count;
        query->moves = memcpy(batch->moves + offset, walk->moves, walk->count * sizeof(YomiMove));
        query->priors = memset(batch->probabilities + offset, 0xff, walk->count * sizeof(float));
    }
}

static void check_answer(const Kit *kit, const Batch *batch, const YomiQuery *query) {
    const YomiValue value = batch->single->evaluate(batch->single, query->state);
    const YomiValue scale = fmaxf(kit->game->win_scale, fabsf(value));
    KIT_REQUIRE(kit, fabsf(query->value - value) <= ROUNDING * fmaxf(scale, 1e-3F),
                "a value is %.9g in a batch and %.9g alone", query->value, value);
    if (!query->moves) {
        return;
    }
    float *alone = batch->probabilities + (size_t)MAX_BATCH * kit->game->max_moves;
    batch->priors->priors(batch->single, query->state, query->moves, query->count, alone);
    for (uint32_t i = 0; i < query->count; i++) {
        KIT_REQUIRE(kit, fabsf(query->priors[i] - alone[i]) <= ROUNDING,
                    "a prior is %.9g in a batch and %.9g alone", query->priors[i], alone[i]);
    }
}

static void check_batches(Kit *kit, YomiEvaluator *evaluator, const YomiBatches *table) {
    const YomiGame *game = kit->game;
    KIT_REQUIRE_MEMBER(kit, table, evaluate);
    KIT_REQUIRE(kit, table->best_size > 0, "best_size is 0");
    Batch batch = {.single = kit_new_evaluator(kit),
                   .states = region_allocate(kit->region, MAX_BATCH, yomi_stride(game->state_size)),
                   .moves = KIT_NEW(kit, YomiMove, (size_t)MAX_BATCH * game->max_moves),
                   .probabilities = KIT_NEW(kit, float, ((size_t)MAX_BATCH + 1) * game->max_moves)};
    batch.priors = YOMI_EXTENSION(YomiPriors, batch.single, YOMI_PRIORS);
    KitWalk *walk = kit_walk_new(kit);
    uint32_t wanted = MAX_BATCH;
    uint32_t count = 0;
    while (kit_walk_next_open(walk, &BATCHES)) {
        add_query(&batch, walk, count++);
        if (count == wanted) {
            table->evaluate(evaluator, batch.queries, count);
            for (uint32_t i = 0; i < count; i++) {
                check_answer(kit, &batch, &batch.queries[i]);
            }
            wanted = wanted == MAX_BATCH ? 1 : 1 + yomi_random_below(&walk->random, MAX_BATCH);
            count = 0;
        }
    }
    yomi_evaluator_destroy(batch.single);
}

static void check_seat_values(Kit *kit, YomiEvaluator *evaluator, const YomiSeatValues *table) {
    const uint32_t players = kit->game->players;
    KIT_REQUIRE_MEMBER(kit, table, evaluate);
    KitWalk *walk = kit_walk_new(kit);
    while (kit_walk_next_open(walk, &SEAT_VALUES)) {
        YomiValue values[2 * YOMI_MAX_SEATS];
        memset(values, 0xff, sizeof values); /* not numbers */
        table->evaluate(evaluator, walk->state, values);
        for (uint32_t seat = 0; seat < players; seat++) {
            KIT_REQUIRE(kit, isfinite(values[seat]), "seat %u has the value %g", seat,
                        values[seat]);
        }
        KIT_REQUIRE(kit, isnan(values[players]), "it writes values for more than %u seats",
                    players);
    }
}

void kit_check_batches(Kit *kit) {
    YomiEvaluator *evaluator = kit_new_evaluator(kit);
    const YomiBatches *batches = KIT_EXTENSION(kit, YomiBatches, evaluator, &BATCHES);
    if (batches) {
        check_batches(kit, evaluator, batches);
    }
    const YomiSeatValues *seats = KIT_EXTENSION(kit, YomiSeatValues, evaluator, &SEAT_VALUES);
    if (seats) {
        check_seat_values(kit, evaluator, seats);
    }
    evaluator->destroy(evaluator);
}
