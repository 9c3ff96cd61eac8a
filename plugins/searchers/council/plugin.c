/* The council plugin: its options, and the life of an instance. */
#include "council.h"

#include <yomi/ext/resident.h>
#include <yomi/util/payoffs.h>

enum { MAX_MEMBERS = 1024, PAPER_MEMBERS = 8 };

/* Copies differ only in their seeds, and so in their noise. */
static void reset(YomiSearcher *searcher, uint64_t seed) {
    const Council *council = (const Council *)searcher;
    for (uint32_t i = 0; i < council->seat_count; i++) {
        yomi_searcher_reset(council->seats[i].searcher, yomi_derive_seed(seed, i));
    }
}

typedef bool Preparation(YomiSearcher *searcher, YomiError *error);

static bool prepare_seats(YomiSearcher *searcher, Preparation *prepare, YomiError *error) {
    const Council *council = (const Council *)searcher;
    for (const Seat *seat = council->seats; seat < council->seats + council->seat_count; seat++) {
        if (!prepare(seat->searcher, error)) {
            return yomi_fail_system(error, "the member %s: %s", seat->name, error->message);
        }
    }
    return true;
}

static bool warm_up(YomiSearcher *searcher, YomiError *error) {
    return prepare_seats(searcher, yomi_searcher_warm_up, error);
}

static bool reserve(YomiSearcher *searcher, YomiError *error) {
    return prepare_seats(searcher, yomi_searcher_reserve, error);
}

static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    static const YomiWarmUp table = {{sizeof table}, warm_up};
    static const YomiResident resident = {{sizeof resident}, reserve};
    const YomiOffer offers[] = {{YOMI_WARM_UP, &table.base}, {YOMI_RESIDENT, &resident.base}};
    (void)searcher;
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy(YomiSearcher *searcher) {
    Council *council = (Council *)searcher;
    for (uint32_t i = 0; i < council->seat_count; i++) {
        yomi_searcher_destroy(council->seats[i].searcher);
        free(council->seats[i].scratch);
    }
    free(council->seats);
    free(council);
}

/* Seats `copies` instances of each player that the option names. */
static bool add_seats(Council *council, const YomiSetup *setup, const char *option, uint32_t copies,
                      YomiError *error) {
    const YomiOptionValue *players = setup->option(setup, option);
    for (uint32_t i = 0; i < players->count * copies; i++) {
        Seat *seat = &council->seats[council->seat_count++];
        seat->name = players->items[i / copies];
        seat->scratch = YOMI_NEW(YomiMove, setup->game->max_moves);
        if (!seat->scratch) {
            return yomi_fail_memory(error);
        }
        seat->searcher = setup->new_player(setup, option, i / copies, error);
        if (!seat->searcher) {
            return false;
        }
    }
    return true;
}

static bool fill_seats(Council *council, const YomiSetup *setup, YomiError *error) {
    const bool listed = yomi_option_is_set(setup, "members");
    if (listed == yomi_option_is_set(setup, "member")) {
        return yomi_fail(error, "needs either 'member', a player to copy, or 'members', a list of "
                                "different players");
    }
    const char *option = listed ? "members" : "member";
    const uint32_t asked = (uint32_t)yomi_option_int(setup, "copies");
    const uint32_t copies = asked > 0 ? asked : listed ? 1 : PAPER_MEMBERS;
    council->members = copies * setup->option(setup, option)->count;
    if (council->members > MAX_MEMBERS) {
        return yomi_fail_option(error, option, "%u members are more than the limit of %d",
                                council->members, MAX_MEMBERS);
    }
    council->seats = YOMI_NEW(Seat, council->members + 1);
    if (!council->seats) {
        return yomi_fail_memory(error);
    }
    return add_seats(council, setup, option, copies, error) &&
           add_seats(council, setup, "plain", 1, error);
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    Council *council = YOMI_NEW(Council, 1);
    if (!council) {
        yomi_fail_memory(error);
        return NULL;
    }
    council->searcher =
        (YomiSearcher){sizeof(YomiSearcher), destroy, extension, reset, council_search};
    council->game = setup->game;
    council->rule = (Rule)yomi_option_int(setup, "rule");
    if (!yomi_refuse_puzzles(setup, error) || !fill_seats(council, setup, error)) {
        destroy(&council->searcher);
        return NULL;
    }
    council->threads = (uint32_t)yomi_tighter(setup->threads, council->seat_count);
    return &council->searcher;
}

static const YomiOption options[] = {
    {"member", YOMI_OPTION_PLAYER, "",
     "the player whose copies vote; `noise` in its evaluator makes them differ"},
    {"members", YOMI_OPTION_PLAYERS, "", "different players that vote, in place of `member`"},
    {"copies", YOMI_OPTION_INT, "0",
     "seats for each player, each with its own seed; 0 is 8 for `member` and 1 for `members`", 0,
     MAX_MEMBERS},
    {"rule", YOMI_OPTION_CHOICE, "majority",
     "the most votes win, with ties going to the highest value; or the highest value wins",
     .choices = "majority|optimistic"},
    {"plain", YOMI_OPTION_PLAYER, "",
     "searches without a vote; saved games mark the moves where the council differs from it"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "council",
    .version = "1.0.0",
    .summary = "Lets several searchers, or noisy copies of one, vote on each move",
    .options = options,
    .create_searcher = create,
    .handles = YOMI_HANDLES_CHANCE | YOMI_HANDLES_HIDDEN | YOMI_HANDLES_SEATS,
};
