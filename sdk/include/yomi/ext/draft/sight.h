/* Draft evaluator extension: shows a network more of a position than the game's own planes do, such
 * as the results of small searches or what another policy would play. On the evaluator's thread.
 *
 * It differs from ext/planes.h in two ways. Everything is shown as the side to move sees it,
 * so all players share the network's weights. And a position may fill only a part of the grid: the
 * network runs on the smallest rectangle that holds the features. One network thus serves every
 * size of board, and its weights are not tied to the game's options. */
#ifndef YOMI_EXT_DRAFT_SIGHT_H
#define YOMI_EXT_DRAFT_SIGHT_H

#include <yomi/evaluator.h>
#include <yomi/ext/planes.h>

YOMI_BEGIN_DECLS

#define YOMI_SIGHT "yomi.draft.sight/1"

typedef struct YomiSight {
    YomiExtension base;

    /* Names the meaning of the features. Weights that were learned under another name are refused,
     * so change it when they change. */
    const char *name;

    /* The grid, its symmetries and `locate`, which is required. Its `observe` and `swap_sides` are
     * not used. It must be static, since it outlives the evaluator. */
    const YomiPlanes *planes;

    /* Adds an unfinished game's features to `bits`, which the caller has cleared. */
    void (*observe)(YomiEvaluator *evaluator, const YomiState *state, uint64_t *bits);

    /* Optional, for two players. Writes who holds each cell in the last position of a game, which
     * may have been resigned: from 1 for the first player to -1 for the second. The caller has
     * set them to 0. A network that must foresee this learns far more from each game. */
    void (*judge)(YomiEvaluator *evaluator, const YomiState *last, float *owners);

    /* Optional. The network's answer to `is_familiar` of ext/batches.h. */
    bool (*is_familiar)(YomiEvaluator *evaluator, const YomiState *state);
} YomiSight;

YOMI_END_DECLS
#endif
