/* Games in their compact form, and their way from and to record files. */
#include "regression.h"

enum { WARNINGS_SHOWN = 10 };

size_t game_size(const Game *game) {
    return sizeof *game + game->length * sizeof(Ply) + game->start_size;
}

const char *game_start_text(const Game *game) {
    return (const char *)(game->plies + game->length);
}

/* A game lost on time or by a crash says nothing about its positions. */
static YomiValue result_of(const Regression *trainer, const YomiRecord *record, YomiState *end) {
    const YomiGame *rules = trainer->game;
    yomi_record_replay(rules, record, record->length, end);
    if (rules->is_over(rules, end)) {
        return yomi_value_for(rules, end, 0, rules->score(rules, end));
    }
    if (record->ending == YOMI_ENDING_TIME || record->ending == YOMI_ENDING_FORFEIT) {
        return NAN;
    }
    const bool has_margins = rules->flags & YOMI_GAME_MARGINS;
    if (has_margins && record->has_score) {
        return record->score;
    }
    if (record->outcome == YOMI_OUTCOME_UNKNOWN ||
        (has_margins && trainer->settings.loss == LOSS_SQUARED)) {
        return NAN;
    }
    return record->outcome == YOMI_OUTCOME_DRAW         ? 0
           : record->outcome == YOMI_OUTCOME_FIRST_WINS ? rules->max_score
                                                        : -rules->max_score;
}

Game *game_from_record(const Regression *trainer, const YomiRecord *record, YomiState *scratch) {
    const YomiGame *rules = trainer->game;
    char start[YOMI_POSITION_TEXT];
    Game header = {.length = record->length, .proven_from = record->length};
    if (!yomi_is_opening(rules, record->start)) {
        rules->format_position(rules, record->start, start);
        header.start_size = (uint32_t)strlen(start) + 1;
    }
    header.result = result_of(trainer, record, scratch);

    Game *game = malloc(game_size(&header));
    if (!game) {
        return NULL;
    }
    *game = header;
    for (uint32_t i = 0; i < record->length; i++) {
        const bool valued = record->notes && record->notes[i].flags & YOMI_NOTE_VALUE;
        game->plies[i] = (Ply){record->moves[i], valued ? record->notes[i].value : NAN};
    }
    memcpy(game->plies + game->length, start, header.start_size);
    return game;
}

void game_start(const YomiGame *rules, const Game *game, YomiState *state) {
    YomiError never; /* the game wrote this text itself */
    if (game->start_size == 0 ||
        !rules->parse_position(rules, game_start_text(game), state, &never)) {
        rules->start(rules, state);
    }
}

bool games_append(Games *games, Game *game, YomiError *error) {
    if (games->count == games->capacity) {
        const size_t capacity = 2 * games->capacity + 256;
        Game **grown = realloc(games->at, capacity * sizeof(Game *));
        if (!grown) {
            free(game);
            return yomi_fail_memory(error);
        }
        games->at = grown;
        games->capacity = capacity;
    }
    games->at[games->count++] = game;
    return true;
}

void games_destroy(Games *games) {
    for (size_t i = 0; i < games->count; i++) {
        free(games->at[i]);
    }
    free(games->at);
}

typedef struct Collector {
    YomiRecordSink sink;
    const Run *run;
    Games *games;
    size_t skipped;
} Collector;

static bool take(YomiRecordSink *sink, const YomiRecord *record, YomiError *error) {
    const Collector *collector = (Collector *)sink;
    const Regression *trainer = collector->run->trainer;
    Game *game = game_from_record(trainer, record, trainer->workers[0].state);
    return game ? games_append(collector->games, game, error) : yomi_fail_memory(error);
}

static void skip(YomiRecordSink *sink, const YomiError *error) {
    Collector *collector = (Collector *)sink;
    if (collector->skipped++ < WARNINGS_SHOWN) {
        run_log(collector->run, "left out: %s", error->message);
    }
}

bool games_read(const Run *run, const YomiOptionValue *files, Games *games, YomiError *error) {
    Collector collector = {{sizeof(YomiRecordSink), take, skip}, run, games, 0};
    for (uint32_t i = 0; i < files->count && !run_interrupted(run); i++) {
        if (!yomi_records_read(run->trainer->game, files->items[i], &collector.sink, error)) {
            return false;
        }
    }
    if (files->count == 0 || run_interrupted(run)) {
        return true;
    }
    run_log(run, "read %zu games from %u files, and left out %zu", games->count, files->count,
            collector.skipped);
    return games->count > 0 || yomi_fail(error, "%s: no game could be read", files->items[0]);
}

static bool rebuild(const Game *game, Worker *worker, YomiError *error) {
    YomiRecordBuilder *builder = &worker->builder;
    const YomiGame *rules = builder->game;
    game_start(rules, game, worker->state);
    yomi_builder_start(builder, worker->state);
    for (uint32_t i = 0; i < game->length; i++) {
        if (!yomi_builder_play(builder, game->plies[i].move, error)) {
            return false;
        }
        if (!isnan(game->plies[i].value)) {
            yomi_builder_note(builder, (YomiNote){YOMI_NOTE_VALUE, game->plies[i].value});
        }
    }
    if (!isnan(game->result)) {
        builder->record.has_score = rules->flags & YOMI_GAME_MARGINS;
        builder->record.score = game->result;
        builder->record.outcome = game->result > 0   ? YOMI_OUTCOME_FIRST_WINS
                                  : game->result < 0 ? YOMI_OUTCOME_SECOND_WINS
                                                     : YOMI_OUTCOME_DRAW;
    }
    yomi_builder_finish(builder);
    return true;
}

bool games_save(const Run *run, const char *path, YomiError *error) {
    const YomiGame *rules = run->trainer->game;
    Worker *worker = &run->trainer->workers[0];
    const YomiFormat *format = yomi_records_writer(rules, path, error);
    YomiOutput output;
    if (!format || !yomi_output_open(&output, path, error)) {
        return false;
    }
    for (size_t i = 0; i < run->games.count; i++) {
        if (!rebuild(run->games.at[i], worker, error) ||
            !format->write(rules, &worker->builder.record, output.stream, error)) {
            yomi_output_discard(&output);
            return yomi_error_locate(error, path);
        }
    }
    return yomi_output_commit(&output, error);
}
