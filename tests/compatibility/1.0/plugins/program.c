/* Embeds libyomi, and prints the first move of a manifest's player. */
#include <yomi/host.h>
#include <yomi/yomi.h>

int main(int argc, char **argv) {
    YomiError error = {.message = "usage: program MANIFEST PLAYER"};
    YomiStack *stack = argc == 3 ? yomi_stack_open(argv[1], NULL, &error) : NULL;
    YomiSearcher *player = stack ? yomi_stack_new_player(stack, argv[2], &error) : NULL;
    YomiState *state = player ? yomi_states_new(yomi_stack_game(stack), 1) : NULL;
    bool done = false;
    if (state) {
        const YomiGame *game = yomi_stack_game(stack);
        const YomiRequest request = yomi_request(state);
        YomiResult result;
        char text[YOMI_MOVE_TEXT];
        game->start(game, state);
        yomi_result_init(&result);
        done = player->search(player, &request, &result, &error);
        game->format_move(game, state, result.move, text);
        puts(text);
    }
    fputs(done ? "" : error.message, stderr);
    free(state);
    yomi_searcher_destroy(player);
    yomi_stack_close(stack);
    return !done;
}
