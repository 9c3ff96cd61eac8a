/* "Did you mean": finds the known word that is nearest to a mistyped one. */
#ifndef HOST_BASE_SUGGEST_H
#define HOST_BASE_SUGGEST_H

#include <yomi/base.h>

/* Starts as {.typed = word}. */
typedef struct Suggestion {
    const char *typed;
    uint32_t distance;
    char nearest[128];
    char known[400];
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *word);

/* Ends the error's message with the nearest word, or else with the known ones. Returns false. */
bool suggestion_append(const Suggestion *suggestion, YomiError *error);

#endif
