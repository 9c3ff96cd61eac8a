/* A searcher for testing wrappers. It answers as its options say, or passes the request on to
 * `inner` without its excluded moves. Its nodes tell what it was asked for. */
#include <yomi/yomi.h>

typedef enum Act { ACT_ANSWER, ACT_RESIGN, ACT_FAIL, ACT_WAIT } Act;

typedef struct Puppet {
    YomiSearcher searcher;
    YomiSearcher *inner;
    YomiMove move;
    YomiValue value;
    Act act;
} Puppet;

static bool search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                   YomiError *error) {
    const Puppet *self = (const Puppet *)searcher;
    if (self->inner) {
        YomiRequest whole = yomi_request_copy(request);
        whole.excluded_count = 0;
        return self->inner->search(self->inner, &whole, result, error);
    }
    while (self->act == ACT_WAIT && !request->observer->should_stop(request->observer)) {
        nanosleep(&(struct timespec){0, 1000000}, NULL);
    }
    yomi_result_set_move(result, self->move);
    result->value = self->value;
    result->flags = self->act == ACT_RESIGN ? YOMI_RESULT_RESIGN : 0;
    result->nodes = request->nodes > 0 ? request->nodes : 1;
    result->evaluations = (uint64_t)(request->seconds + 0.5);
    return self->act != ACT_FAIL || yomi_fail_system(error, "told to fail");
}

static void destroy(YomiSearcher *searcher) {
    yomi_searcher_destroy(((Puppet *)searcher)->inner);
    free(searcher);
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    Puppet *self = YOMI_NEW(Puppet, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    *self =
        (Puppet){.searcher = {.size = sizeof(YomiSearcher), .destroy = destroy, .search = search},
                 .move = (YomiMove)yomi_option_int(setup, "move"),
                 .value = (YomiValue)yomi_option_real(setup, "value"),
                 .act = (Act)yomi_option_int(setup, "act")};
    if (yomi_option_is_set(setup, "inner")) {
        self->inner = setup->new_player(setup, "inner", 0, error);
    }
    return &self->searcher;
}

static const YomiOption options[] = {
    {"move", YOMI_OPTION_INT, "0", "the move's code"},
    {"value", YOMI_OPTION_REAL, "0", "its value"},
    {"act", YOMI_OPTION_CHOICE, "answer", "what to do", .choices = "answer|resign|fail|wait"},
    {"inner", YOMI_OPTION_PLAYER, "", "answers instead"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,           .name = "puppet",   .version = "1.0.0",
    .summary = "Answers as told", .options = options, .create_searcher = create,
};
