/* The folder OUTPUT.checkpoint. "games-N" holds searched games from number N on, and "fit" the
 * weights after the last whole epoch. They are in this machine's byte order, and each starts with
 * the fingerprint of its run. */
#include "regression.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>
#include <yomi/util/store.h>

#define GAMES_KIND "regression-games"
#define FIT_KIND "regression-fit"
enum { VERSION = 1 };

typedef struct Path {
    char text[PATH_MAX + 64];
} Path;

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t length) {
    for (size_t at = 0; at < length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at,
               length - at < sizeof word ? length - at : sizeof word);
        hash = yomi_mix(hash ^ word);
    }
    return yomi_mix(hash + length);
}

static Path path_of(const Run *run, const char *name) {
    Path path;
    snprintf(path.text, sizeof path.text, "%s.checkpoint/%s", run->trainer->settings.output, name);
    return path;
}

static Path games_path(const Run *run, size_t first) {
    char name[32];
    snprintf(name, sizeof name, "games-%zu", first);
    return path_of(run, name);
}

static bool make_folder(const Run *run, YomiError *error) {
    const Path folder = path_of(run, "");
    return mkdir(folder.text, 0777) == 0 || errno == EEXIST ||
           yomi_fail_system(error, "%s: %s", folder.text, strerror(errno));
}

bool checkpoint_write_games(const Run *run, size_t first, size_t end, YomiError *error) {
    size_t length = sizeof run->fingerprint;
    for (size_t i = first; i < end; i++) {
        length += game_size(run->games.at[i]);
    }
    char *payload = malloc(length);
    if (!payload) {
        return yomi_fail_memory(error);
    }
    char *next = mempcpy(payload, &run->fingerprint, sizeof run->fingerprint);
    for (size_t i = first; i < end; i++) {
        next = mempcpy(next, run->games.at[i], game_size(run->games.at[i]));
    }
    const Path path = games_path(run, first);
    const bool done = make_folder(run, error) &&
                      yomi_store_write(path.text, GAMES_KIND, VERSION, payload, length, error);
    free(payload);
    return done;
}

static bool is_playable(const Run *run, const Game *game) {
    const YomiGame *rules = run->trainer->game;
    const Worker *worker = &run->trainer->workers[0];
    if (game->length > rules->max_length ||
        (game->start_size > 0 && game_start_text(game)[game->start_size - 1] != '\0')) {
        return false;
    }
    game_start(rules, game, worker->state);
    for (uint32_t i = 0; i < game->length; i++) {
        if (!yomi_is_legal(rules, worker->state, game->plies[i].move, worker->builder.scratch)) {
            return false;
        }
        rules->play(rules, worker->state, game->plies[i].move, worker->state);
    }
    return true;
}

static bool unpack_games(Run *run, YomiSpan rest, size_t *count, YomiError *error) {
    do {
        Game header;
        if (rest.length < sizeof header || *count == run->games.count) {
            return yomi_fail(error, "the checkpoint is damaged; delete its folder");
        }
        memcpy(&header, rest.data, sizeof header);
        const size_t size = game_size(&header);
        if (size > rest.length) {
            return yomi_fail(error, "the checkpoint is cut short; delete its folder");
        }
        Game *game = malloc(size);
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
    for (Path path = games_path(run, *count); access(path.text, F_OK) == 0;
         path = games_path(run, *count)) {
        if (!read_games(run, path.text, count, error)) {
            return false;
        }
    }
    if (*count > first) {
        run_log(run, "resuming with %zu searched games", *count - first);
    }
    return true;
}

static size_t fit_size(const FitState *state) {
    return sizeof *state + state->count * sizeof(float);
}

bool checkpoint_write_fit(const Run *run, const FitState *state, YomiError *error) {
    const Path path = path_of(run, "fit");
    return make_folder(run, error) &&
           yomi_store_write(path.text, FIT_KIND, VERSION, state, fit_size(state), error);
}

/* A fit is cheap beside the games, so one that cannot be used is simply done again. */
void checkpoint_read_fit(const Run *run, FitState *state) {
    const Path path = path_of(run, "fit");
    YomiBytes bytes;
    YomiError unusable;
    if (!yomi_store_read(path.text, FIT_KIND, VERSION, NULL, &bytes, &unusable)) {
        return;
    }
    const FitState *stored = (const FitState *)bytes.data;
    if (bytes.length == fit_size(state) && stored->fingerprint == state->fingerprint &&
        stored->count == state->count && stored->epochs < run->trainer->settings.epochs) {
        memcpy(state, stored, bytes.length);
        run_log(run, "resuming after epoch %u", state->epochs);
    }
    free(bytes.data);
}

/* Removes only the files that are ours. */
void checkpoint_remove(const Run *run) {
    const Path folder = path_of(run, "");
    DIR *listing = opendir(folder.text);
    if (!listing) {
        return;
    }
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (strcmp(entry->d_name, "fit") == 0 || strncmp(entry->d_name, "games-", 6) == 0) {
            unlinkat(dirfd(listing), entry->d_name, 0);
        }
    }
    closedir(listing);
    rmdir(folder.text);
}
