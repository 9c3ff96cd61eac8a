/* Finds features in the bytes of a game's state, by watching each byte in random games.
 *
 * A byte is left out if it never changes, if it looks like part of a hash, or if the position's
 * text does not restore it, which marks it as history. Each other byte is read as bits, as a choice
 * or as a count, whichever explains its changes in the fewest bits. Reading bytes needs no call
 * into the game, so it is as quick as reading planes. */
#include "inputs.h"

enum {
    ROUND_TRIPS = 2000,  /* positions that go to text and back */
    MAX_CHOICES = 128,   /* a byte with more values is not a choice */
    MAX_STEPS = 48,      /* a count with more values takes several in one step */
    MAX_WATCHED = 16384, /* bytes at the start of a state */
    MAX_BYTE_FEATURES = 12000
};

typedef struct Watch {
    uint32_t seen[256];  /* how often each value came up */
    uint32_t values;     /* how many different ones did */
    uint32_t changes;    /* from one turn of a player to that player's next */
    uint32_t flipped;    /* bits, in those changes */
    float distance_bits; /* the cost of writing those changes as differences */
    uint32_t restless;   /* moves that changed it */
    uint32_t lost;       /* round trips through text that changed it */
    bool extends_sign;   /* it only repeats the top bit of the byte before it */
} Watch;

typedef struct Survey {
    Watch *bytes;
    uint32_t size;
    uint32_t moves;
    uint32_t round_trips;
} Survey;

static const uint8_t *bytes_of(const YomiState *state) {
    return (const uint8_t *)state;
}

/* Some games swap two boards at every move, so a position is compared with the mover's last one. */
static const YomiState *last_turn(const Probe *probe, uint32_t index) {
    const YomiGame *game = probe->game;
    const uint32_t mover = game->player(game, probe_state(probe, index));
    while (!probe->opens[index]) {
        if (game->player(game, probe_state(probe, --index)) == mover) {
            return probe_state(probe, index);
        }
    }
    return NULL;
}

static void watch_games(Survey *survey, const Probe *probe) {
    for (uint32_t at = 0; at < survey->size; at++) {
        survey->bytes[at].extends_sign = at % 4 != 0;
    }
    for (uint32_t i = 0; i < probe->count; i++) {
        const uint8_t *now = bytes_of(probe_state(probe, i));
        const uint8_t *before = bytes_of(last_turn(probe, i));
        const uint8_t *parent = probe->opens[i] ? NULL : bytes_of(probe_state(probe, i - 1));
        survey->moves += parent != NULL;
        for (uint32_t at = 0; at < survey->size; at++) {
            Watch *watch = &survey->bytes[at];
            watch->values += watch->seen[now[at]]++ == 0;
            watch->extends_sign = watch->extends_sign && now[at] == (now[at - 1] & 128 ? 255 : 0);
            watch->restless += parent && parent[at] != now[at];
            if (before && before[at] != now[at]) {
                const uint32_t distance = (uint32_t)abs((int8_t)(now[at] - before[at]));
                watch->changes++;
                watch->flipped += (uint32_t)__builtin_popcount(now[at] ^ before[at]);
                watch->distance_bits += (float)(1 + 2 * (31 - __builtin_clz(distance)));
            }
        }
    }
}

static bool watch_round_trips(Survey *survey, const Probe *probe, YomiError *error) {
    const YomiGame *game = probe->game;
    YomiState *copy = yomi_states_new(game, 1);
    if (!copy) {
        return yomi_fail_memory(error);
    }
    for (uint32_t i = 0; i < probe->count; i += probe->count / ROUND_TRIPS + 1) {
        char text[YOMI_POSITION_TEXT];
        YomiError ignored;
        game->format_position(game, probe_state(probe, i), text);
        memset(copy, 0, game->state_size);
        if (game->parse_position(game, text, copy, &ignored)) {
            survey->round_trips++;
            for (uint32_t at = 0; at < survey->size; at++) {
                survey->bytes[at].lost += bytes_of(copy)[at] != bytes_of(probe_state(probe, i))[at];
            }
        }
    }
    free(copy);
    return true;
}

static bool is_useful(const Survey *survey, const Watch *watch, uint32_t usual_share) {
    const bool is_hash = watch->values > MAX_CHOICES && watch->flipped > 3.5 * watch->changes &&
                         watch->restless > 0.9 * survey->moves;
    /* History that is mostly at its usual value survives most round trips by luck. */
    const bool is_history = 400 * watch->lost > (100 - usual_share) * survey->round_trips;
    return watch->values > 1 && !watch->extends_sign && !is_hash && !is_history;
}

static uint8_t commonest_value(const Watch *watch) {
    uint32_t commonest = 0;
    for (uint32_t value = 1; value < 256; value++) {
        commonest = watch->seen[value] > watch->seen[commonest] ? value : commonest;
    }
    return (uint8_t)commonest;
}

static FieldKind choose_kind(const Watch *watch, bool follows_bits) {
    uint32_t live = 0; /* the bits that change */
    const uint8_t commonest = commonest_value(watch);
    for (uint32_t value = 0; value < 256; value++) {
        live |= watch->seen[value] > 0 ? value ^ commonest : 0;
    }
    const uint32_t live_count = (uint32_t)__builtin_popcount(live);
    const float changes = (float)watch->changes + 1;
    const float flipped = (float)watch->flipped / changes;
    const float as_bits = flipped * log2f(2 * (float)live_count);
    const float as_count = watch->distance_bits / changes + 0.5F;
    const float as_choice = watch->values <= MAX_CHOICES ? log2f((float)watch->values) : INFINITY;
    const bool has_all_subsets = 10 * watch->values >= 9U << live_count;
    if (follows_bits && has_all_subsets && live_count > 1 && flipped < 1.75F) {
        return FIELD_BITS;
    }
    if (watch->values <= 3) {
        return FIELD_CHOICE;
    }
    if (as_count < as_bits && as_count < as_choice) {
        return FIELD_COUNT;
    }
    return as_bits < as_choice || (has_all_subsets && live_count > 3 && flipped < 2.2F)
               ? FIELD_BITS
               : FIELD_CHOICE;
}

static void rank_choices(Field *field, const Watch *watch) {
    for (uint32_t value = 0; value < 256; value++) {
        const bool has_feature = watch->seen[value] > 0 && value != field->usual;
        field->ranks[value] = has_feature ? (uint8_t)field->width++ : NO_RANK;
    }
}

/* A count may be signed. It is taken to start in the middle of the widest gap among its values, so
 * a value that no random game reached ranks with the nearest one that did. */
static void rank_counts(Field *field, const Watch *watch) {
    uint32_t start = 0;
    for (uint32_t value = 0, gap = 0, widest = 0; value < 512; value++) {
        gap = watch->seen[value % 256] > 0 ? 0 : gap + 1;
        if (gap > widest) {
            widest = gap;
            start = value - gap / 2;
        }
    }
    const uint32_t stride = (watch->values - 1) / MAX_STEPS + 1;
    for (uint32_t step = 0, passed = 0; step < 256; step++) {
        const uint32_t value = (start + step) % 256;
        passed += watch->seen[value] > 0;
        field->ranks[value] = (uint8_t)(passed > 0 ? (passed - 1) / stride : 0);
        field->width = field->ranks[value];
    }
}

/* An empty cell is usually 0. Failing that, it is the commonest value among all cells, such as '.'.
 * Cells must agree on it, or their features would not mean the same. */
static uint8_t find_blank(const Survey *survey) {
    Watch cells = {0};
    for (const Watch *watch = survey->bytes; watch < survey->bytes + survey->size; watch++) {
        for (uint32_t value = 0; watch->values > 1 && watch->seen[0] == 0 && value < 256; value++) {
            cells.seen[value] += watch->seen[value];
        }
    }
    return commonest_value(&cells);
}

static void add_fields(Inputs *inputs, const Survey *survey, uint32_t positions) {
    const uint8_t blank = find_blank(survey);
    uint32_t first = 0;
    for (uint32_t at = 0; at < survey->size; at++) {
        const Watch *watch = &survey->bytes[at];
        const uint8_t commonest = commonest_value(watch);
        if (!is_useful(survey, watch, 100 * watch->seen[commonest] / positions) ||
            inputs->field_count == MAX_FIELDS || first > MAX_BYTE_FEATURES) {
            continue;
        }
        Field *field = &inputs->fields[inputs->field_count++];
        const bool follows_bits = inputs->field_count > 1 && at % 8 != 0 &&
                                  field[-1].offset == at - 1 && field[-1].kind == FIELD_BITS;
        const FieldKind kind = choose_kind(watch, follows_bits);
        *field = (Field){.offset = at, .kind = (uint8_t)kind, .usual = commonest};
        if (kind == FIELD_BITS) {
            first = (first + 7) / 8 * 8; /* its features then lie in one word */
            field->usual = 0;
            field->width = 8;
        } else if (kind == FIELD_CHOICE) {
            field->usual = watch->seen[0] > 0 ? 0 : watch->seen[blank] > 0 ? blank : commonest;
            rank_choices(field, watch);
        } else {
            rank_counts(field, watch);
        }
        field->first = (uint16_t)first;
        first += field->width;
    }
}

bool bytes_discover(Inputs *inputs, const Probe *probe, YomiError *error) {
    const uint32_t size = (uint32_t)yomi_tighter(probe->game->state_size, MAX_WATCHED);
    Survey survey = {.bytes = YOMI_NEW(Watch, size), .size = size};
    inputs->fields = YOMI_NEW(Field, yomi_tighter(size, MAX_FIELDS));
    const bool watched = ((survey.bytes && inputs->fields) || yomi_fail_memory(error)) &&
                         watch_round_trips(&survey, probe, error);
    if (watched) {
        watch_games(&survey, probe);
        add_fields(inputs, &survey, probe->count);
    }
    free(survey.bytes);
    return watched;
}
