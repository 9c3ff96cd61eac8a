/* The checkpoint's searched games. "games-N" holds the fingerprint of its run, and then the games
 * from number N on. */
#include "regression.h"

#include <unistd.h>
#include <yomi/util/store.h>

#define GAMES_KIND "regression-games"
enum { VERSION = 1 };

typedef struct Name {
    char text[32];
} Name;

static Name games_name(size_t first) {
    Name name;
    snprintf(name.text, sizeof name.text, "games-%zu", first);
    return name;
}

static YomiCheckpointPath games_path(const Run *run, size_t first) {
    const Name name = games_name(first);
    return yomi_checkpoint_path(run->trainer->settings.output, name.text);
}

bool checkpoint_write_games(const Run *run, size_t first, size_t end, YomiError *error) {
    size_t length = sizeof run->fingerprint;
    for (size_t i = first; i < end; i++) {
        length += yomi_packed_size(run->games.at[i]);
    }
    char *payload = malloc(length);
    if (!payload) {
        return yomi_fail_memory(error);
    }
    char *next = mempcpy(payload, &run->fingerprint, sizeof run->fingerprint);
    for (size_t i = first; i < end; i++) {
        next = mempcpy(next, run->games.at[i], yomi_packed_size(run->games.at[i]));
    }
    const Name name = games_name(first);
    const bool done = yomi_checkpoint_write(run->trainer->settings.output, name.text, GAMES_KIND,
                                            VERSION, payload, length, error);
    free(payload);
    return done;
}

static bool is_playable(const Run *run, const YomiPackedGame *game) {
    const YomiGame *rules = run->trainer->game;
    const Worker *worker = &run->trainer->workers[0];
    if (game->length > rules->max_length ||
        (game->start_size > 0 && yomi_packed_start_text(game)[game->start_size - 1] != '\0')) {
        return false;
    }
    yomi_packed_start(rules, game, worker->state);
    for (uint32_t i = 0; i < game->length; i++) {
        if (!yomi_is_legal(rules, worker->state, yomi_packed_plies(game)[i].move,
                           worker->builder.scratch)) {
            return false;
        }
        rules->play(rules, worker->state, yomi_packed_plies(game)[i].move, worker->state);
    }
    return true;
}

static bool unpack_games(Run *run, YomiSpan rest, size_t *count, YomiError *error) {
    do {
        YomiPackedGame header;
        if (rest.length < sizeof header || *count == run->games.count) {
            return yomi_fail(error, "the checkpoint is damaged; delete its folder");
        }
        memcpy(&header, rest.data, sizeof header);
        const size_t size = yomi_packed_size(&header);
        if (size > rest.length) {
            return yomi_fail(error, "the checkpoint is cut short; delete its folder");
        }
        YomiPackedGame *game = malloc(size);
        if (!game) {
            return yomi_fail_memory(error);
        }
        free(run->games.at[*count]);
        run->games.at[(*count)++] = memcpy(game, rest.data, size);
        if (!is_playable(run, game)) {
            return yomi_fail(error, "the checkpoint holds an illegal game; delete its folder");
        }
        rest = (YomiSpan){rest.data + size, rest.length - size};
    } while (rest.length > 0);
    return true;
}

static bool read_games(Run *run, const char *path, size_t *count, YomiError *error) {
    YomiBytes bytes;
    if (!yomi_store_read(path, GAMES_KIND, VERSION, NULL, &bytes, error)) {
        return false;
    }
    const size_t skip = sizeof run->fingerprint;
    const bool ours = bytes.length >= skip && memcmp(bytes.data, &run->fingerprint, skip) == 0;
    const bool done =
        ours ? unpack_games(run, (YomiSpan){bytes.data + skip, bytes.length - skip}, count, error)
             : yomi_fail(error, "the checkpoint is of a run with other games, options or seed; "
                                "delete its folder, or choose another output");
    free(bytes.data);
    return done || yomi_error_locate(error, path);
}

bool checkpoint_read_games(Run *run, size_t *count, YomiError *error) {
    const size_t first = *count;
    for (YomiCheckpointPath path = games_path(run, *count); access(path.text, F_OK) == 0;
         path = games_path(run, *count)) {
        if (!read_games(run, path.text, count, error)) {
            return false;
        }
    }
    if (*count > first) {
        yomi_training_log(run->training, "resuming with %zu searched games", *count - first);
    }
    return true;
}
