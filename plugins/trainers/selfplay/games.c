/* Plays a round's games, in a worker. A task is one game for each seat. In a test, they share their
 * opening and their dice, and the newest weights take each seat in turn. */
#include "selfplay.h"

enum { NEWEST, KEPT }; /* the slots of weights */

/* A search of a game with dice stops before nature's move, so it seldom evaluates the position
 * after one. Only this share of those positions is learned. */
#define AFTER_CHANCE 0.15

/* The share of games that ignore the option `decided`, so that endings are learned too. */
#define PLAYED_OUT 0.2

typedef struct Game {
    YomiTreeVisitor visitor;
    SelfPlay *self;
    uint32_t challenger; /* the seat of the newest weights in a test */
    uint32_t length;
    uint64_t nodes;
    uint32_t opening_left; /* random moves */
    bool follows_chance;
    YomiRandom opening, dice, random;
} Game;

bool games_prepare(YomiTrainer *trainer, YomiParcel brief, YomiError *error) {
    SelfPlay *self = (SelfPlay *)trainer;
    const size_t size = self->learner->weight_count * sizeof(float);
    if (brief.length >= sizeof self->brief) {
        memcpy(&self->brief, brief.data, sizeof self->brief);
    }
    if (!self->players[0] ||
        brief.length != sizeof self->brief + (self->brief.is_test ? 2 : 1) * size) {
        return yomi_fail(error, "a worker was sent weights that do not fit its network");
    }
    const float *weights = (const float *)(brief.data + sizeof self->brief);
    return self->learner->store(self->scribe, NEWEST, weights, error) &&
           (!self->brief.is_test ||
            self->learner->store(self->scribe, KEPT, weights + self->learner->weight_count, error));
}

static void learn_node(YomiTreeVisitor *visitor, const YomiTreeNode *node) {
    Game *game = (Game *)visitor;
    SelfPlay *self = game->self;
    /* A move costs more to learn than a value, and is surer where the search went deeper. */
    const bool teaches_move = node->visits >= 4 * self->settings.tree;
    const YomiLesson lesson = {node->state, yomi_worth_of_value(&self->worth, node->value),
                               teaches_move ? node->best : YOMI_NO_MOVE};
    lessons_add(self, &lesson);
}

/* Collects the visits of the best moves. Each report of a best line starts afresh. */
typedef struct Teller {
    YomiObserver observer;
    YomiShares *shares;
    YomiValue value; /* of the best line */
} Teller;

static void count_visits(YomiObserver *observer, const YomiResult *line) {
    Teller *teller = (Teller *)observer;
    YomiShares *shares = teller->shares;
    if (line->rank == 0) {
        shares->count = 0;
        teller->value = line->value;
    }
    if (line->rank == shares->count && line->rank < YOMI_MAX_SHARES && line->visits > 0) {
        shares->moves[shares->count] = line->move;
        shares->shares[shares->count++] = (float)line->visits;
    }
}

/* A proof ends a search before the visits have followed it, so then only the move counts. */
static void settle_shares(YomiShares *shares) {
    float total = 0;
    for (uint32_t i = 0; i < shares->count; i++) {
        total += shares->shares[i];
        shares->count = shares->shares[i] > shares->shares[0] ? 0 : shares->count;
    }
    for (uint32_t i = 0; i < shares->count; i++) {
        shares->shares[i] /= total;
    }
}

static bool search(Game *game, Ply *ply, YomiError *error) {
    SelfPlay *self = game->self;
    const bool is_kept = self->brief.is_test && ply->mover != game->challenger;
    const bool shares = self->settings.shares_searcher && !self->brief.is_test;
    YomiSearcher *player = self->players[shares ? 0 : ply->mover];
    YomiRequest request = yomi_request(self->state);
    request.start = self->start;
    request.history = self->history;
    request.history_length = game->length;
    request.nodes = self->brief.nodes;
    Teller teller = {{sizeof(YomiObserver), .report = count_visits}, &ply->shares};
    request.observer = self->settings.learns_visits ? &teller.observer : NULL;
    YomiResult result;
    yomi_result_init(&result);
    self->learner->use(self->scribe, is_kept ? KEPT : NEWEST);
    if (!player->search(player, &request, &result, error)) {
        return false;
    }
    settle_shares(&ply->shares);
    /* With a temperature, a test would favour the sharper policy over the better one. */
    if (self->brief.is_test && ply->shares.count > 0) {
        result.move = ply->shares.moves[0];
        result.value = teller.value;
    }
    if (!yomi_is_legal(self->rules.game, self->state, result.move, self->legal)) {
        return yomi_fail(error, "the player of self-play resigned or made an illegal move");
    }
    game->nodes += result.nodes;
    ply->move = result.move;
    ply->worth = result.flags & YOMI_RESULT_PROVEN
                     ? yomi_worth_of_score(&self->worth, result.value)
                     : yomi_worth_of_value(&self->worth, result.value);
    ply->is_chosen = true;
    const YomiTree *tree = YOMI_EXTENSION(YomiTree, player, YOMI_TREE);
    if (tree && self->settings.tree > 0 && !is_kept) {
        tree->walk(player, self->settings.tree, &game->visitor);
    }
    return true;
}

static bool choose(Game *game, uint32_t count, Ply *ply, YomiError *error) {
    SelfPlay *self = game->self;
    const bool is_chance = yomi_is_chance(&self->rules, self->state);
    ply->is_lesson = game->opening_left == 0 && (is_chance || !game->follows_chance ||
                                                 yomi_random_unit(&game->random) < AFTER_CHANCE);
    game->follows_chance = is_chance;
    if (is_chance) {
        ply->move = self->legal[yomi_draw_outcome(&self->rules, self->state, self->legal, count,
                                                  &game->dice)];
        return true;
    }
    if (game->opening_left > 0) {
        game->opening_left--;
        ply->move = self->legal[yomi_random_below(&game->opening, count)];
        return true;
    }
    if (!search(game, ply, error)) {
        return false;
    }
    if (!self->brief.is_test && yomi_random_unit(&game->random) < self->settings.exploration) {
        ply->move = self->legal[yomi_random_below(&game->random, count)];
        ply->is_random = true;
        ply->is_chosen = false;
    }
    return true;
}

/* Whether the last two searches were by different players, and agree about the winner. */
static bool is_decided(const Game *game) {
    const SelfPlay *self = game->self;
    if (game->length < 2) {
        return false;
    }
    const Ply *last = &self->plies[game->length - 1];
    const float least = fmaxf(2 * self->settings.decided - 1, 0);
    return last[0].mover != last[-1].mover && last[0].worth > least && last[-1].worth < -least &&
           !last[0].is_random;
}

static bool play_game(Game *game, Answer *answer, YomiError *error) {
    SelfPlay *self = game->self;
    const YomiGame *rules = self->rules.game;
    for (uint32_t seat = 0; seat < rules->players; seat++) {
        yomi_searcher_reset(self->players[seat], yomi_random_bits(&game->random));
    }
    rules->start(rules, self->start);
    yomi_state_copy(rules, self->start, self->state);
    const bool may_end_early = self->settings.decided > 0 && rules->players == 2 &&
                               yomi_random_unit(&game->random) >= PLAYED_OUT;
    uint32_t count = 0;
    while ((count = rules->legal_moves(rules, self->state, self->legal)) > 0 &&
           !(may_end_early && is_decided(game))) {
        if (game->length == rules->max_length) {
            return yomi_fail(error, "a game went on past the game's max_length of %u moves",
                             rules->max_length);
        }
        Ply *ply = &self->plies[game->length];
        *ply = (Ply){.mover = rules->player(rules, self->state), .worth = NAN};
        if (!choose(game, count, ply, error)) {
            return false;
        }
        self->history[game->length++] = ply->move;
        answer->plies += !game->follows_chance;
        rules->play(rules, self->state, ply->move, self->state);
    }
    float results[YOMI_MAX_SEATS] = {0};
    for (uint32_t seat = 0; seat < rules->players; seat++) {
        if (count == 0) {
            const YomiValue score = yomi_seat_score(&self->rules, self->state, seat);
            results[seat] = yomi_worth_of_score(&self->worth, score);
        } else {
            const Ply *last = &self->plies[game->length - 1];
            results[seat] = seat == last->mover ? last->worth : -last->worth;
        }
    }
    for (uint32_t seat = 0; seat < rules->players; seat++) {
        const float lead = results[game->challenger] - results[seat];
        if (seat != game->challenger) {
            answer->points += (lead > 0 ? 1 : lead < 0 ? 0 : 0.5F) / (float)(rules->players - 1);
        }
    }
    answer->games++;
    answer->nodes += game->nodes;
    lessons_add_game(self, game->length, results);
    return true;
}

/* Short openings are the most common, since they lead to the positions of real games. */
static uint32_t draw_opening_length(const Brief *brief, YomiRandom *random) {
    const double share = yomi_random_unit(random);
    return (uint32_t)(share * share * (brief->opening_moves + 1)) + 2 * brief->is_test;
}

bool games_play(YomiTrainer *trainer, uint64_t index, YomiParcel *parcel, YomiError *error) {
    SelfPlay *self = (SelfPlay *)trainer;
    Pile *pile = &self->lessons;
    Answer answer = {0};
    pile->length = pile->count = 0;
    pile->length = pile_room(pile, sizeof answer) ? sizeof answer : 0;
    bool played = true;
    for (uint32_t seat = 0; played && seat < self->rules.game->players; seat++) {
        const uint64_t own = yomi_derive_seed(yomi_derive_seed(self->brief.seed, index), seat);
        const uint64_t shared =
            self->brief.is_test ? yomi_derive_seed(self->brief.seed, index) : own;
        Game game = {{learn_node},
                     self,
                     seat,
                     .opening = yomi_random(shared + 1),
                     .dice = yomi_random(shared + 2),
                     .random = yomi_random(own)};
        game.opening_left = draw_opening_length(&self->brief, &game.opening);
        played = play_game(&game, &answer, error);
    }
    self->learner->use(self->scribe, YOMI_OWN_WEIGHTS);
    if (!played || pile->failed) {
        return played && yomi_fail_memory(error);
    }
    answer.examples = pile->count;
    memcpy(pile->bytes, &answer, sizeof answer);
    *parcel = (YomiParcel){pile->bytes, pile->length};
    return true;
}
