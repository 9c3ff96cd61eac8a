/* Chooses where a game's features come from, reads them, and gives moves their codes. */
#include "inputs.h"

enum {
    SPARE_MOVE_CODES = 256,  /* shared by the moves that the random games never offered */
    MAX_KNOWN_MOVES = 4096,  /* each costs a row of weights */
    MAX_TOLD_APART = 4096,   /* positions on which the features are tried */
    FINGERPRINT_LENGTH = 64, /* positions */
};

static uint32_t vocabulary_slot(const Vocabulary *vocabulary, uint64_t key) {
    const uint32_t mask = YOMI_COUNT(vocabulary->slots) - 1;
    uint32_t slot = (uint32_t)(key * UINT64_C(0x9e3779b97f4a7c15) >> 40) & mask;
    while (vocabulary->slots[slot] != 0 && vocabulary->keys[vocabulary->slots[slot] - 1] != key) {
        slot = (slot + 1) & mask;
    }
    return slot;
}

uint32_t vocabulary_find(const Vocabulary *vocabulary, uint64_t key) {
    return (uint16_t)(vocabulary->slots[vocabulary_slot(vocabulary, key)] - 1);
}

void vocabulary_add(Vocabulary *vocabulary, uint64_t key) {
    uint16_t *slot = &vocabulary->slots[vocabulary_slot(vocabulary, key)];
    if (*slot == 0 && vocabulary->count < MAX_KEYS) {
        vocabulary->keys[vocabulary->count++] = key;
        *slot = (uint16_t)vocabulary->count;
    }
}

/* A located move has a code for its kind and target, and another for its origin. */
static uint64_t count_move_codes(const Inputs *inputs) {
    const YomiPlanes *planes = inputs->planes;
    if (planes && planes->locate) {
        const uint64_t kinds = planes->move_kinds > 0 ? planes->move_kinds : 1;
        return (kinds + planes->moves_pieces) * (yomi_planes_cells(planes) + 1);
    }
    return planes && planes->move_index ? planes->move_count
                                        : inputs->moves.count + SPARE_MOVE_CODES;
}

MoveCode inputs_move_code(const Inputs *inputs, const YomiState *state, YomiMove move) {
    const YomiPlanes *planes = inputs->planes;
    uint32_t first = 0;
    uint32_t second = NO_CODE;
    if (planes && planes->locate) {
        const YomiGridMove place = planes->locate(inputs->rules.game, state, move);
        const uint32_t cells = yomi_planes_cells(planes);
        first = place.kind * (cells + 1) + (place.to < cells ? place.to : cells);
        if (planes->moves_pieces && place.from < cells) {
            second = inputs->move_codes - (cells + 1) + place.from;
        }
    } else if (planes && planes->move_index) {
        first = planes->move_index(inputs->rules.game, state, move);
    } else if ((first = vocabulary_find(&inputs->moves, move)) == NO_CODE) {
        first = inputs->moves.count + (uint32_t)(yomi_mix(move) % SPARE_MOVE_CODES);
    }
    return (MoveCode){{(uint16_t)(first < inputs->move_codes ? first : NO_CODE), (uint16_t)second}};
}

bool inputs_adopt(Inputs *inputs, const YomiSight *sight, YomiError *error) {
    if (!sight->name || !sight->observe || !sight->planes || !sight->planes->locate) {
        return yomi_fail_option(error, "sight", "the sight lacks its name, observe or locate");
    }
    inputs->source = SOURCE_SIGHT;
    inputs->planes = sight->planes;
    inputs->sight_name = yomi_hash_bytes(0, sight->name, strlen(sight->name));
    inputs->judges = sight->judge != NULL;
    return true;
}

bool inputs_settle(Inputs *inputs, const YomiGame *game, YomiError *error) {
    inputs->rules = yomi_rules(game);
    if (inputs->source == SOURCE_PLANES) {
        inputs->planes = YOMI_EXTENSION(YomiPlanes, game, YOMI_PLANES);
        if (!inputs->planes) {
            return yomi_fail(error, "needs the extension %s, which the game lacks", YOMI_PLANES);
        }
        inputs->features = yomi_planes_features(inputs->planes);
    } else if (inputs->source == SOURCE_SIGHT) {
        inputs->features = yomi_planes_features(inputs->planes);
    } else if (inputs->source == SOURCE_TEXT) {
        inputs->features = inputs->text.count;
    } else if (!fields_settle(inputs, error)) {
        return false;
    }
    const uint64_t move_codes = count_move_codes(inputs);
    if (inputs->features > MAX_FEATURES || move_codes > MAX_MOVE_CODES) {
        return yomi_fail(error,
                         "takes at most %d features and %d codes of moves, and the game has "
                         "%u and %llu",
                         MAX_FEATURES, MAX_MOVE_CODES, inputs->features,
                         (unsigned long long)move_codes);
    }
    inputs->words = inputs->features / 64 + 1;
    inputs->move_codes = (uint32_t)move_codes;
    const bool swaps =
        inputs->source == SOURCE_PLANES && inputs->planes->swap_sides != 0 && game->players == 2;
    return !swaps || symmetry_of_grid(&inputs->swap, inputs,
                                      (YomiGridMap)inputs->planes->swap_sides, true, error);
}

void inputs_separate_sides(Inputs *inputs) {
    inputs->separates_sides = inputs->swap.features != NULL;
    symmetry_destroy(&inputs->swap);
}

void inputs_destroy(Inputs *inputs) {
    symmetry_destroy(&inputs->swap);
    free(inputs->fields);
    free(inputs->spans);
}

bool reader_init(Reader *reader, const Inputs *inputs, YomiError *error) {
    reader->bits = YOMI_NEW(uint64_t, inputs->words);
    reader->bytes = YOMI_NEW(uint8_t, yomi_stride(inputs->rules.game->state_size));
    if (!reader->bits || !reader->bytes) {
        return yomi_fail_memory(error);
    }
    fields_start(inputs, reader);
    return true;
}

void reader_destroy(Reader *reader) {
    free(reader->bits);
    free(reader->bytes);
    *reader = (Reader){0};
}

void reader_read(Reader *reader, const Inputs *inputs, const YomiState *state) {
    if (inputs->source == SOURCE_BYTES) {
        fields_read(inputs, reader, state);
        return;
    }
    const YomiGame *game = inputs->rules.game;
    memset(reader->bits, 0, inputs->words * sizeof *reader->bits);
    if (inputs->planes) {
        if (inputs->source == SOURCE_SIGHT) {
            reader->sight->observe(reader->seer, state, reader->bits);
        } else {
            const uint32_t viewer = inputs->rules.hidden ? game->player(game, state) : 0;
            inputs->planes->observe(game, state, viewer, reader->bits);
        }
        /* A game that sets a feature past its last must not lead us out of the weights. */
        reader->bits[inputs->words - 1] &= (UINT64_C(1) << inputs->features % 64) - 1;
    } else {
        text_read(inputs, state, reader->bits);
    }
}

uint32_t reader_list(const Reader *reader, const Inputs *inputs, const uint16_t *map,
                     uint16_t *features) {
    uint32_t count = 0;
    for (uint32_t word = 0; word < inputs->words; word++) {
        for (uint64_t bits = reader->bits[word]; bits != 0; bits &= bits - 1) {
            const uint32_t feature = 64 * word + (uint32_t)__builtin_ctzll(bits);
            features[count++] = map ? map[feature] : (uint16_t)feature;
        }
    }
    return count;
}

static uint64_t hash_features(Reader *reader, const Inputs *inputs, const YomiState *state) {
    const YomiGame *game = inputs->rules.game;
    reader_read(reader, inputs, state);
    return yomi_hash_bytes(game->player(game, state), reader->bits,
                           inputs->words * sizeof *reader->bits);
}

bool inputs_fingerprint(const Inputs *inputs, uint64_t *fingerprint, YomiError *error) {
    *fingerprint = yomi_derive_seed(inputs->features, inputs->move_codes);
    if (inputs->source == SOURCE_SIGHT) { /* it must hold under all of the game's options */
        *fingerprint = yomi_derive_seed(*fingerprint, inputs->sight_name);
        return true;
    }
    Probe probe = {0};
    Reader reader = {0};
    const bool ready = probe_make(&probe, inputs->rules.game, FINGERPRINT_LENGTH, error) &&
                       reader_init(&reader, inputs, error);
    for (uint32_t i = 0; ready && i < probe.count; i++) {
        const YomiState *state = probe_state(&probe, i);
        *fingerprint = yomi_derive_seed(*fingerprint, hash_features(&reader, inputs, state));
    }
    reader_destroy(&reader);
    probe_destroy(&probe);
    return ready;
}

/* Whether the features tell apart nearly all positions whose texts differ. Positions one move apart
 * are the hardest to tell, so the probe's are compared with their siblings too. */
static bool is_sufficient(const Inputs *inputs, const Probe *probe) {
    const YomiGame *game = probe->game;
    YomiError ignored;
    Reader reader = {0};
    Vocabulary *seen = YOMI_NEW(Vocabulary, 2);
    YomiMove *moves = YOMI_NEW(YomiMove, game->max_moves);
    YomiState *child = yomi_states_new(game, 1);
    const bool ready = seen && moves && child && reader_init(&reader, inputs, &ignored);
    for (uint32_t i = 0; ready && i < probe->count && i < MAX_TOLD_APART / 2; i++) {
        const uint32_t count = game->legal_moves(game, probe_state(probe, i), moves);
        for (uint32_t sibling = 0; sibling < 2; sibling++) {
            game->play(game, probe_state(probe, i), moves[(i + sibling) % count], child);
            if (!game->is_over(game, child)) {
                char text[YOMI_POSITION_TEXT];
                game->format_position(game, child, text);
                vocabulary_add(&seen[0], yomi_hash_bytes(0, text, strlen(text)));
                vocabulary_add(&seen[1], hash_features(&reader, inputs, child));
            }
        }
    }
    const bool sufficient = ready && 10 * seen[1].count >= 9 * seen[0].count;
    reader_destroy(&reader);
    free(seen);
    free(moves);
    free(child);
    return sufficient;
}

static bool discover_moves(Inputs *inputs, const Probe *probe, YomiError *error) {
    const YomiGame *game = probe->game;
    const YomiRules rules = yomi_rules(game);
    YomiMove *moves = YOMI_NEW(YomiMove, game->max_moves);
    if (!moves) {
        return yomi_fail_memory(error);
    }
    for (uint32_t i = 0; i < probe->count && inputs->moves.count < MAX_KNOWN_MOVES; i++) {
        const YomiState *state = probe_state(probe, i);
        const uint32_t count =
            yomi_is_chance(&rules, state) ? 0 : game->legal_moves(game, state, moves);
        for (uint32_t m = 0; m < count && inputs->moves.count < MAX_KNOWN_MOVES; m++) {
            vocabulary_add(&inputs->moves, moves[m]);
        }
    }
    free(moves);
    return true;
}

bool inputs_discover(Inputs *inputs, const Probe *probe, Source source, YomiError *error) {
    const YomiGame *game = probe->game;
    const YomiPlanes *planes = YOMI_EXTENSION(YomiPlanes, game, YOMI_PLANES);
    inputs->source = source != SOURCE_AUTO ? source : planes ? SOURCE_PLANES : SOURCE_BYTES;
    if (inputs->source != SOURCE_PLANES && yomi_rules(game).hidden) {
        return yomi_fail(error, "would see hidden information, unless the game offers %s",
                         YOMI_PLANES);
    }
    const bool numbered =
        inputs->source == SOURCE_PLANES && planes && (planes->locate || planes->move_index);
    if (!numbered && !discover_moves(inputs, probe, error)) {
        return false;
    }
    if (inputs->source == SOURCE_BYTES) {
        if (!bytes_discover(inputs, probe, error) || !inputs_settle(inputs, game, error)) {
            return false;
        }
        if (source == SOURCE_BYTES || is_sufficient(inputs, probe)) {
            return true;
        }
        inputs->source = SOURCE_TEXT;
        inputs->field_count = 0;
    }
    if (inputs->source == SOURCE_TEXT) {
        text_discover(inputs, probe);
    }
    return inputs_settle(inputs, game, error);
}
