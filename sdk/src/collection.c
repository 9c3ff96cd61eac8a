/* Games in their packed form, and their way there from record files. */
#include <yomi/util/collection.h>
#include <yomi/util/training.h>
#include <yomi/yomi.h>

enum { WARNINGS_SHOWN = 10 };

static size_t marks_offset(const YomiPackedGame *game) {
    return sizeof *game + game->length * sizeof(YomiPly) + game->start_size;
}

size_t yomi_packed_size(const YomiPackedGame *game) {
    return marks_offset(game) + (game->has_marks ? game->length / 8 + 1 : 0);
}

const char *yomi_packed_start_text(const YomiPackedGame *game) {
    return (const char *)(yomi_packed_plies(game) + game->length);
}

void yomi_packed_start(const YomiGame *rules, const YomiPackedGame *game, YomiState *state) {
    YomiError never; /* the game wrote this text itself */
    if (game->start_size == 0 ||
        !rules->parse_position(rules, yomi_packed_start_text(game), state, &never)) {
        rules->start(rules, state);
    }
}

bool yomi_packed_is_marked(const YomiPackedGame *game, uint32_t ply) {
    return game->has_marks && ((const uint8_t *)game)[marks_offset(game) + ply / 8] >> ply % 8 & 1;
}

/* A game lost on time or by a crash says nothing about its positions. */
static YomiValue result_of(const YomiGame *rules, const YomiRecord *record, bool needs_margin,
                           YomiState *end) {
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
    if (record->outcome == YOMI_OUTCOME_UNKNOWN || (has_margins && needs_margin)) {
        return NAN;
    }
    return record->outcome == YOMI_OUTCOME_DRAW         ? 0
           : record->outcome == YOMI_OUTCOME_FIRST_WINS ? rules->max_score
                                                        : -rules->max_score;
}

static bool is_noted(const YomiRecord *record, uint32_t ply, YomiNoteFlag flag) {
    return record->notes && record->notes[ply].flags & flag;
}

YomiPackedGame *yomi_pack_record(const YomiGame *rules, const YomiRecord *record, bool needs_margin,
                                 YomiState *scratch) {
    char start[YOMI_POSITION_TEXT];
    YomiPackedGame head = {.length = record->length, .proven_from = record->length};
    if (!yomi_is_opening(rules, record->start)) {
        rules->format_position(rules, record->start, start);
        head.start_size = (uint16_t)(strlen(start) + 1);
    }
    for (uint32_t i = 0; i < record->length && !head.has_marks; i++) {
        head.has_marks = is_noted(record, i, YOMI_NOTE_MARKED);
    }
    head.result = result_of(rules, record, needs_margin, scratch);

    YomiPackedGame *game = calloc(1, yomi_packed_size(&head));
    if (!game) {
        return NULL;
    }
    *game = head;
    YomiPly *plies = yomi_packed_plies(game);
    for (uint32_t i = 0; i < record->length; i++) {
        const bool valued = is_noted(record, i, YOMI_NOTE_VALUE);
        plies[i] = (YomiPly){record->moves[i], valued ? record->notes[i].value : NAN};
        if (is_noted(record, i, YOMI_NOTE_MARKED)) {
            ((uint8_t *)game)[marks_offset(game) + i / 8] |= (uint8_t)(1U << i % 8);
        }
    }
    memcpy(plies + game->length, start, head.start_size);
    return game;
}

bool yomi_collection_append(YomiCollection *games, YomiPackedGame *game, YomiError *error) {
    if (games->count == games->capacity) {
        const size_t capacity = 2 * games->capacity + 256;
        YomiPackedGame **grown = realloc(games->at, capacity * sizeof(YomiPackedGame *));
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

void yomi_collection_destroy(YomiCollection *games) {
    for (size_t i = 0; i < games->count; i++) {
        free(games->at[i]);
    }
    free(games->at);
}

uint64_t yomi_collection_hash(uint64_t hash, const YomiCollection *games) {
    for (size_t i = 0; i < games->count; i++) {
        hash = yomi_hash_bytes(hash, games->at[i], yomi_packed_size(games->at[i]));
    }
    return hash;
}

typedef struct Collector {
    YomiRecordSink sink;
    YomiCollecting how;
    YomiCollection *games;
    YomiState *scratch;
    size_t taken;
    size_t skipped;
} Collector;

static bool is_full(const Collector *collector) {
    return collector->how.limit > 0 && collector->taken == collector->how.limit;
}

static bool take(YomiRecordSink *sink, const YomiRecord *record, YomiError *error) {
    Collector *collector = (Collector *)sink;
    if (is_full(collector)) {
        return true;
    }
    collector->taken++;
    YomiPackedGame *game = yomi_pack_record(collector->how.rules, record,
                                            collector->how.needs_margin, collector->scratch);
    return game ? yomi_collection_append(collector->games, game, error) : yomi_fail_memory(error);
}

static void skip(YomiRecordSink *sink, const YomiError *error) {
    Collector *collector = (Collector *)sink;
    if (!is_full(collector) && collector->skipped++ < WARNINGS_SHOWN) {
        yomi_training_log(collector->how.training, "left out: %s", error->message);
    }
}

bool yomi_collection_read(YomiCollection *games, const YomiOptionValue *files, YomiCollecting how,
                          YomiError *error) {
    YomiTraining *training = how.training;
    Collector collector = {
        {sizeof(YomiRecordSink), take, skip}, how, games, yomi_states_new(how.rules, 1)};
    bool going = collector.scratch || yomi_fail_memory(error);
    uint32_t read = 0;
    while (going && read < files->count && !is_full(&collector) &&
           !training->should_stop(training)) {
        going = yomi_records_read(how.rules, files->items[read++], &collector.sink, error);
    }
    free(collector.scratch);
    if (!going || read == 0 || training->should_stop(training)) {
        return going;
    }
    yomi_training_log(training, "read %zu games from %u files, and left out %zu", collector.taken,
                      read, collector.skipped);
    return collector.taken > 0 || yomi_fail(error, "%s: no game could be read", files->items[0]);
}
