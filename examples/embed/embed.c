/* Embeds libyomi: plays the Connect Four moves on the command line, and prints the best reply.
 *
 *     cc embed.c -o embed $(pkg-config --cflags --libs yomi)
 *     ./embed 1 4 1 4 1 */
#include <yomi/host.h>
#include <yomi/yomi.h>

static const char MANIFEST[] = "[game]\n"
                               "plugin = connect4\n"
                               "[evaluator.playouts]\n"
                               "plugin = rollout\n"
                               "[player.best]\n"
                               "plugin = mcts\n"
                               "evaluator = playouts\n"
                               "simulations = 10000\n";

static bool reply(const YomiGame *game, YomiSearcher *player, YomiState *state, char **moves,
                  YomiError *error) {
    game->start(game, state);
    for (; *moves; moves++) {
        YomiMove move = YOMI_NO_MOVE;
        if (!yomi_parse_move(game, state, *moves, &move, error)) {
            return false;
        }
        game->play(game, state, move, state);
    }
    if (game->is_over(game, state)) {
        return yomi_fail(error, "the game is over");
    }

    const YomiRequest request = yomi_request(state);
    YomiResult result;
    yomi_result_init(&result);
    if (!player->search(player, &request, &result, error)) {
        return false;
    }
    char text[YOMI_MOVE_TEXT];
    game->format_move(game, state, result.move, text);
    puts(text);
    return true;
}

int main(int count, char **words) {
    (void)count;
    YomiError error = {.message = "out of memory"};
    YomiStack *stack = yomi_stack_parse(MANIFEST, NULL, &error);
    YomiSearcher *player = stack ? yomi_stack_new_player(stack, "best", &error) : NULL;
    YomiState *state = player ? yomi_states_new(yomi_stack_game(stack), 1) : NULL;
    const bool done = state && reply(yomi_stack_game(stack), player, state, words + 1, &error);
    if (!done) {
        fprintf(stderr, "embed: %s\n", error.message);
    }
    free(state);
    yomi_searcher_destroy(player);
    yomi_stack_close(stack);
    return done ? 0 : 1;
}
