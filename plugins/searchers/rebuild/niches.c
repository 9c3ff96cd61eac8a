/* The method for games with ext/draft/rebuilding.h. A plain pool fills up with small variations of
 * one game. Here each outline is a niche that keeps only its best game, as in MAP-Elites, so the
 * games stay varied. The search visits the niche with the highest score and promise, less a cost
 * for its visits since it last improved. */
#include "rebuild.h"

#include <yomi/ext/draft/rebuilding.h>

enum { SLOTS = 1 << 16 }; /* outlines that fall into one slot share its niche */

#define VISIT_COST 0.02F /* of the game's win_scale, times the root of the visits */

typedef struct Niche {
    uint32_t slot;
    YomiValue score;
    YomiValue promise;
    uint32_t length;
    uint32_t visits;
} Niche;

typedef struct Niches {
    Rebuild rebuild;
    const YomiRebuilding *rebuilding;
    uint32_t count;
    Niche *niches;    /* in the order of their discovery */
    uint32_t *sets;   /* each niche's move codes, max_length apart */
    uint32_t *owners; /* by slot: its niche's index plus 1, or 0 */
    float *ranking;   /* a tree of maxima, whose leaf SLOTS + i is the priority of niche i */
    uint32_t *wanted;
    YomiChoice *detours; /* the moves that the parent could have played, and did not */
    uint32_t detour_count;
} Niches;

static uint32_t *set_of(const Niches *self, uint32_t index) {
    return self->sets + (size_t)index * self->rebuild.frame.game->max_length;
}

static void rank(Niches *self, uint32_t index) {
    const Niche *niche = &self->niches[index];
    float *tree = self->ranking;
    size_t node = SLOTS + index;
    tree[node] = niche->score + niche->promise -
                 VISIT_COST * self->rebuild.frame.game->win_scale * sqrtf((float)niche->visits);
    for (node /= 2; node > 0; node /= 2) {
        tree[node] = tree[2 * node] > tree[2 * node + 1] ? tree[2 * node] : tree[2 * node + 1];
    }
}

/* Of equals it takes the newest. */
static uint32_t most_promising(const Niches *self) {
    size_t node = 1;
    while (node < SLOTS) {
        node = 2 * node + (self->ranking[2 * node + 1] >= self->ranking[2 * node]);
    }
    return node - SLOTS < self->count ? (uint32_t)(node - SLOTS) : 0;
}

/* An equal game replaces a niche's own, so that the search drifts over plateaus. */
static void admit(Niches *self, const YomiLine *line) {
    const YomiGame *game = self->rebuild.frame.game;
    const YomiOutline outline = self->rebuilding->outline(game, line->moves, line->length);
    const uint32_t slot = outline.bits % SLOTS;
    if (self->owners[slot] == 0) {
        self->niches[self->count++] = (Niche){slot, -INFINITY};
        self->owners[slot] = self->count;
    }
    const uint32_t index = self->owners[slot] - 1;
    Niche *niche = &self->niches[index];
    if (line->score > niche->score) {
        *niche = (Niche){slot, line->score, outline.promise};
        rank(self, index);
        rebuild_note_score(&self->rebuild, line->score);
    }
    if (line->score == niche->score) {
        niche->length = line->length;
        memcpy(set_of(self, index), line->codes, line->length * sizeof(uint32_t));
    }
}

/* Plays a niche's set in a new order, which brings other detours to light. */
static void play_parent(Niches *self, uint32_t index) {
    Rebuild *rebuild = &self->rebuild;
    const YomiLine *parent = &rebuild->parent;
    weigh(rebuild->policy, set_of(self, index), self->niches[index].length, PREFERRED);
    yomi_solitaire_play_policy(&rebuild->frame, rebuild->policy, &rebuild->parent);
    self->detour_count = 0;
    for (uint32_t i = 0; i < parent->choice_count; i++) {
        self->detours[self->detour_count] = parent->choices[i];
        self->detour_count += rebuild->policy[parent->choices[i].code] == NEUTRAL;
    }
    weigh(rebuild->policy, set_of(self, index), self->niches[index].length, NEUTRAL);
    rebuild->stale++;
}

/* Plays the parent with a few of its moves left out, or detours put in where they became legal. */
static void play_child(Niches *self) {
    Rebuild *rebuild = &self->rebuild;
    YomiSolitaire *frame = &rebuild->frame;
    uint32_t *wanted = self->wanted;
    uint32_t avoided[MAX_CHANGES];
    YomiWishes wishes = {wanted, avoided, rebuild->parent.length, 0};
    memcpy(wanted, rebuild->parent.codes, wishes.wanted_count * sizeof *wanted);
    for (uint32_t left = 1 + yomi_random_below(&frame->random, rebuild->changes);
         left > 0 && wishes.wanted_count > 0; left--) {
        if (self->detour_count == 0 || yomi_random_below(&frame->random, 2) == 0) {
            const uint32_t at = yomi_random_below(&frame->random, wishes.wanted_count);
            avoided[wishes.avoided_count++] = wanted[at];
            memmove(wanted + at, wanted + at + 1, (--wishes.wanted_count - at) * sizeof *wanted);
        } else {
            const YomiChoice detour =
                self->detours[yomi_random_below(&frame->random, self->detour_count)];
            const uint32_t at =
                detour.from < wishes.wanted_count ? detour.from : wishes.wanted_count;
            memmove(wanted + at + 1, wanted + at, (wishes.wanted_count++ - at) * sizeof *wanted);
            wanted[at] = detour.code;
        }
    }
    YomiLine *child = &rebuild->child;
    YomiTrace trace = {child->moves, child->codes, 0};
    child->score =
        self->rebuilding->rebuild(frame->game, frame->root, &wishes, &frame->random, &trace);
    child->length = trace.length;
    yomi_solitaire_count(frame, child);
    rebuild->stale++;
}

static void visit(Niches *self) {
    const Rebuild *rebuild = &self->rebuild;
    const YomiSolitaire *frame = &rebuild->frame;
    const uint32_t index = most_promising(self);
    const YomiValue least = self->ranking[1] - self->niches[index].promise - rebuild->margin;
    self->niches[index].visits++;
    rank(self, index);
    play_parent(self, index);
    for (uint32_t i = 0; i < rebuild->tries && frame->playouts < frame->max_playouts; i++) {
        play_child(self);
        if (rebuild->child.score >= least) {
            admit(self, &rebuild->child);
        }
    }
}

/* Makes the owners and the ranking agree with the list of niches. */
static void index_niches(Niches *self) {
    memset(self->owners, 0, SLOTS * sizeof *self->owners);
    for (uint32_t node = 0; node < 2 * SLOTS; node++) {
        self->ranking[node] = -INFINITY;
    }
    for (uint32_t i = 0; i < self->count; i++) {
        self->owners[self->niches[i].slot] = i + 1;
        rank(self, i);
    }
}

static bool run(YomiSolitaire *frame) {
    Niches *self = (Niches *)frame;
    rebuild_begin(&self->rebuild);
    self->count = frame->resuming ? self->count : 0;
    index_niches(self);
    while (rebuild_goes_on(&self->rebuild)) {
        if (yomi_solitaire_must_stop(frame)) {
            return false;
        }
        if (self->count > 0) {
            visit(self);
        } else {
            admit(self, rebuild_first_line(&self->rebuild));
        }
    }
    return true;
}

static bool transfer(YomiSolitaire *frame, YomiArchive *archive) {
    Niches *self = (Niches *)frame;
    bool is_taken[SLOTS] = {false};
    bool valid = rebuild_transfer(&self->rebuild, archive) &&
                 yomi_archive_count(archive, &self->count, SLOTS);
    for (uint32_t i = 0; valid && i < self->count; i++) {
        Niche *niche = &self->niches[i];
        valid = yomi_archive_bytes(archive, niche, sizeof *niche) && niche->slot < SLOTS &&
                !is_taken[niche->slot] && isfinite(niche->score + niche->promise) &&
                rebuild_transfer_set(&self->rebuild, archive, set_of(self, i), niche->length);
        is_taken[niche->slot % SLOTS] = true;
    }
    return valid;
}

Rebuild *niches_new(const YomiSetup *setup, YomiError *error) {
    static const YomiMethod method = {
        .version = 1, .uses_policy = true, .run = run, .transfer = transfer};
    const YomiExtension *rebuilding = yomi_require_extension(setup, YOMI_REBUILDING, error);
    YomiSolitaire *frame =
        rebuilding ? yomi_solitaire_new(setup, &method, sizeof(Niches), error) : NULL;
    if (!frame) {
        return NULL;
    }
    const size_t length = setup->game->max_length;
    Niches *self = (Niches *)frame;
    self->rebuilding = (const YomiRebuilding *)rebuilding;
    self->niches = yomi_solitaire_allocate(frame, SLOTS, sizeof(Niche));
    self->sets = yomi_solitaire_allocate(frame, SLOTS * length, sizeof(uint32_t));
    self->owners = yomi_solitaire_allocate(frame, SLOTS, sizeof(uint32_t));
    self->ranking = yomi_solitaire_allocate(frame, (size_t)2 * SLOTS, sizeof(float));
    self->wanted = yomi_solitaire_allocate(frame, length + MAX_CHANGES, sizeof(uint32_t));
    self->detours =
        yomi_solitaire_allocate(frame, length * setup->game->max_moves, sizeof(YomiChoice));
    return &self->rebuild;
}
