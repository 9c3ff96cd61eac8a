/* The rebuild plugin: its options, and when a run ends. */
#include "rebuild.h"

/* Runs get rarer as their scores rise. Giving the rarer ones more patience shares the time out
 * among the levels of play. */
#define DOUBLING 0.03F /* of the game's win_scale */
#define MOST_DOUBLINGS 7.F

void rebuild_begin(Rebuild *rebuild) {
    for (uint32_t code = 0; code < rebuild->frame.codes->count; code++) {
        rebuild->policy[code] = NEUTRAL;
    }
    if (!rebuild->frame.resuming) {
        rebuild->stale = 0;
        rebuild->peak = -INFINITY;
    }
}

bool rebuild_goes_on(const Rebuild *rebuild) {
    const float lead = (rebuild->peak - rebuild->par) / (DOUBLING * rebuild->frame.game->win_scale);
    const uint32_t doublings = lead > 0 ? (uint32_t)fminf(lead, MOST_DOUBLINGS) : 0;
    return rebuild->stale < rebuild->patience << doublings;
}

void rebuild_note_score(Rebuild *rebuild, YomiValue score) {
    if (score > rebuild->peak) {
        rebuild->peak = score;
        rebuild->stale = 0;
    }
}

const YomiLine *rebuild_first_line(Rebuild *rebuild) {
    if (rebuild->frame.hint.score > -INFINITY) {
        return &rebuild->frame.hint;
    }
    yomi_solitaire_play_policy(&rebuild->frame, rebuild->policy, &rebuild->child);
    return &rebuild->child;
}

bool rebuild_transfer(Rebuild *rebuild, YomiArchive *archive) {
    return yomi_archive_bytes(archive, &rebuild->peak, sizeof rebuild->peak) &&
           yomi_archive_bytes(archive, &rebuild->stale, sizeof rebuild->stale) &&
           rebuild_goes_on(rebuild);
}

bool rebuild_transfer_set(const Rebuild *rebuild, YomiArchive *archive, uint32_t *set,
                          uint32_t length) {
    bool valid = length <= rebuild->frame.game->max_length &&
                 yomi_archive_bytes(archive, set, length * sizeof *set);
    for (uint32_t i = 0; valid && i < length; i++) {
        valid = set[i] < rebuild->frame.codes->count;
    }
    return valid;
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    const YomiGame *game = setup->game;
    if (game->players == 1 && !(game->flags & YOMI_GAME_COMMUTES)) {
        yomi_fail(error, "needs moves that commute, and those of %s do not", setup->game_name);
        return NULL;
    }
    Rebuild *rebuild = (yomi_option_bool(setup, "niches") ? niches_new : pool_new)(setup, error);
    if (!rebuild) {
        return NULL;
    }
    YomiSolitaire *frame = &rebuild->frame;
    const float margin = (float)yomi_option_real(setup, "margin");
    const float par = (float)yomi_option_real(setup, "par");
    rebuild->tries = (uint32_t)yomi_option_int(setup, "tries");
    rebuild->changes = (uint32_t)yomi_option_int(setup, "changes");
    rebuild->margin = margin < 0 ? game->win_scale / 10 : margin;
    rebuild->par = par != 0 ? par : INFINITY;
    rebuild->patience = (uint64_t)yomi_option_int(setup, "patience");
    rebuild->policy = yomi_solitaire_allocate(frame, frame->codes->count, sizeof(float));
    rebuild->parent = yomi_solitaire_new_line(frame);
    rebuild->child = yomi_solitaire_new_line(frame);
    return yomi_solitaire_finish(frame, error);
}

static const YomiOption options[] = {
    {"patience", YOMI_OPTION_INT, "50000", "end after this many playouts without a gain", 1, 1e15},
    {"tries", YOMI_OPTION_INT, "30", "rebuildings in one visit to a game", 1, 1000},
    {"changes", YOMI_OPTION_INT, "3", "the most moves that a rebuilding forces or forbids", 1,
     MAX_CHANGES},
    {"margin", YOMI_OPTION_REAL, "-1",
     "how far below its parent's priority a game may join the pool; below 0 is a tenth of the "
     "game's win_scale (10 moves in Morpion)",
     -1, 1e9},
    {"pool", YOMI_OPTION_INT, "1000", "the most games kept, without niches", 2, 1e5},
    {"niches", YOMI_OPTION_BOOL, "false",
     "keep the best game of each outline, in place of the pool; the game must offer outlines"},
    {"par", YOMI_OPTION_REAL, "0",
     "above this score, patience doubles with each 3% of the game's win_scale; 0 for none", -1e9,
     1e9},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "rebuild",
    .version = "1.0.0",
    .summary = "Local search over whole games, for one-player games whose moves commute",
    .options = options,
    .create_searcher = create,
};
