/* A network's design, its weights, and the passes through them.
 *
 * Both shapes turn a position's features into `width` numbers, from which a small value head makes
 * one logit (see util/worth.h). There is a head for each player, unless the game can swap sides,
 * and as many again for positions where nature moves. All weights are one array of floats. */
#ifndef NETWORK_MODEL_H
#define NETWORK_MODEL_H

#include "patterns.h"

#include <yomi/ext/draft/learner.h>
#include <yomi/util/worth.h>

enum {
    HEAD_UNITS = YOMI_ROW_WIDTH,   /* of the value head's hidden layer */
    POLICY_UNITS = 2 * HEAD_UNITS, /* of the sparse shape's policy head */
    SPARSE_STEP = 128,             /* the sparse shape's width is a multiple of it */
    MAX_WIDTH = 2048,
    MAX_BLOCKS = 40,
    MAX_WEIGHTS = 1 << 26,
};

#define LEAK 0.125F        /* the slope of a unit below 0, so that none dies */
#define MAX_ACTIVATION 8.F /* of the sparse layer, so that 16 bits hold it */

typedef enum ShapeKind { SHAPE_SPARSE, SHAPE_RESIDUAL } ShapeKind;

/* Weight files store it as it is. */
typedef struct Design {
    uint32_t shape; /* a ShapeKind */
    uint32_t width; /* sparse: units of the first layer; residual: channels */
    uint32_t blocks;
    float
        gain; /* scales the sparse layer, so that a step of descent suits any number of features */
} Design;

/* A dense layer's place among the weights: a row of `outputs` for each input, then the biases. */
typedef struct Layer {
    uint32_t at, inputs, outputs;
} Layer;

static inline uint32_t layer_biases(Layer layer) {
    return layer.at + layer.inputs * layer.outputs;
}

typedef struct Head {
    Layer hidden;
    Layer output; /* its inputs are the hidden layer's units */
    Layer policy; /* sparse shape only */
} Head;

typedef struct Quantised Quantised;

/* One set of weights, ready to evaluate with. */
typedef struct Weights {
    uint64_t serial;      /* differs between any two sets that a model has held */
    float *floats;        /* all but the patterns' table */
    Quantised *quantised; /* sparse shape only */
} Weights;

/* What instances with equal options share. Only a trainer changes it, through ext/draft/learner.h,
 * and only its symmetries, its summary and its slots. */
typedef struct Model {
    YomiShared shared;
    Inputs inputs;
    Symmetries symmetries;
    Patterns patterns; /* sparse shape only */
    Design design;
    YomiWorth worth;
    bool predicts_winner;
    bool leaks; /* the convolutions' units have the slope LEAK below 0; not so in old files */
    uint64_t fingerprint; /* of the inputs */
    bool is_learned;      /* the weights came from a file */
    char summary[256];

    uint32_t weight_count;
    Layer first;                 /* the sparse layer, or the first convolution */
    Layer trunk[2 * MAX_BLOCKS]; /* the other convolutions */
    Layer moves;                 /* a row for each code, or in the residual shape for each kind */
    Layer owners, count;         /* residual shape, if the sight judges; see owners.c */
    YomiMatrix matrices[2 * MAX_BLOCKS]; /* the trunk's, as trainers see them */
    Head heads[2 * YOMI_MAX_SEATS];
    uint32_t head_count;
    uint32_t table; /* where the patterns' rows begin, head after head. They come last. */

    Weights slots[YOMI_WEIGHT_SLOTS + 1]; /* the last holds the manifest's */
    const Weights *current;
    uint64_t serials;
} Model;

/* A position on its way through the floating-point network. */
typedef struct Item {
    const uint16_t *features;
    uint32_t feature_count;
    const MoveCode *moves; /* in an example, the best one first */
    const uint8_t *shares; /* in an example, the odds of the first YOMI_MAX_SHARES moves */
    uint32_t move_count;
    uint32_t head;
    float worth;  /* to learn, or NAN */
    float offset; /* what the logit gets besides the value head's output */
    float logit;  /* gets the value */
    float slope;  /* gets the slope of the loss by the logit */
    float *move_logits;
    const int8_t *owners; /* to learn, or NULL: for each cell, INT8_MAX if it ends as the mover's */
} Item;

typedef struct Kernels Kernels;
typedef struct Tower Tower;

/* One trip of some items through the network, and back again if there is a gradient. */
typedef struct Pass {
    const Model *model;
    const Kernels *kernels;
    Tower *tower; /* residual shape only */
    const float *weights;
    uint64_t serial;    /* not 0, and equal only for passes with the same weights and gradient */
    float *gradient;    /* may be NULL */
    YomiLosses *losses; /* NULL when evaluating */
    float policy_share;
    Item *items; /* those of one head lie together, and among them those with moves */
    uint32_t count;
    float *scratch;
    YomiRowSlopes table; /* room for each item */
} Pass;

typedef struct Shape {
    uint32_t (*most_items)(const Model *model); /* in one pass */
    size_t (*scratch_floats)(const Model *model);
    bool (*run)(const Pass *pass); /* false if memory is short */
} Shape;

extern const Shape sparse_shape;
extern const Shape residual_shape;

/* The residual shape's input planes: the game's, a plane for each fact, and one for each head. */
static inline uint32_t residual_channels(const Model *model) {
    return model->inputs.planes->planes + model->inputs.planes->facts + model->head_count;
}

static inline const Shape *model_shape(const Model *model) {
    return model->design.shape == SHAPE_SPARSE ? &sparse_shape : &residual_shape;
}

/* Whether the side to move sees the position through Inputs.swap. */
static inline bool model_swaps(const Model *model, uint32_t player) {
    return player == 1 && model->inputs.swap.features;
}

static inline bool shares_head(const Inputs *inputs) {
    return inputs->swap.features || inputs->source == SOURCE_SIGHT;
}

static inline uint32_t model_head(const Model *model, const YomiState *state, uint32_t player) {
    const uint32_t seat = shares_head(&model->inputs) ? 0 : player;
    return yomi_is_chance(&model->inputs.rules, state) ? model->head_count / 2 + seat : seat;
}

static inline uint32_t table_weights(const Model *model) {
    return model->weight_count - model->table;
}

/* model.c */
YomiShared *model_load(const YomiSetup *setup, const char *key, YomiError *error);

/* Checks the design, and places the layers among the weights. */
bool model_lay_out(Model *model, YomiError *error);

/* Finds the symmetries and writes the summary, which a network that only plays never needs. */
bool model_prepare_to_learn(Model *model, YomiError *error);
void model_randomise(const Model *model, uint64_t seed, float *weights);
bool model_store(Model *model, uint32_t slot, const float *weights, YomiError *error);

/* file.c */
bool model_read(Model *model, const YomiSetup *setup, const char *path, YomiError *error);
bool model_write(const Model *model, const char *game_name, const char *game_options,
                 const float *weights, const char *path, YomiError *error);

/* dense.c. Matrices have a row for each item. */
void dense_forward(const Pass *pass, Layer layer, const float *in, uint32_t rows, float *out);

/* Adds to the layer's gradient, and to `in_slopes` unless that is NULL. */
void dense_backward(const Pass *pass, Layer layer, const float *in, const float *out_slopes,
                    uint32_t rows, float *in_slopes);

/* oneDNN would start threads of its own, and the cores are already shared out. The first call
 * returns what the second restores. */
int32_t dense_enter(void);
void dense_leave(int32_t threads);

/* heads.c. `hidden` is room for HEAD_UNITS floats for each item. */
void value_heads_run(const Pass *pass, const float *in, float *in_slopes, float *hidden);

/* How far a logit is from a worth. */
typedef struct Miss {
    float loss; /* the cross-entropy, less its least possible amount */
    float slope;
} Miss;

Miss miss_of(float logit, float worth);

/* Turns logits into probabilities. */
void softmax(float *numbers, uint32_t count);

/* Counts an item's policy loss, and replaces its move logits with the loss's slopes. */
void policy_loss(const Pass *pass, const Item *item);

/* Written without a branch, so that loops over it become vector code. */
static inline float leaky(float number) {
    return (1 + LEAK) / 2 * number + (1 - LEAK) / 2 * fabsf(number);
}

#endif
