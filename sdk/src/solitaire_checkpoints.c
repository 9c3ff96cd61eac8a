/* Saves a one-player search in progress, and checks all of it when it is read back. */
#include "solitaire_checkpoints.h"

#include <yomi/util/solitaire.h>

enum { FRAME_VERSION = 1 };

bool yomi_archive_bytes(YomiArchive *archive, void *bytes, size_t length) {
    if (archive->out) {
        fwrite(bytes, 1, length, archive->out);
        return true;
    }
    if (length > archive->left) {
        return false;
    }
    memcpy(bytes, archive->data, length);
    archive->data += length;
    archive->left -= length;
    return true;
}

bool yomi_archive_count(YomiArchive *archive, uint32_t *count, uint32_t max) {
    return yomi_archive_bytes(archive, count, sizeof *count) && *count <= max;
}

static bool archive_choices(YomiArchive *archive, const YomiSolitaire *solitaire, YomiLine *line) {
    const uint32_t codes = solitaire->codes->count;
    bool valid =
        yomi_archive_count(archive, &line->choice_count, line->length * solitaire->game->max_moves);
    for (uint32_t i = 0; valid && i < line->length; i++) {
        valid = yomi_archive_count(archive, &line->codes[i], codes - 1);
    }
    for (uint32_t i = 0; valid && i < line->choice_count; i++) {
        YomiChoice *choice = &line->choices[i];
        valid = yomi_archive_bytes(archive, choice, sizeof *choice) && choice->code < codes &&
                choice->from < choice->until && choice->until <= line->length;
    }
    return valid && line->choice_count >= line->length;
}

bool yomi_archive_line(YomiArchive *archive, YomiSolitaire *solitaire, YomiLine *line) {
    const YomiGame *game = solitaire->game;
    if (!yomi_archive_bytes(archive, &line->score, sizeof line->score)) {
        return false;
    }
    if (line->score == -INFINITY) {
        return true;
    }
    if (!yomi_archive_count(archive, &line->length, game->max_length) ||
        !yomi_archive_bytes(archive, line->moves, line->length * sizeof(YomiMove)) ||
        (line->codes && !archive_choices(archive, solitaire, line))) {
        return false;
    }
    YomiState *end = solitaire->scratch;
    return archive->out || (yomi_solitaire_replay(solitaire, line->moves, line->length, end) &&
                            game->is_over(game, end) && game->score(game, end) == line->score);
}

typedef struct Versions {
    uint32_t frame;
    uint32_t method;
} Versions;

/* All that follows the versions. */
static bool transfer(YomiSolitaire *solitaire, YomiArchive *archive) {
    return yomi_archive_bytes(archive, &solitaire->random, sizeof solitaire->random) &&
           yomi_archive_bytes(archive, &solitaire->playouts, sizeof solitaire->playouts) &&
           yomi_archive_line(archive, solitaire, &solitaire->best) &&
           solitaire->best.score > -INFINITY &&
           yomi_archive_line(archive, solitaire, &solitaire->hint) &&
           solitaire->method->transfer(solitaire, archive);
}

static void save(YomiSearcher *searcher, FILE *out) {
    YomiSolitaire *solitaire = (YomiSolitaire *)searcher;
    const Versions versions = {FRAME_VERSION, solitaire->method->version};
    fwrite(&versions, sizeof versions, 1, out);
    transfer(solitaire, &(YomiArchive){.out = out});
}

static bool restore(YomiSearcher *searcher, const YomiState *state, const char *data, size_t length,
                    YomiError *error) {
    YomiSolitaire *solitaire = (YomiSolitaire *)searcher;
    YomiArchive archive = {.data = data, .left = length};
    yomi_state_copy(solitaire->game, state, solitaire->root);
    solitaire->suggested = false;
    solitaire->resuming = false;
    Versions versions = {0};
    if (yomi_archive_bytes(&archive, &versions, sizeof versions) &&
        (versions.frame > FRAME_VERSION || versions.method > solitaire->method->version)) {
        return yomi_fail(
            error, "saved search version %u.%u is newer than version %d.%u, which this reads",
            versions.frame, versions.method, FRAME_VERSION, solitaire->method->version);
    }
    archive.version = versions.method;
    solitaire->resuming = versions.frame > 0 && versions.method > 0 &&
                          transfer(solitaire, &archive) && archive.left == 0;
    return solitaire->resuming || yomi_fail(error, "the saved search is damaged");
}

const YomiCheckpoints yomi_solitaire_checkpoints = {{sizeof(YomiCheckpoints)}, save, restore};
