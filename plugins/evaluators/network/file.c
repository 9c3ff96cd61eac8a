/* The weight file: util/store.h's container of the kind "network", version 5. Its payload is a
 * Header, the fields, the keys of words, the keys of moves, the windows, the weights, a discovered
 * map that swaps the sides, and two zero-ended texts: the game's name and its options. The weights
 * are floats, except that those of the patterns' table have 16 bits. An older version's Header ends
 * sooner, as do its floats before version 5, and what they lack is 0.
 */
#include "quantised.h"

#include <yomi/util/identity.h>
#include <yomi/util/store.h>

#define KIND "network"
#define MAX_WEIGHT 1e6F
enum { VERSION = 5 };

typedef struct Header {
    uint64_t fingerprint;
    Design design;
    uint32_t source, text_style;
    uint32_t field_count, word_count, move_count, float_count;
    uint32_t window_count, table_count;   /* since version 2 */
    uint32_t predicts_winner, leaks;      /* since version 3 */
    uint32_t separates_sides, swap_count; /* since version 4 */
} Header;

_Static_assert(sizeof(Header) == 72 && sizeof(Field) == 268 && sizeof(Window) == 88,
               "files hold these as they are");

bool model_write(const Model *model, const char *game_name, const char *game_options,
                 const float *weights, const char *path, YomiError *error) {
    const Inputs *inputs = &model->inputs;
    const uint32_t swap_count =
        has_discovered_swap(inputs) ? inputs->features + inputs->move_codes : 0;
    const Header header = {model->fingerprint,      model->design,
                           inputs->source,          inputs->text_style,
                           inputs->field_count,     inputs->text.count,
                           inputs->moves.count,     model->table,
                           model->patterns.count,   table_weights(model),
                           model->predicts_winner,  model->leaks,
                           inputs->separates_sides, swap_count};
    YomiBytes payload = {0};
    int16_t *table = YOMI_NEW(int16_t, header.table_count);
    FILE *out = table ? open_memstream(&payload.data, &payload.length) : NULL;
    if (!out) {
        free(table);
        return yomi_fail_memory(error);
    }
    table_round(model, weights, table);
    fwrite(&header, sizeof header, 1, out);
    if (header.field_count > 0) {
        fwrite(inputs->fields, sizeof(Field), header.field_count, out);
    }
    fwrite(inputs->text.keys, sizeof(uint64_t), header.word_count, out);
    fwrite(inputs->moves.keys, sizeof(uint64_t), header.move_count, out);
    fwrite(model->patterns.windows, sizeof(Window), header.window_count, out);
    fwrite(weights, sizeof(float), header.float_count, out);
    fwrite(table, sizeof *table, header.table_count, out);
    free(table);
    if (swap_count > 0) {
        fwrite(inputs->swap.features, sizeof(uint16_t), inputs->features, out);
        fwrite(inputs->swap.codes, sizeof(uint16_t), inputs->move_codes, out);
    }
    fprintf(out, "%s%c%s%c", game_name, 0, game_options, 0);
    const bool whole = !ferror(out);
    const bool written =
        ((fclose(out) == 0 && whole) || yomi_fail_memory(error)) &&
        yomi_store_write_quickly(path, KIND, VERSION, payload.data, payload.length, error);
    free(payload.data);
    return written;
}

static bool fail_damaged(YomiError *error) {
    return yomi_fail(error, "the file is damaged: its parts do not fit together");
}

static const char *read_keys(const char *at, uint32_t count, Vocabulary *vocabulary) {
    for (uint32_t i = 0; i < count; i++, at += sizeof(uint64_t)) {
        uint64_t key = 0;
        memcpy(&key, at, sizeof key);
        vocabulary_add(vocabulary, key);
    }
    return at;
}

static bool read_weights(Model *model, const char *at, uint32_t float_count, YomiError *error) {
    const float *floats = (const float *)at;
    for (uint32_t i = 0; i < float_count; i++) {
        if (!(fabsf(floats[i]) <= MAX_WEIGHT)) {
            return yomi_fail(error, "the file is damaged: a weight is out of range");
        }
    }
    float *weights = YOMI_NEW(float, model->weight_count);
    if (!weights) {
        return yomi_fail_memory(error);
    }
    memcpy(weights, floats, float_count * sizeof *floats);
    table_widen(model, (const int16_t *)(floats + float_count), weights);
    const bool stored = model_store(model, YOMI_WEIGHT_SLOTS, weights, error);
    free(weights);
    return stored;
}

static bool read_map(const char *at, uint32_t count, uint16_t *map) {
    memcpy(map, at, count * sizeof *map);
    bool is_sound = true;
    for (uint32_t i = 0; i < count; i++) {
        is_sound &= map[i] < count;
    }
    return is_sound;
}

static bool read_sides(Inputs *inputs, const Header *header, const char *at, YomiError *error) {
    if (header->separates_sides) {
        inputs_separate_sides(inputs);
    }
    if (header->swap_count == 0) {
        return true;
    }
    if (header->swap_count != inputs->features + inputs->move_codes || inputs->planes ||
        inputs->rules.game->players != 2) {
        return fail_damaged(error);
    }
    const char *codes = at + inputs->features * sizeof(uint16_t);
    return symmetry_new(&inputs->swap, inputs, error) &&
           ((read_map(at, inputs->features, inputs->swap.features) &&
             read_map(codes, inputs->move_codes, inputs->swap.codes)) ||
            fail_damaged(error));
}

static bool read_payload(Model *model, const YomiSetup *setup, const char *path, uint32_t version,
                         YomiBytes payload, YomiError *error) {
    Header header = {0};
    const size_t fields = version < 2   ? offsetof(Header, window_count)
                          : version < 3 ? offsetof(Header, predicts_winner)
                          : version < 4 ? offsetof(Header, separates_sides)
                                        : sizeof header;
    memcpy(&header, payload.data, payload.length < fields ? payload.length : fields);
    const uint64_t texts = fields + (uint64_t)header.field_count * sizeof(Field) +
                           ((uint64_t)header.word_count + header.move_count) * sizeof(uint64_t) +
                           (uint64_t)header.window_count * sizeof(Window) +
                           (uint64_t)header.float_count * sizeof(float) +
                           ((uint64_t)header.table_count + header.swap_count) * sizeof(int16_t);
    if (texts >= payload.length || texts + strlen(payload.data + texts) + 1 >= payload.length ||
        header.window_count > (header.design.shape == SHAPE_SPARSE ? MAX_WINDOWS : 0) ||
        header.source < SOURCE_PLANES || header.source > SOURCE_SIGHT ||
        header.field_count > (header.source == SOURCE_BYTES ? MAX_FIELDS : 0)) {
        return fail_damaged(error);
    }
    const char *name = payload.data + texts;
    const bool has_sight = header.source == SOURCE_SIGHT;
    const char *options = has_sight ? yomi_game_options(setup) : name + strlen(name) + 1;
    if (!yomi_require_same_game(setup, path, name, options, error)) {
        return false;
    }
    Inputs *inputs = &model->inputs;
    if (has_sight != (inputs->source == SOURCE_SIGHT)) {
        return yomi_fail(error, "it was learned %s the option 'sight', and must be used so",
                         has_sight ? "with" : "without");
    }
    model->leaks = header.leaks != 0;
    model->predicts_winner = header.predicts_winner != 0;
    inputs->source = (Source)header.source;
    inputs->text_style = header.text_style;
    inputs->fields = YOMI_NEW(Field, header.field_count);
    if (!inputs->fields) {
        return yomi_fail_memory(error);
    }
    inputs->field_count = header.field_count;
    memcpy(inputs->fields, payload.data + fields, header.field_count * sizeof(Field));
    const char *at = payload.data + fields + header.field_count * sizeof(Field);
    at = read_keys(at, header.word_count, &inputs->text);
    at = read_keys(at, header.move_count, &inputs->moves);
    model->patterns.count = header.window_count;
    memcpy(model->patterns.windows, at, header.window_count * sizeof(Window));
    at += header.window_count * sizeof(Window);
    model->design = header.design;
    if (!inputs_settle(inputs, setup->game, error) ||
        !inputs_fingerprint(inputs, &model->fingerprint, error)) {
        return false;
    }
    if (model->fingerprint != header.fingerprint && has_sight) {
        return yomi_fail(error, "it was learned with another sight, or another version of it");
    }
    if (model->fingerprint != header.fingerprint) {
        return yomi_fail(error,
                         "the rules, planes or states of %s have changed since these weights "
                         "were learned; learn them again",
                         setup->game_name);
    }
    return read_sides(inputs, &header, name - header.swap_count * sizeof(uint16_t), error) &&
           model_lay_out(model, error) &&
           ((header.float_count == (version < 5 ? model->count.at : model->table) &&
             table_weights(model) == header.table_count) ||
            fail_damaged(error)) &&
           read_weights(model, at, header.float_count, error);
}

bool model_read(Model *model, const YomiSetup *setup, const char *path, YomiError *error) {
    YomiBytes payload = {0};
    uint32_t version = 0;
    const bool read = yomi_store_read(path, KIND, VERSION, &version, &payload, error) &&
                      read_payload(model, setup, path, version, payload, error);
    free(payload.data);
    return read || yomi_error_locate(error, path);
}
