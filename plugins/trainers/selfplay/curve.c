/* Judges tests, and chains their results into a curve of strength against training time. */
#include "selfplay.h"

#define ELO_A_LOGIT (400 / 2.302585092994046)

static const Test *last_kept(const Progress *progress) {
    static const Test untrained = {0};
    for (uint64_t i = progress->test_count; i-- > 0;) {
        if (progress->tests[i].is_kept) {
            return &progress->tests[i];
        }
    }
    return &untrained;
}

void curve_measure(const SelfPlay *self, const Test *test) {
    YomiTraining *training = self->training;
    const double radius = 1.96 * sqrt(test->variance);
    training->measure(training, "training_seconds", test->seconds);
    training->measure(training, "games", (double)test->games);
    training->measure(training, "kept", test->is_kept);
    training->measure(training, "elo_low", test->elo - radius);
    training->measure(training, "elo_high", test->elo + radius);
    training->measure(training, "elo", test->elo);
}

bool curve_add(SelfPlay *self, const Tally *tally) {
    /* One imagined task won and one lost keep a clean sweep's rating finite. */
    const double tasks = (double)tally->tasks + 2;
    const double score = (tally->points + 1) / tasks;
    const double variance = ((tally->squares + 1) / tasks - score * score) / tasks;
    const double slope = ELO_A_LOGIT / (score * (1 - score));
    Progress *progress = self->progress;
    const Test *kept = last_kept(progress);
    /* More training usually helps, so only a loss that chance hardly explains keeps the old ones.
     */
    const Test test = {.seconds = self->earlier_seconds + yomi_now() - self->started,
                       .elo = kept->elo + ELO_A_LOGIT * log(score / (1 - score)),
                       .variance = kept->variance + slope * slope * variance,
                       .games = progress->games,
                       .test_games = (uint32_t)tally->games,
                       .is_kept = score + sqrt(variance) >= 0.5};
    if (progress->test_count == MAX_TESTS) {
        memmove(progress->tests, progress->tests + 1, --progress->test_count * sizeof test);
    }
    progress->tests[progress->test_count++] = test;
    curve_measure(self, &test);

    if (test.test_games == 0) { /* time ran out, and there is no score to tell */
        return test.is_kept;
    }
    const YomiLosses *losses = &self->descent.losses;
    yomi_training_log(self->training,
                      "%llu games; %.0f%% of %u against the kept network%s; Elo %+.0f; value loss "
                      "%.4f; moves guessed %.0f%%",
                      (unsigned long long)progress->games, 100 * score, test.test_games,
                      test.is_kept ? "" : ", which stays", test.elo,
                      losses->value / fmax((double)losses->worths, 1),
                      100 * (double)losses->guessed / fmax((double)losses->choices, 1));
    self->descent.losses = (YomiLosses){0};
    return test.is_kept;
}
