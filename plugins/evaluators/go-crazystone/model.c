/* Numbers the 3x3 features, and reads and writes their gammas. A file's payload is the gammas as
 * floats, group after group. */
#include "model.h"

#include "tactics.h"

#include <yomi/util/store.h>
#include <yomi/yomi.h>

#define KIND "go-playout-gammas"
enum { VERSION = 1, IN_ATARI = 3 /* added to a colour */ };

/* What lies in each direction. */
typedef struct Shape {
    uint8_t kinds[8];
} Shape;

/* Every sequence of sides and corners, also those that no board has. */
enum { SHAPE_NUMBERS = 6 * 6 * 6 * 6 * 256 };

static Shape shape_of_number(uint32_t number) {
    Shape shape;
    for (uint32_t direction = 0, sides = number >> 8; direction < 4; direction++, sides /= 6) {
        shape.kinds[direction] = (uint8_t)(sides % 6);
        shape.kinds[direction + 4] = (uint8_t)yomi_go_code_cell(number, direction);
    }
    return shape;
}

static uint32_t key_of_shape(Shape shape) {
    uint32_t sides = 0;
    uint32_t corners = 0;
    for (uint32_t direction = 4; direction-- > 0;) {
        sides = sides * 6 + shape.kinds[direction];
        corners = corners * 3 + shape.kinds[direction + 4] % 3U;
    }
    return sides * CORNERS + corners;
}

static uint32_t code_of_shape(Shape shape) {
    uint32_t code = 0;
    for (uint32_t direction = 8; direction-- > 0;) {
        const uint32_t kind = shape.kinds[direction];
        code = code << 2 | (kind > YOMI_GO_EDGE ? kind - IN_ATARI : kind);
    }
    return code;
}

static Shape transform(Shape shape, uint32_t symmetry, bool swap_colours) {
    static const uint8_t swapped[6] = {0, 2, 1, 3, 5, 4};
    Shape image;
    for (uint32_t direction = 0; direction < 8; direction++) {
        const uint8_t kind = shape.kinds[direction];
        image.kinds[yomi_go_turn_direction(direction, symmetry)] =
            swap_colours ? swapped[kind] : kind;
    }
    return image;
}

/* Whether a board has the shape: a corner is off it exactly if a side next to that corner is. */
static bool can_occur(Shape shape) {
    for (uint32_t side = 0; side < 4; side++) {
        const bool off = shape.kinds[side] == YOMI_GO_EDGE;
        if ((off || shape.kinds[(side + 1) & 3] == YOMI_GO_EDGE) !=
                (shape.kinds[side + 4] == YOMI_GO_EDGE) ||
            (off && shape.kinds[side ^ 2] == YOMI_GO_EDGE)) {
            return false;
        }
    }
    return true;
}

static bool has_atari(Shape shape, YomiGoCell colour) {
    return memchr(shape.kinds, (int)colour + IN_ATARI, 4) != NULL;
}

/* In both groups features count from 1, so that 0 can mean "not numbered yet". */
static void number_contacts(Model *model, Shape shape) {
    for (uint32_t from_last = 0; from_last < 8; from_last++) {
        if (shape.kinds[from_last ^ 2] != YOMI_GO_WHITE ||
            model->contact_features[contact_key(model, code_of_shape(shape), from_last)]) {
            continue;
        }
        const uint16_t feature = (uint16_t)model->sizes[GROUP_CONTACT]++;
        for (uint32_t symmetry = 0; symmetry < 8; symmetry++) {
            const uint32_t code = code_of_shape(transform(shape, symmetry, false));
            const uint32_t direction = yomi_go_turn_direction(from_last, symmetry);
            model->contact_features[contact_key(model, code, direction)] = feature;
        }
    }
}

static void number_features(Model *model) {
    model->sizes[GROUP_SHAPE] = model->sizes[GROUP_CONTACT] = 1;
    model->sizes[GROUP_TACTIC] = TACTIC_COUNT;
    model->sizes[GROUP_SELF_ATARI] = SELF_ATARI_KINDS;
    for (uint32_t corners = 0; corners < 256; corners++) {
        model->corners[corners] = (uint8_t)key_of_shape(shape_of_number(corners));
    }
    for (uint32_t number = 0; number < SHAPE_NUMBERS; number++) {
        const Shape shape = shape_of_number(number);
        if (!can_occur(shape) || model->shape_features[key_of_shape(shape)][0]) {
            continue;
        }
        const uint16_t feature = (uint16_t)model->sizes[GROUP_SHAPE]++;
        for (uint32_t symmetry = 0; symmetry < 8; symmetry++) {
            model->shape_features[key_of_shape(transform(shape, symmetry, false))][0] = feature;
            model->shape_features[key_of_shape(transform(shape, symmetry, true))][1] = feature;
        }
        number_contacts(model, shape);
    }
}

static bool is_playable(Shape shape, YomiGoCell colour) {
    const bool breathes = memchr(shape.kinds, YOMI_GO_EMPTY, 4) ||
                          memchr(shape.kinds, (int)colour, 4) ||
                          has_atari(shape, yomi_go_other(colour));
    return breathes &&
           (!yomi_go_code_is_eye(code_of_shape(shape), colour) || has_atari(shape, colour));
}

static void fill_tables(Model *model) {
    const float root_of_one = 1024; /* so weights hold gammas from 10^-6 to 4,000 */
    for (uint32_t number = 0; number < SHAPE_NUMBERS; number++) {
        const Shape shape = shape_of_number(number);
        for (uint32_t side = 0; side < 2 && can_occur(shape); side++) {
            const uint32_t key = key_of_shape(shape);
            const float gamma = model->gammas[GROUP_SHAPE][model->shape_features[key][side]];
            const float root = fminf(ceilf(sqrtf(gamma) * root_of_one), UINT16_MAX);
            if (is_playable(shape, (YomiGoCell)(side + 1))) {
                model->shape_roots[key][side] = (uint16_t)root;
            }
        }
    }
    for (uint32_t key = 0; key < CONTACT_KEYS; key++) {
        model->contact_gammas[key] = model->gammas[GROUP_CONTACT][model->contact_features[key]];
    }
}

static size_t gamma_count(const Model *model) {
    size_t count = 0;
    for (uint32_t group = 0; group < GROUP_COUNT; group++) {
        count += model->sizes[group];
    }
    return count;
}

static bool read_gammas(const char *path, float *gammas, size_t count, YomiError *error) {
    YomiBytes payload;
    if (!yomi_store_read(path, KIND, VERSION, NULL, &payload, error)) {
        return false;
    }
    bool sound = payload.length == count * sizeof *gammas;
    if (sound) {
        memcpy(gammas, payload.data, payload.length);
    }
    free(payload.data);
    for (size_t i = 0; sound && i < count; i++) {
        sound = gammas[i] > 0 && gammas[i] < 1e12F;
    }
    return sound || yomi_fail(error, "%s: expected %zu positive gammas", path, count);
}

static void destroy(YomiShared *shared) {
    free(((Model *)shared)->gammas[0]);
    free(shared);
}

YomiShared *model_load(const YomiSetup *setup, const char *path, YomiError *error) {
    (void)setup;
    Model *model = YOMI_NEW(Model, 1);
    if (!model) {
        yomi_fail_memory(error);
        return NULL;
    }
    model->base.destroy = destroy;
    number_features(model);
    const size_t count = gamma_count(model);
    float *gammas = model->gammas[0] = YOMI_NEW(float, count);
    for (size_t i = 0; gammas && i < count; i++) {
        gammas[i] = 1;
    }
    if (gammas ? path[0] && !read_gammas(path, gammas, count, error) : !yomi_fail_memory(error)) {
        destroy(&model->base);
        return NULL;
    }
    for (uint32_t group = 1; group < GROUP_COUNT; group++) {
        model->gammas[group] = model->gammas[group - 1] + model->sizes[group - 1];
    }
    fill_tables(model);
    return &model->base;
}

bool model_save(const Model *model, const float *gammas, const char *path, YomiError *error) {
    return yomi_store_write(path, KIND, VERSION, gammas, gamma_count(model) * sizeof *gammas,
                            error);
}
