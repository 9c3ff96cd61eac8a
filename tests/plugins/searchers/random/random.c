/* The random searcher is uniform and follows its seed. */
#include "support.h"

#define MANIFEST "[game]\nplugin = othello\n[player.p]\nplugin = random\n"

Test(random, plays_each_move_equally_often) {
    YomiStack *stack = test_stack(MANIFEST);
    const YomiGame *game = yomi_stack_game(stack);
    const YomiState *state = test_state(game, NULL);
    YomiSearcher *player = test_player(stack, "p");
    double counts[65] = {0};
    for (uint32_t i = 0; i < 4000; i++) {
        counts[test_search(player, state).move]++;
    }
    YomiMove moves[64];
    cr_assert_eq(game->legal_moves(game, state, moves), 4);
    for (uint32_t i = 0; i < 4; i++) {
        cr_assert_float_eq(counts[moves[i]], 1000, 110); /* four standard deviations */
    }
}

Test(random, follows_its_seed) {
    YomiStack *stack = test_stack(MANIFEST);
    const YomiState *state = test_state(yomi_stack_game(stack), NULL);
    YomiSearcher *player = test_player(stack, "p");
    uint64_t digests[3] = {0};
    for (uint32_t run = 0; run < 3; run++) {
        player->reset(player, run % 2);
        for (uint32_t i = 0; i < 20; i++) {
            digests[run] = yomi_mix(digests[run] + test_search(player, state).move);
        }
    }
    cr_assert_eq(digests[0], digests[2]);
    cr_assert_neq(digests[0], digests[1]);
}
