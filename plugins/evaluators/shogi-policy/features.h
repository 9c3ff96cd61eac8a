/* Describes shogi moves by one feature from each group, as the mover sees the board. */
#ifndef SHOGI_POLICY_FEATURES_H
#define SHOGI_POLICY_FEATURES_H

#include <yomi/ext/move_features.h>
#include <yomi/ext/tactics.h>
#include <yomi/views/shogi.h>

typedef enum Group {
    GROUP_MANNER, /* moving, dropping, promoting or declining to, by the game's stage */
    GROUP_DESTINATION,
    GROUP_ORIGIN,     /* and the direction of the move */
    GROUP_CAPTURE,    /* and whether it takes the piece that has just moved */
    GROUP_EXCHANGE,   /* its outcome, and checks given and answered */
    GROUP_CONTROL,    /* attackers and defenders of the destination */
    GROUP_FLIGHT,     /* the same of the origin */
    GROUP_THREAT,     /* the dearest piece that it will attack */
    GROUP_THEIR_KING, /* the destination's offset from it */
    GROUP_OUR_KING,
    GROUP_LAST_MOVE,
    GROUP_AHEAD, /* the pieces on the two squares in front of the destination */
    GROUP_COUNT
} Group;

extern const YomiFeatureGroup groups[GROUP_COUNT];

/* What the moves of one position share. */
typedef struct Scene {
    const YomiGame *game;
    const YomiTactics *tactics;
    const ShogiTables *tables;
    const YomiState *state;
    ShogiBitboard shields;               /* of the other king */
    uint8_t controls[SHOGI_SQUARES + 7]; /* each square's attackers and defenders, kings included */
} Scene;

void scene_set(Scene *scene, const YomiState *state);

/* For any legal move but the declaration. */
void scene_describe(const Scene *scene, YomiMove move, uint32_t features[GROUP_COUNT]);

#endif
