/* The root: searches ever deeper, each time starting from what the last iteration found. */
#include "ordering.h"

enum { ASPIRATION_DEPTH = 5, SEQUELS_DEPTH = 6 };

static void move_to_front(Candidate *candidates, uint32_t index) {
    const Candidate chosen = candidates[index];
    memmove(candidates + 1, candidates, index * sizeof(Candidate));
    candidates[0] = chosen;
}

static void copy_line(const Line *from, YomiValue value, Line *to) {
    to->value = value;
    to->length = from->length;
    memcpy(to->moves, from->moves, from->length * sizeof(YomiMove));
}

/* Searches the root's moves from `rank` on, and puts the best at `rank`. A move that beats alpha
 * is the answer at once, so an unfinished iteration is not wasted. */
static YomiValue search_root(Worker *worker, Node node, uint32_t rank) {
    Candidate *candidates = worker->root_moves + rank;
    for (uint32_t i = 0; i < worker->root_count - rank; i++) {
        const YomiValue value = search_move(worker, &node, &candidates[i]);
        if (worker->stopped) {
            break;
        }
        const bool better = value > node.alpha;
        const bool refuted = take_value(worker, &node, candidates[i].move, value);
        if (better) {
            copy_line(&worker->variations[0], value, &worker->lines[rank]);
            move_to_front(candidates, i);
        }
        if (refuted) {
            break;
        }
    }
    return node.best;
}

/* Aspiration: expects about the last iteration's value, and widens the window until that holds. */
static void search_line(Worker *worker, Node root, uint32_t rank) {
    const YomiValue expected = worker->lines[rank].value;
    YomiValue width = 0.4F * worker->settings.margin;
    if (worker->settings.aspiration && root.depth >= ASPIRATION_DEPTH * PLY && worker->depth > 0 &&
        !is_decisive(expected)) {
        root.alpha = expected - width;
        root.beta = just_above(expected + width);
    }
    for (;;) {
        const YomiValue value = search_root(worker, root, rank);
        if (worker->stopped || (value > root.alpha && value < root.beta)) {
            return;
        }
        width *= 2;
        const bool far = is_decisive(value) || width > 20 * worker->settings.margin;
        if (value <= root.alpha) {
            root.alpha = far ? -UNBOUNDED : value - width;
        } else {
            root.beta = far ? UNBOUNDED : value + width;
        }
    }
}

/* A selective search may value a later line above an earlier one. */
static void sort_lines(Worker *worker) {
    for (uint32_t i = 1; i < worker->line_count; i++) {
        for (uint32_t j = i; j > 0 && worker->lines[j].value > worker->lines[j - 1].value; j--) {
            const Line line = worker->lines[j];
            worker->lines[j] = worker->lines[j - 1];
            worker->lines[j - 1] = line;
            move_to_front(worker->root_moves + j - 1, 1);
        }
    }
}

/* Lists the root's moves in a first order. Until one is searched, the first is the answer. */
static Node prepare_root(Worker *worker, const YomiRequest *request, uint32_t depth) {
    const YomiState *state = request->state;
    yomi_path_start(&worker->path, state);
    Node root = node_start(worker, -UNBOUNDED, UNBOUNDED, (int32_t)depth * PLY, NODE_PRINCIPAL);
    root.improving = true;
    const YomiValue estimate = static_value(worker);
    if (worker->settings.selective) {
        current_frame(worker)->estimate = root.in_check ? NO_ESTIMATE : estimate;
    }

    const Entry entry = recall(worker, worker->game->hash(worker->game, state));
    Picker picker = picker_start(worker, &root, entry.move);
    worker->root_count = 0;
    for (Candidate candidate; picker_next(&picker, worker, &candidate);) {
        if (!yomi_request_excludes(request, candidate.move)) {
            worker->root_moves[worker->root_count++] = candidate;
        }
    }
    worker->line_count = (uint32_t)yomi_tighter(worker->settings.lines, worker->root_count);
    worker->lines[0].value = estimate;
    worker->lines[0].length = 1;
    worker->lines[0].moves[0] = worker->root_moves[0].move;
    for (uint32_t rank = 1; rank < worker->line_count; rank++) {
        worker->lines[rank].value = estimate;
    }
    return root;
}

/* The table of sequels is large and helps only deep searches, so shallow ones allocate it only
 * if history learns quickly. */
static void allocate_sequels(Worker *worker, uint32_t depth) {
    History *history = &worker->history;
    const bool helps = depth >= SEQUELS_DEPTH || worker->settings.quick_history;
    if (helps && !history->sequels && worker->settings.history && worker->tactics) {
        history->sequels = calloc(SEQUELS, sizeof(int16_t));
    }
}

void deepen(Worker *worker, const YomiRequest *request, uint32_t first, uint32_t step,
            uint32_t last) {
    Node root = prepare_root(worker, request, last);
    float unrest = 0;
    for (uint32_t depth = first; depth <= last; depth += step) {
        const YomiMove former_move = worker->lines[0].moves[0];
        const YomiValue former_value = worker->lines[0].value;
        const uint64_t guesses = worker->guesses;
        allocate_sequels(worker, depth);
        root.depth = (int32_t)depth * PLY;
        for (uint32_t rank = 0; rank < worker->line_count && !worker->stopped; rank++) {
            search_line(worker, root, rank);
        }
        if (worker->stopped) {
            if (is_loss(worker->lines[0].value)) { /* unproven while moves remain unsearched */
                worker->lines[0].value = former_value;
            }
            return;
        }
        sort_lines(worker);
        worker->depth = depth;
        worker->proven = worker->guesses == guesses;
        const Line *best = &worker->lines[0];
        const bool troubled = best->moves[0] != former_move ||
                              best->value < former_value - worker->settings.margin / 2;
        unrest = unrest / 2 + (troubled ? 1.0F : 0);
        if (!control_continues(worker, unrest)) {
            return;
        }
    }
}
