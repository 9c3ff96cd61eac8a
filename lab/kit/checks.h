/* The checks, by the file that holds them. Each returns only if its contracts hold. */
#ifndef LAB_KIT_CHECKS_H
#define LAB_KIT_CHECKS_H

#include "compose/instance.h"
#include "kit/walk.h"

#include <yomi/ext/planes.h>

/* declaration.c: what every plugin promises. */
void kit_check_declaration(Kit *kit);

/* The table of the extension whose id is the contract's name, or NULL. If there is one, this
 * enters the contract and checks the table's size. */
#define KIT_EXTENSION(kit, Type, instance, contract)                                               \
    ((const Type *)kit_offered((kit), YOMI_EXTENSION(YomiExtension, instance, (contract)->name),   \
                               sizeof(Type), (contract)))

/* Calls check(kit, table) if the game offers that extension. */
#define KIT_IF_OFFERED(kit, Type, contract, check)                                                 \
    do {                                                                                           \
        const Type *offered = KIT_EXTENSION(kit, Type, (kit)->game, contract);                     \
        if (offered) {                                                                             \
            (check)((kit), offered);                                                               \
        }                                                                                          \
    } while (false)

const YomiExtension *kit_offered(const Kit *kit, const YomiExtension *table, size_t size,
                                 const KitContract *contract);

/* No instance offers this. */
#define KIT_UNKNOWN_EXTENSION "yomi.unknown/0"

/* leaks.c: `cycle` creates an instance, uses it on the game's first choice, and destroys it. */
void kit_check_leaks(Kit *kit, void (*cycle)(Kit *kit, const KitWalk *walk));

/* Each kind has a digest of its behaviour, which must be equal in every process. */
void kit_check_game(Kit *kit);
uint64_t kit_digest_game(Kit *kit);
void kit_check_evaluator(Kit *kit);
uint64_t kit_digest_evaluator(Kit *kit);
void kit_check_searcher(Kit *kit);
uint64_t kit_digest_searcher(Kit *kit);
void kit_check_trainer(Kit *kit);
uint64_t kit_digest_trainer(Kit *kit);
void kit_check_protocol(Kit *kit);
uint64_t kit_digest_protocol(Kit *kit);

/* Parts of the above. */
void kit_check_game_text(Kit *kit);
void kit_check_game_instances(Kit *kit);
void kit_check_search_extensions(Kit *kit);
void kit_check_view_extensions(Kit *kit);
void kit_check_board(Kit *kit);
void kit_check_solitaire(Kit *kit);
void kit_check_records(Kit *kit);
void kit_check_chance_and_seats(Kit *kit);
void kit_check_hidden(Kit *kit);
void kit_check_draw_odds(Kit *kit);
void kit_check_planes(Kit *kit);
void kit_check_grid_maps(Kit *kit, const YomiPlanes *planes);
void kit_check_learning(Kit *kit);
void kit_check_gradient(Kit *kit, YomiEvaluator *evaluator);
void kit_check_sight(Kit *kit, YomiEvaluator *evaluator);
void kit_check_batches(Kit *kit);

/* evaluator_learning.c: the setup with the plugin reading `path`, through the first of its file
 * options that takes it. */
YomiStack *kit_open_with_file(Kit *kit, const char *path);

/* game_hidden.c: a seat's view of a state. The buffer has room to spare for a game that overruns.
 */
enum { KIT_VIEW_TEXT = 2 * YOMI_POSITION_TEXT };
void kit_write_view(const KitWalk *walk, const YomiState *state, uint32_t viewer,
                    char text[KIT_VIEW_TEXT]);

/* protocol.c: a new instance of the protocol under test; NULL if it refuses the stack's game. */
struct YomiProtocol *kit_new_protocol(const Kit *kit, YomiStack *stack, YomiError *error);

/* game.c: the result of the walk's position, if it has one. */
void kit_check_score(KitWalk *walk);

/* evaluator.c: a new instance of the evaluator under test, reset with the rig's seed. */
YomiEvaluator *kit_new_evaluator(Kit *kit);

/* playout.c: the game's playouts or, given an evaluator, its simulations. */
void kit_check_playouts(Kit *kit, YomiEvaluator *evaluator);

#endif
