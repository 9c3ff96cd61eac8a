/* USI's main loop, and the commands that are not about searches or options. */
#include "usi.h"

#include <yomi/ext/resident.h>
#include <yomi/views/shogi.h>

#define EVEN_GAME "lnsgkgsnl/1r5b1/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL b - 1"

void usi_complain(const Usi *usi, const YomiError *error) {
    fputs("info string error: ", usi->out);
    yomi_print_message(usi->out, error->message);
    fputc('\n', usi->out);
}

static bool start_from(Usi *usi, const char *position, YomiError *error) {
    const YomiGame *game = usi->engine->game;
    const bool parsed = game->parse_position(game, position, usi->line.start, error);
    yomi_builder_start(&usi->line, parsed ? usi->line.start : NULL);
    return parsed;
}

/* The GUI is the referee. If it plays on past a repetition or the move cap, so do we, from the
 * position without its history. */
static bool play_on(Usi *usi, YomiError *error) {
    const YomiGame *game = usi->engine->game;
    char text[YOMI_POSITION_TEXT];
    if (!game->is_over(game, usi->line.state)) {
        return true;
    }
    game->format_position(game, usi->line.state, text);
    return start_from(usi, text, error);
}

/* In shogi it is the even game, whatever handicap the game's options give. */
static bool start_from_startpos(Usi *usi, YomiError *error) {
    if (YOMI_EXTENSION(YomiExtension, usi->engine->game, YOMI_SHOGI_VIEW)) {
        return start_from(usi, EVEN_GAME, error);
    }
    yomi_builder_start(&usi->line, NULL);
    return true;
}

/* Reads "startpos" or "sfen TEXT", and takes the word "moves" after it. */
static bool read_start(Usi *usi, YomiSpan *words, YomiError *error) {
    YomiSpan kind = {"", 0};
    yomi_span_word(words, &kind);
    YomiSpan text = {words->data, 0};
    for (YomiSpan word; yomi_span_word(words, &word) && !yomi_span_is(word, "moves");) {
        text.length = (size_t)(word.data + word.length - text.data);
    }
    char position[YOMI_POSITION_TEXT];
    if (yomi_span_is(kind, "startpos") && text.length == 0) {
        return start_from_startpos(usi, error);
    }
    if (!yomi_span_is(kind, "sfen") ||
        !yomi_span_copy(yomi_span_trim(text), position, sizeof position)) {
        return yomi_fail(error, "expected 'startpos' or 'sfen POSITION', then 'moves MOVE...'");
    }
    return start_from(usi, position, error);
}

static bool read_position(Usi *usi, YomiError *error) {
    YomiSpan words = yomi_span(usi->position ? usi->position : "startpos");
    usi->has_position = read_start(usi, &words, error);
    for (YomiSpan word; usi->has_position && yomi_span_word(&words, &word);) {
        usi->has_position = yomi_builder_play_text(&usi->line, word, error) && play_on(usi, error);
    }
    return usi->has_position || yomi_fail(error, "position: %s", error->message);
}

static bool set_position(Usi *usi, YomiSpan words, YomiError *error) {
    free(usi->position);
    usi->position = strndup(words.data, words.length);
    usi->has_position = false;
    return usi->position ? read_position(usi, error) : yomi_fail_memory(error);
}

/* Sizes the buffers for the engine's present game. */
static bool fit_game(Usi *usi, YomiError *error) {
    const YomiGame *game = usi->engine->game;
    yomi_builder_destroy(&usi->line);
    free(usi->excluded);
    usi->excluded = YOMI_NEW(YomiMove, game->max_moves);
    if (!usi->excluded || !yomi_builder_init(&usi->line, game, error)) {
        return yomi_fail_memory(error);
    }
    YomiError complaint;
    if (!read_position(usi, &complaint)) {
        usi_complain(usi, &complaint);
    }
    return true;
}

/* Loading weights may take a while, so options wait until the GUI expects a delay. */
static bool get_ready(Usi *usi, YomiError *error) {
    return usi->task != USI_IDLE || !usi_apply_options(usi) || fit_game(usi, error);
}

/* After "readyok" a clock may run, so everything slow comes before it. */
static bool confirm_ready(Usi *usi, YomiError *error) {
    YomiError complaint;
    if (!get_ready(usi, error)) {
        return false;
    }
    YomiSearcher *player = usi->engine->player;
    if (usi->task == USI_IDLE &&
        !(yomi_searcher_warm_up(player, &complaint) && yomi_searcher_reserve(player, &complaint))) {
        usi_complain(usi, &complaint);
    }
    fputs("readyok\n", usi->out);
    return true;
}

static void introduce(const Usi *usi) {
    fprintf(usi->out, "id name yomi %s ", usi->engine->version);
    yomi_print_message(usi->out, usi->engine->player_name);
    fputs("\nid author the yomi project\n", usi->out);
    usi_print_options(usi);
    fputs("usiok\n", usi->out);
}

/* The commands that leave a running search alone, or end it. False if this is none of them. */
static bool obey_at_once(Usi *usi, YomiSpan name, YomiSpan words, YomiError *complaint) {
    if (yomi_span_is(name, "stop") || yomi_span_is(name, "gameover")) {
        usi_conclude(usi, true);
    } else if (yomi_span_is(name, "ponderhit")) {
        usi_ponderhit(usi, words);
    } else if (yomi_span_is(name, "usi")) {
        introduce(usi);
    } else if (yomi_span_is(name, "setoption")) {
        usi_set_option(usi, words, complaint);
    } else {
        return false;
    }
    return true;
}

/* Fails only if the engine cannot go on; a bad command draws a complaint. */
static bool obey(Usi *usi, YomiSpan name, YomiSpan words, YomiError *error) {
    YomiError complaint = {0};
    bool can_go_on = true;
    if (yomi_span_is(name, "isready")) {
        can_go_on = confirm_ready(usi, error);
    } else if (yomi_span_is(name, "usinewgame")) {
        usi_conclude(usi, false);
        yomi_thinker_new_game(usi->thinker);
    } else if (yomi_span_is(name, "position")) {
        usi_conclude(usi, false);
        set_position(usi, words, &complaint);
    } else if (yomi_span_is(name, "go")) {
        usi_conclude(usi, false);
        can_go_on = get_ready(usi, error);
        if (can_go_on) {
            usi_go(usi, words);
        }
    } else if (!obey_at_once(usi, name, words, &complaint)) {
        yomi_fail(&complaint, "unknown command '%.*s'", YOMI_SPAN(name));
    }
    if (complaint.kind != YOMI_ERROR_NONE) {
        usi_complain(usi, &complaint);
    }
    return can_go_on;
}

/* Serves the search until there is a command; NULL at the end of the input. */
static const char *await_command(Usi *usi) {
    YomiEngine *engine = usi->engine;
    for (;;) {
        usi_attend(usi);
        if (fflush(usi->out) != 0) {
            return NULL;
        }
        if (engine->has_line(engine)) {
            return engine->take_line(engine);
        }
        engine->wait(engine, INFINITY);
    }
}

bool usi_serve(YomiProtocol *protocol, YomiEngine *engine, YomiError *error) {
    (void)protocol;
    Usi usi = {.engine = engine, .out = engine->out, .thinker = yomi_thinker_new(engine, error)};
    bool healthy = usi.thinker && usi_gather_options(&usi, error) && fit_game(&usi, error);
    bool wants_quit = false;
    for (const char *line = NULL; healthy && !wants_quit && (line = await_command(&usi));) {
        YomiSpan words = yomi_span(line);
        YomiSpan name;
        if (yomi_span_word(&words, &name)) {
            wants_quit = yomi_span_is(name, "quit");
            healthy = wants_quit || obey(&usi, name, words, error);
        }
    }
    usi_conclude(&usi, wants_quit || ferror(usi.out));
    yomi_thinker_destroy(usi.thinker);
    usi_free_options(&usi);
    yomi_builder_destroy(&usi.line);
    free(usi.excluded);
    free(usi.position);
    return healthy;
}
