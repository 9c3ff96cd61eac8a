/* Times an evaluator's calls on the opening position. With corners.ini that is an ffi call in
 * full: reading the fields, libffi, the function and the conversion of its result.
 *
 *     overhead MANIFEST [SECTION.KEY=VALUE...] */
#include <yomi/host.h>
#include <yomi/yomi.h>

enum { CALLS = 2000, ROUNDS = 1000 };

/* Rounds are short, so that the best of them runs without being interrupted. */
static double nanoseconds_a_call(YomiEvaluator *evaluator, const YomiState *state) {
    double best = INFINITY;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        const double started = yomi_now();
        for (uint32_t call = 0; call < CALLS; call++) {
            evaluator->evaluate(evaluator, state);
        }
        best = fmin(best, yomi_now() - started);
    }
    return best / CALLS * 1e9;
}

int main(int count, char **words) {
    YomiError error = {.message = "usage: overhead MANIFEST [SECTION.KEY=VALUE...]"};
    YomiStack *stack =
        count > 1 ? yomi_stack_open(words[1], (const char *const *)words + 2, &error) : NULL;
    YomiEvaluator *evaluator = stack ? yomi_stack_new_evaluator(stack, NULL, &error) : NULL;
    YomiState *state = evaluator ? yomi_states_new(yomi_stack_game(stack), 1) : NULL;
    const bool ready = state != NULL;
    if (ready) {
        const YomiGame *game = yomi_stack_game(stack);
        game->start(game, state);
        printf("%.1f ns a call\n", nanoseconds_a_call(evaluator, state));
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    free(state);
    yomi_evaluator_destroy(evaluator);
    yomi_stack_close(stack);
    return ready ? 0 : 1;
}
