/* What the tests of outside engines share: a player that is mock.sh, and a game to ask it about. */
#ifndef TESTS_GTP_MOCK_H
#define TESTS_GTP_MOCK_H

#include "setting.h"

#include <unistd.h>

#define MOCK test_source_path("tests/plugins/searchers/gtp/mock.sh")

static inline Setting outside(const char *game, const char *plugin, const char *command,
                              const char *options) {
    YomiStack *stack =
        test_stack("[game]\nplugin = %s\n[player.p]\nplugin = %s\ncommand = %s\nfolder = %s\n%s\n",
                   game, plugin, command, test_scratch_path(""), options);
    const YomiGame *rules = yomi_stack_game(stack);
    return (Setting){stack, rules, test_player(stack, "p"), NULL, test_state(rules, NULL)};
}

static inline Setting mock(const char *game, const char *plugin, const char *answers,
                           const char *options) {
    return outside(game, plugin, test_format("bash '%s' %s", MOCK, answers), options);
}

/* A request for the position after these moves; its history lasts until the next call. */
static inline YomiRequest after(const Setting *at, const char *position, const char *moves) {
    static YomiMove history[MOST_MOVES];
    YomiState *state = test_state(at->game, position);
    YomiRequest request = yomi_request(state);
    request.start = test_state(at->game, position);
    request.history = history;
    YomiSpan rest = yomi_span(moves);
    for (YomiSpan word; yomi_span_word(&rest, &word);) {
        YomiError error;
        YomiMove *move = &history[request.history_length++];
        cr_assert(
            yomi_parse_move(at->game, state, test_format("%.*s", YOMI_SPAN(word)), move, &error));
        at->game->play(at->game, state, *move, state);
    }
    return request;
}

/* The move, "resign", or why the search failed. */
static inline const char *ask(const Setting *at, YomiRequest request) {
    YomiResult result;
    YomiError error;
    yomi_result_init(&result);
    if (!at->searcher->search(at->searcher, &request, &result, &error)) {
        return test_format("%s", error.message);
    }
    return result.flags & YOMI_RESULT_RESIGN ? "resign"
                                             : test_move_text(at->game, request.state, result.move);
}

/* What the mock has heard since the last call. */
static inline const char *heard(void) {
    const char *text = test_read(test_scratch_path("heard")).data;
    unlink(test_scratch_path("heard"));
    return text;
}

static inline const char *require_peer(const char *name) {
    const char *path = test_format("/usr/games/%s", name);
    if (access(path, X_OK) != 0) {
        cr_skip_test("%s is not installed", name);
    }
    return path;
}

#endif
