/* Writes the games, with their values, to a record file. */
#include "regression.h"

static bool rebuild(const YomiPackedGame *game, Worker *worker, YomiError *error) {
    YomiRecordBuilder *builder = &worker->builder;
    const YomiGame *rules = builder->game;
    yomi_packed_start(rules, game, worker->state);
    yomi_builder_start(builder, worker->state);
    for (uint32_t i = 0; i < game->length; i++) {
        if (!yomi_builder_play(builder, yomi_packed_plies(game)[i].move, error)) {
            return false;
        }
        if (!isnan(yomi_packed_plies(game)[i].value)) {
            yomi_builder_note(builder,
                              (YomiNote){YOMI_NOTE_VALUE, yomi_packed_plies(game)[i].value});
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
