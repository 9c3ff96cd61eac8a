/* Checks the extensions of searchers. */
#include "kit/checks.h"
#include "kit/search.h"

#include <yomi/ext/checkpoints.h>
#include <yomi/ext/draft/tree.h>
#include <yomi/ext/evaluators.h>
#include <yomi/ext/resident.h>
#include <yomi/ext/warm_start.h>
#include <yomi/ext/warm_up.h>

static const KitContract WARM_UP = {YOMI_WARM_UP, "warming up succeeds, and changes no result"};
static const KitContract RESIDENT = {YOMI_RESIDENT,
                                     "taking memory succeeds, and changes no result"};
static const KitContract TREE = {YOMI_TREE,
                                 "the tree has unfinished games, legal moves and values"};
static const KitContract WARM_START = {YOMI_WARM_START,
                                       "the result is no worse than the suggestion"};
static const KitContract CHECKPOINTS = {YOMI_CHECKPOINTS,
                                        "a saved search is restored, and other bytes are refused"};
static const KitContract EVALUATORS = {YOMI_EVALUATORS, "it lends at least one, and the list ends"};

typedef bool Preparation(YomiSearcher *searcher, YomiError *error);

/* Work that is done ahead of a search must succeed, and leave the search as it was. */
static void check_preparation(KitWalk *walk, YomiSearcher *searcher, Preparation *prepare,
                              const KitContract *contract) {
    const YomiRequest request = kit_small_request(walk);
    YomiResult cold;
    YomiResult warm;
    YomiError error = {0};
    KIT_REQUIRE(walk->kit, prepare, "its function is NULL");
    yomi_searcher_reset(searcher, walk->kit->seed);
    kit_search(walk, searcher, &request, NULL, &cold);
    yomi_searcher_reset(searcher, walk->kit->seed);
    kit_enter(walk->kit, contract);
    KIT_REQUIRE(walk->kit, prepare(searcher, &error), "it failed: %s", error.message);
    kit_search(walk, searcher, &request, contract, &warm);
    KIT_REQUIRE(walk->kit, warm.move == cold.move && warm.value == cold.value,
                "the search after it gives another result");
}

/* Suggests the best of some random games, which the shortest search would seldom beat. */
static void check_warm_start(KitWalk *walk, YomiSearcher *searcher, const YomiWarmStart *table) {
    enum { GAMES = 16 };
    YomiMove *line = KIT_NEW(walk->kit, YomiMove, walk->game->max_length);
    YomiValue best = -INFINITY;
    uint32_t length = 0;
    for (uint32_t i = 0; i < GAMES; i++) {
        kit_walk_finish(walk);
        const YomiValue score = walk->game->score(walk->game, walk->state);
        if (score > best) {
            best = score;
            length = walk->length;
            memcpy(line, walk->line, length * sizeof *line);
        }
        kit_walk_begin(walk, NULL, NULL);
    }
    YomiRequest request = kit_request(walk);
    YomiResult result;
    request.nodes = 1;
    yomi_searcher_reset(searcher, walk->kit->seed);
    table->suggest(searcher, line, length);
    memset(line, 0xff, length * sizeof *line);
    kit_search(walk, searcher, &request, &WARM_START, &result);
    KIT_REQUIRE(walk->kit, result.value >= best, "it returns %g after a suggestion of %g",
                result.value, best);
}

typedef struct Saver {
    YomiObserver observer;
    YomiSearcher *searcher;
    const YomiCheckpoints *table;
    FILE *out;
    uint32_t polls;
} Saver;

static bool save_and_stop(YomiObserver *observer) {
    enum { POLL = 3 };
    Saver *saver = (Saver *)observer;
    if (++saver->polls == POLL) {
        saver->table->save(saver->searcher, saver->out);
    }
    return saver->polls >= POLL;
}

static void check_checkpoints(KitWalk *walk, YomiSearcher *searcher, const YomiCheckpoints *table) {
    Kit *kit = walk->kit;
    TextStream saved;
    Saver saver = {
        {sizeof(YomiObserver), save_and_stop, NULL}, searcher, table, text_stream_open(&saved), 0};
    YomiRequest request = kit_request(walk);
    YomiResult result;
    YomiError error = {0};
    request.infinite = true;
    request.observer = &saver.observer;
    yomi_searcher_reset(searcher, kit->seed);
    kit_search(walk, searcher, &request, &CHECKPOINTS, &result);
    fclose(saved.out);

    if (saved.length > 0) { /* a tiny game may be searched before the save is due */
        YomiSearcher *heir = kit_new_searcher(kit, kit->stack);
        KIT_REQUIRE(kit, !table->restore(heir, walk->state, saved.data, saved.length / 2, &error),
                    "it restores half a checkpoint");
        kit_require_reason(kit, &error, "restore");
        yomi_searcher_reset(heir, kit->seed);
        KIT_REQUIRE(kit, table->restore(heir, walk->state, saved.data, saved.length, &error),
                    "it refuses its own checkpoint: %s", error.message);
        request = kit_small_request(walk);
        kit_search(walk, heir, &request, &CHECKPOINTS, &result);
        heir->destroy(heir);
    }
    free(saved.data);
}

static void check_evaluators(const Kit *kit, YomiSearcher *searcher, const YomiEvaluators *table) {
    const YomiEvaluator *first = table->at(searcher, 0);
    KIT_REQUIRE(kit, first && first->evaluate, "it lends no evaluator");
    KIT_REQUIRE(kit, !table->at(searcher, UINT32_MAX), "its list has no end");
}

enum { MIN_VISITS = 2 };

typedef struct Inspector {
    YomiTreeVisitor visitor;
    KitWalk *walk;
} Inspector;

static void inspect(YomiTreeVisitor *visitor, const YomiTreeNode *node) {
    KitWalk *walk = ((Inspector *)visitor)->walk;
    const YomiGame *game = walk->game;
    KIT_REQUIRE(walk->kit, !game->is_over(game, node->state), "it shows a finished game");
    KIT_REQUIRE(walk->kit,
                node->best == YOMI_NO_MOVE ||
                    yomi_is_legal(game, node->state, node->best, walk->spare_moves),
                "a position's best move, %u, is not legal", node->best);
    KIT_REQUIRE(walk->kit, isfinite(node->value), "a position's value is %g", node->value);
    KIT_REQUIRE(walk->kit, node->visits >= MIN_VISITS,
                "a position has %u visits, and %d were asked for", node->visits, MIN_VISITS);
}

static void check_tree(KitWalk *walk, YomiSearcher *searcher, const YomiTree *table) {
    Inspector inspector = {{inspect}, walk};
    YomiRequest request = kit_request(walk);
    YomiResult result;
    KIT_REQUIRE_MEMBER(walk->kit, table, walk);
    request.nodes = 500;
    kit_search(walk, searcher, &request, NULL, &result);
    kit_enter(walk->kit, &TREE);
    table->walk(searcher, MIN_VISITS, &inspector.visitor);
}

void kit_check_searcher_extensions(Kit *kit) {
    KitWalk *walk = kit_walk_new(kit);
    kit_walk_begin(walk, NULL, NULL);
    if (!kit_walk_to_choice(walk)) {
        return;
    }
    YomiSearcher *searcher = kit_new_searcher(kit, kit->stack);
    const YomiWarmUp *warm_up = KIT_EXTENSION(kit, YomiWarmUp, searcher, &WARM_UP);
    if (warm_up) {
        check_preparation(walk, searcher, warm_up->warm_up, &WARM_UP);
    }
    const YomiResident *resident = KIT_EXTENSION(kit, YomiResident, searcher, &RESIDENT);
    if (resident) {
        check_preparation(walk, searcher, resident->reserve, &RESIDENT);
    }
    const YomiTree *tree = KIT_EXTENSION(kit, YomiTree, searcher, &TREE);
    if (tree) {
        check_tree(walk, searcher, tree);
    }
    const YomiEvaluators *evaluators = KIT_EXTENSION(kit, YomiEvaluators, searcher, &EVALUATORS);
    if (evaluators) {
        check_evaluators(kit, searcher, evaluators);
    }
    const YomiWarmStart *warm_start = KIT_EXTENSION(kit, YomiWarmStart, searcher, &WARM_START);
    if (warm_start && !walk->rules.chance) {
        check_warm_start(walk, searcher, warm_start);
    }
    const YomiCheckpoints *checkpoints =
        KIT_EXTENSION(kit, YomiCheckpoints, searcher, &CHECKPOINTS);
    if (checkpoints) {
        check_checkpoints(walk, searcher, checkpoints);
    }
    searcher->destroy(searcher);
}
