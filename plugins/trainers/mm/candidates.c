/* The strengths of a position's moves, by the gammas being learned or by the evaluator's priors. */
#include "mm.h"

bool rate_candidates(Trainer *trainer, const YomiState *state, YomiMove played) {
    Candidates *candidates = &trainer->candidates;
    candidates->count = trainer->game->legal_moves(trainer->game, state, trainer->moves);
    candidates->played = 0;
    while (candidates->played < candidates->count && trainer->moves[candidates->played] != played) {
        candidates->played++;
    }
    if (candidates->count < 2 || candidates->played == candidates->count) {
        return false;
    }
    if (trainer->priors) {
        trainer->priors->priors(trainer->evaluator, state, trainer->moves, candidates->count,
                                candidates->strengths);
    } else {
        trainer->features->features(trainer->evaluator, state, trainer->moves, candidates->count,
                                    candidates->features);
        contests_rate(&trainer->contests, candidates);
    }
    return true;
}
