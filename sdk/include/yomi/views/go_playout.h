/* What Go's playout policies share: the loop, the uniform draw and the evaluator around them. */
#ifndef YOMI_VIEWS_GO_PLAYOUT_H
#define YOMI_VIEWS_GO_PLAYOUT_H

#include <yomi/ext/playout.h>
#include <yomi/util/instance.h>
#include <yomi/util/random.h>
#include <yomi/views/go.h>

YOMI_BEGIN_DECLS

/* Whether the mover should consider an empty point. */
typedef bool YomiGoFilter(const YomiGoPosition *position, YomiGoPoint point);

/* Legal, and not the mover's own eye. */
static inline bool yomi_go_is_sensible(const YomiGoPosition *position, YomiGoPoint point) {
    return !yomi_go_code_is_eye(position->codes[point], position->mover) &&
           yomi_go_is_legal(position, point);
}

/* Draws uniformly among the points that the filter accepts, or passes. It reorders `empties`. */
static inline YomiGoPoint yomi_go_draw(YomiGoPosition *position, YomiRandom *random,
                                       YomiGoFilter *accepts) {
    for (uint32_t left = position->empty_count; left > 0; left--) {
        const uint32_t index = yomi_random_below(random, left);
        const uint16_t point = position->empties[index];
        if (accepts(position, point)) {
            return point;
        }
        const uint16_t untried = position->empties[left - 1];
        position->empties[index] = untried;
        position->empty_index[untried] = (uint16_t)index;
        position->empties[left - 1] = point;
        position->empty_index[point] = (uint16_t)(left - 1);
    }
    return YOMI_GO_PASS;
}

/* Chooses a move, plays it and returns it. `policy` is the evaluator that the step belongs to. */
typedef YomiGoPoint YomiGoStep(YomiEvaluator *policy, YomiGoPosition *position, YomiRandom *random);

/* Steps until two passes, as YomiSimulation.simulate must. Playouts obey simple ko only, so one
 * that a longer cycle has caught is cut off and scored as it stands. */
static inline YomiValue yomi_go_play_out(const YomiGoView *view, YomiGoStep *step,
                                         YomiEvaluator *policy, YomiState *state,
                                         YomiRandom *random, YomiTrace *trace) {
    YomiGoPosition *position = (YomiGoPosition *)state;
    const YomiGoCell first = position->mover;
    const uint32_t cutoff = position->length + 3 * position->size * position->size + 100;
    const uint32_t limit = cutoff < YOMI_GO_MAX_LENGTH ? cutoff : YOMI_GO_MAX_LENGTH;
    YomiTrace kept = {NULL, NULL, 0};
    if (trace) {
        kept = *trace;
    }
    for (; position->passes < 2 && position->length < limit; kept.length++) {
        const YomiGoCell mover = position->mover;
        const YomiGoPoint point = step(policy, position, random);
        if (kept.moves) {
            kept.moves[kept.length] = yomi_go_move(position->size, point);
        }
        if (kept.codes) {
            kept.codes[kept.length] = yomi_go_move_code(mover, point);
        }
    }
    if (trace) {
        trace->length = kept.length;
    }
    return first == YOMI_GO_BLACK ? view->score(position) : -view->score(position);
}

/* Evaluator extension: urgent answers to the last move, which another policy may try before its
 * own choice. On the evaluator's thread. */
#define YOMI_GO_REPLIES "yomi.go-replies/1"

typedef struct YomiGoReplies {
    YomiExtension base;

    /* A legal point, or YOMI_GO_PASS if nothing is urgent. */
    YomiGoPoint (*reply)(YomiEvaluator *evaluator, const YomiGoPosition *position,
                         YomiRandom *random);
} YomiGoReplies;

/* The first member of a policy. As an evaluator, its value is the result of one playout. */
typedef struct YomiGoPolicy {
    YomiEvaluator base;
    YomiSimulation simulation;
    const YomiGoView *view;
    YomiRandom random;
    YomiGoPosition scratch;
} YomiGoPolicy;

static inline void yomi_go_policy_destroy(YomiEvaluator *evaluator) {
    free(evaluator);
}

static inline const YomiExtension *yomi_go_policy_extension(YomiEvaluator *evaluator,
                                                            const char *id) {
    return strcmp(id, YOMI_SIMULATION) == 0 ? &((YomiGoPolicy *)evaluator)->simulation.base : NULL;
}

static inline void yomi_go_policy_reset(YomiEvaluator *evaluator, uint64_t seed) {
    ((YomiGoPolicy *)evaluator)->random = yomi_random(seed);
}

static inline YomiValue yomi_go_policy_evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    YomiGoPolicy *policy = (YomiGoPolicy *)evaluator;
    policy->scratch = *yomi_go_position(state);
    return policy->simulation.simulate(evaluator, (YomiState *)&policy->scratch, &policy->random,
                                       NULL);
}

/* `bytes` of zeroed memory that start with a complete policy; NULL for another game than Go. */
static inline YomiGoPolicy *yomi_go_policy_new(const YomiSetup *setup, size_t bytes,
                                               YomiValue (*simulate)(YomiEvaluator *, YomiState *,
                                                                     YomiRandom *, YomiTrace *),
                                               YomiError *error) {
    const YomiGoView *view = (const YomiGoView *)yomi_require_extension(setup, YOMI_GO_VIEW, error);
    if (!view) {
        return NULL;
    }
    YomiGoPolicy *policy = (YomiGoPolicy *)yomi_allocate(1, bytes);
    if (!policy) {
        yomi_fail_memory(error);
        return NULL;
    }
    policy->base.size = sizeof policy->base;
    policy->base.destroy = yomi_go_policy_destroy;
    policy->base.extension = yomi_go_policy_extension;
    policy->base.reset = yomi_go_policy_reset;
    policy->base.evaluate = yomi_go_policy_evaluate;
    policy->simulation.base.size = sizeof policy->simulation;
    policy->simulation.simulate = simulate;
    policy->view = view;
    return policy;
}

YOMI_END_DECLS
#endif
