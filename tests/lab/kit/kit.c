/* The kit passes sound plugins, and names the contract that each broken one breaks. */
#include "support.h"

typedef struct Fault {
    const char *name;
    const char *contract; /* NULL if it is the name */
} Fault;

static const char *broken(const char *kind) {
    return test_build_path(test_format("tests/broken-%s.so", kind));
}

static TestRun run_kit(const char *kind, const char *section, const char *fault) {
    return TEST_YOMI("plugin", "test", broken(kind), "--json", "--game",
                     strcmp(kind, "protocol") == 0 ? broken("game") : "connect4", "--positions",
                     "1000", "--timeout", "0.2", "--set",
                     test_format("%s.fault=%s", section, fault));
}

static const cJSON *failure_of(TestRun run) {
    cr_assert_eq(run.status, 1, "exit status %d: %.500s %s", run.status, run.out, run.err);
    run.status = 0;
    return test_member(test_json(run), "failure");
}

static void expect_faults(const char *kind, const char *section, const Fault *faults,
                          size_t count) {
    cr_assert(cJSON_IsTrue(test_member(test_json(run_kit(kind, section, "")), "passed")));
    for (const Fault *fault = faults; fault < faults + count; fault++) {
#ifdef __SANITIZE_ADDRESS__ /* the sanitizer's allocator keeps no count, but reports at the end */
        const bool leak = strcmp(fault->name, "leak") == 0;
#else
        const bool leak = false;
#endif
        const cJSON *failure = failure_of(run_kit(kind, section, fault->name));
        const char *contract = test_text(failure, "contract");
        cr_expect(leak || strcmp(contract, fault->contract ? fault->contract : fault->name) == 0,
                  "%s: %s: %s", fault->name, contract, test_text(failure, "cause"));
    }
}

Test(kit, finds_faults_in_games) {
    static const Fault faults[] = {
        {"create", "plugin.create"},
        {"any-id", "game.table"},
        {"unset", "game.start"},
        {"twice", "game.legal-moves"},
        {"stuck", "game.legal-moves"},
        {"max-moves", "game.legal-moves"},
        {"max-length", "game.termination"},
        {"overrun", "game.copy"},
        {"in-place", "game.copy"},
        {"address", "game.start"},
        {"turn", "game.turns"},
        {"score", "game.result"},
        {"margin", "game.result"},
        {"half-hash", "game.hash"},
        {"short-hash", "game.hash"},
        {"commutes", "game.commutes"},
        {"space", "game.move-word"},
        {"ambiguous", "game.move-text"},
        {"illegal", "game.move-text"},
        {"position", "game.position-text"},
        {"silent", "game.bad-position"},
        {"global", "game.independent"},
        {"main-thread", "game.threads"},
        {"process", "plugin.determinism"},
        {"leak", "plugin.destroy"},
        {"yomi.undo/1"},
        {"yomi.null-move/1"},
        {"yomi.pass/1"},
        {"yomi.declaration/1"},
        {"yomi.fixed-board/1"},
        {"yomi.board/1"},
        {"yomi.draft.ownership/1"},
        {"yomi.draft.board-steps/1"},
        {"yomi.move-codes/1"},
        {"yomi.progress/1"},
        {"yomi.symmetries/1"},
        {"yomi.tactics/1"},
        {"yomi.playout/1"},
        {"yomi.fields/1"},
        {"yomi.drawing/1"},
        {"yomi.records/1"},
        {"yomi.shortcuts/1"},
        {"yomi.hands/1"},
        {"yomi.likeness/1"},
        {"yomi.policy-playout/1"},
        {"yomi.draft.rebuilding/1"},
    };
    expect_faults("game", "game", faults, YOMI_COUNT(faults));
}

Test(kit, finds_faults_in_planes) {
    static const Fault faults[] = {
        {"feature", "yomi.draft.planes/1"},  {"blank", "yomi.draft.planes/1"},
        {"viewer", "yomi.draft.planes/1"},   {"cell", "yomi.draft.planes/1"},
        {"from", "yomi.draft.planes/1"},     {"kind", "yomi.draft.planes/1"},
        {"number", "yomi.draft.planes/1"},   {"one-number", "yomi.draft.planes/1"},
        {"turned", "yomi.draft.planes/1"},   {"upside-down", "game.grid-symmetries"},
        {"shifted", "game.grid-symmetries"}, {"lopsided", "game.grid-symmetries"},
        {"mover", "game.fixed-side"},        {"swap", "game.swap-sides"},
        {"unfair", "game.swap-sides"},
    };
    expect_faults("planes", "game", faults, YOMI_COUNT(faults));
}

Test(kit, finds_faults_in_chance_secrets_and_seats) {
    static const Fault faults[] = {
        {"sum", "yomi.draft.chance/1"},
        {"impossible", "yomi.draft.chance/1"},
        {"late-chance", "yomi.draft.chance/1"},
        {"rake", "yomi.draft.seats/1"},
        {"mover", "yomi.draft.seats/1"},
        {"sees-all", "yomi.draft.hidden/1"},
        {"forget", "game.drawn-state"},
        {"moves", "game.drawn-state"},
        {"peek", "game.secrecy"},
        {"residue", "game.secrecy"},
        {"planes", "game.secrecy"},
        {"picture", "game.secrecy"},
        {"open-view", "game.secrecy"},
        {"bias", "game.draw-odds"},
    };
    expect_faults("cards", "game", faults, YOMI_COUNT(faults));
}

Test(kit, cannot_test_a_game_whose_rules_are_incomplete) {
    test_assert_contains(run_kit("cards", "game", "no-seats").err,
                         "the extension yomi.draft.seats/1 for more");
    test_assert_contains(run_kit("cards", "game", "hollow").err,
                         "a function of yomi.draft.hidden/1");
}

Test(kit, finds_faults_in_protocols) {
    static const Fault faults[] = {{"greedy", "protocol.recognises"},
                                   {"deaf", "protocol.end"},
                                   {"touchy", "protocol.nonsense"},
                                   {"latin", "protocol.nonsense"}};
    expect_faults("protocol", "game", faults, YOMI_COUNT(faults));
}

Test(kit, advises_the_extensions_that_a_game_lacks) {
    const cJSON *advice = test_member(test_json(run_kit("game", "game", "")), "advice");
    cr_assert_eq(cJSON_GetArraySize(advice), 3);
    cr_assert_str_eq(test_text(cJSON_GetArrayItem(advice, 0), "extension"), "yomi.draft.planes/1");
    const TestRun run = TEST_YOMI("plugin", "test", "connect4", "--positions", "50");
    test_assert_contains(run.out, "yomi/ext/drawing.h");
    cr_assert_null(strstr(run.out, "planes.h"));
}

Test(kit, finds_faults_in_evaluators) {
    static const Fault faults[] = {
        {"nan", "evaluator.value"},   {"write", "evaluator.value"},
        {"reset", "evaluator.reset"}, {"global", "evaluator.independent"},
        {"leak", "plugin.destroy"},   {"yomi.incremental/1"},
        {"yomi.children/1"},          {"yomi.priors/1"},
        {"yomi.simulation/1"},        {"yomi.trainable/1"},
        {"yomi.move-features/1"},     {"yomi.draft.batches/1"},
        {"yomi.draft.seat-values/1"}, {"yomi.draft.sight/1"},
    };
    expect_faults("evaluator", "evaluator.broken-evaluator", faults, YOMI_COUNT(faults));
}

Test(kit, finds_a_wrong_gradient) {
    const cJSON *failure =
        failure_of(run_kit("evaluator", "evaluator.broken-evaluator", "yomi.draft.learner/1"));
    test_assert_contains(test_text(failure, "cause"), "a step along the gradient changes the loss");
}

Test(kit, finds_faults_in_searchers) {
    static const Fault faults[] = {
        {"illegal", "searcher.move"},
        {"history", "searcher.move"},
        {"line", "searcher.line"},
        {"nan", "searcher.value"},
        {"report", "searcher.reports"},
        {"proof", "searcher.proof"},
        {"reset", "searcher.reset"},
        {"global", "searcher.independent"},
        {"nodes", "searcher.nodes"},
        {"depth", "searcher.depth"},
        {"time", "searcher.time"},
        {"clock", "searcher.clock"},
        {"stop", "searcher.stop"},
        {"threads", "searcher.threads"},
        {"yomi.warm-up/1"},
        {"yomi.draft.resident/1"},
        {"yomi.draft.tree/1"},
        {"yomi.evaluators/1"},
        {"yomi.warm-start/1"},
        {"yomi.checkpoints/1"},
        {"leak", "plugin.destroy"},
    };
    expect_faults("searcher", "player.broken-searcher", faults, YOMI_COUNT(faults));
}

Test(kit, finds_faults_in_trainers) {
    static const Fault faults[] = {{"stop", "trainer.stop"},
                                   {"nan", "trainer.train"},
                                   {"memory", "yomi.draft.tasks/1"},
                                   {"unprepared", "yomi.draft.tasks/1"},
                                   {"idle", "yomi.draft.tasks/1"}};
    expect_faults("trainer", "train", faults, YOMI_COUNT(faults));
}

/* These faults show only once the first column is full. */
Test(kit, gives_the_moves_that_lead_to_a_crash_an_exit_or_a_hang) {
    static const char *const cases[][2] = {{"twice", "listed twice"},
                                           {"crash", "crashed: Aborted"},
                                           {"exit", "ended the process"},
                                           {"hang", "did not return"}};
    const YomiGame *game = yomi_stack_game(test_stack("[game]\nplugin = connect4\n"));
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const cJSON *failure = failure_of(run_kit("game", "game", cases[i][0]));
        test_assert_contains(test_text(failure, "cause"), cases[i][1]);
        YomiState *state = test_state(game, NULL);
        test_play(game, state, test_text(failure, "moves"));
        cr_expect_neq(test_position_text(game, state)[0], '-', "%s", cases[i][0]);
    }
}

/* Builds a plugin with one `cc` line, from Connect Four and more text. */
static const char *compile(const char *name, const char *before) {
    const char *source =
        test_write("p.c", test_format("#include <yomi/yomi.h>\n%s\n#include \"%s\"\n", before,
                                      test_source_path("plugins/games/connect4/connect4.c")));
    const TestRun run =
        test_run((const char *const[]){"cc", "-shared", "-fPIC", "-I",
                                       test_source_path("sdk/include"), source, "-o", name, NULL},
                 NULL);
    cr_assert_eq(run.status, 0, "%s", run.err);
    return name;
}

static void expect_contract(const char *plugin, const char *contract) {
    cr_expect_str_eq(
        test_text(failure_of(TEST_YOMI("plugin", "test", plugin, "--json")), "contract"), contract);
}

Test(kit, finds_faults_in_declarations) {
    expect_contract(compile("other.so", ""), "plugin.description");
    expect_contract(compile("connect4.so", "int stray;"), "plugin.exports");
    expect_contract(
        compile("connect4.so", "__attribute__((constructor)) static void f(void) { abort(); }"),
        "plugin.load");
    expect_contract(
        compile("connect4.so",
                "#define create_game options = (const YomiOption[]){"
                "{\"size\", YOMI_OPTION_INT, \"0\", \"help\", 1, 9}, {0}}, .create_game"),
        "plugin.options");
}

Test(kit, finds_partners_by_itself) {
    const cJSON *setups = test_member(
        test_json(TEST_YOMI("plugin", "test", "noise", "--json", "--positions", "50")), "setups");
    const char *titles = "";
    const cJSON *setup = NULL;
    cJSON_ArrayForEach(setup, setups) {
        titles = test_format("%s%s; ", titles, test_text(setup, "title"));
    }
    test_assert_contains(titles, "connect4, with ");
    test_assert_contains(titles, "poker, with ");
    test_assert_contains(titles, " for three, with ");
}

Test(kit, says_why_a_plugin_cannot_be_tested) {
    TestRun run = TEST_YOMI("plugin", "test", "pattern", "--game", "connect4");
    cr_assert_eq(run.status, 2);
    test_assert_contains(run.err, "connect4: [evaluator.pattern] pattern: needs");
    run = TEST_YOMI("plugin", "test", "ffi");
    cr_assert_eq(run.status, 2);
    test_assert_contains(run.err, "needs 'library'");
    cr_assert_eq(TEST_YOMI("plugin", "test", test_write("text.so", "text")).status, 2);
}

Test(kit, tests_each_section_of_a_manifest_and_shows_the_failure) {
    const char *manifest = test_write(
        "m.ini", "[game]\nplugin = connect4\n"
                 "[player.sound]\nplugin = broken-searcher\ntime = 1, 2\n"
                 "[player.wrong]\nplugin = elsewhere/broken-searcher.so\nfault = illegal\n");
    const TestRun run = TEST_YOMI("plugin", "test", broken("searcher"), "--manifest", manifest);
    cr_assert_eq(run.status, 1, "%s", run.err);
    test_assert_contains(run.out, "FAILED  searcher.move");
    test_assert_contains(run.out, "[player.wrong] of m.ini");
}

Test(kit, leaves_a_manifests_outputs_alone) {
    const char *weights = test_write("weights", "precious");
    test_write("games.moves",
               "f5 d6 c3 d3 c4 f4 f6 f3 e6 e7 {1-0}\ne6 f4 e3 f6 g5 d6 e7 f5 c5 {1-0}\n");
    const char *manifest = test_write(
        "m.ini",
        "[game]\nplugin = othello\n[evaluator.e]\nplugin = pattern\nweights =\n"
        "[train]\nplugin = regression\nevaluator = e\nrecords = games.moves\noutput = weights\n");
    test_json(TEST_YOMI("plugin", "test", "regression", "--manifest", manifest, "--json"));
    cr_assert_str_eq(test_read(weights).data, "precious");
}
