/* oneDNN writes code for each size of image, and wants the weights in an order of its own. So a
 * tower keeps a program for each of the last few stacks, with its own copy of the weights. */
#include "tower.h"

#include "program.h"
#include "winograd.h"

enum { PLANS = 12 };

typedef struct Plan {
    Program *program;
    Stack stack;
    bool learns;
    uint64_t serial; /* of the weights that it holds; 0 for none */
} Plan;

struct Tower {
    bool halves;
    bool has_tiles; /* for halves: Intel's AMX, with which oneDNN is quicker in play too */
    uint32_t oldest;
    Plan *current;
    Plan plans[PLANS];
    Winograd winograd;
};

/* A plan that is being built. */
typedef struct Draft {
    const Model *model;
    Program *program;
    Stack stack;
    bool learns;
    dnnl_data_type_t type;
    dnnl_memory_t images[2 * MAX_BLOCKS + 2]; /* each convolution's input, and the last's output */
    dnnl_memory_t slopes[3]; /* by a block's output, by its middle, and by its input */
} Draft;

static const dnnl_dims_t ones = {1, 1}; /* the stride, and the padding on each side */

static dnnl_memory_desc_t form_of(const dnnl_dims_t sizes, dnnl_data_type_t type,
                                  dnnl_format_tag_t order) {
    dnnl_memory_desc_t form = {0};
    dnnl_memory_desc_init_by_tag(&form, order == dnnl_x ? 1 : 4, sizes, type, order);
    return form;
}

static dnnl_memory_desc_t image_form(Stack stack, uint32_t channels, dnnl_data_type_t type) {
    return form_of((dnnl_dims_t){stack.count, channels, stack.rows, stack.columns}, type,
                   dnnl_nhwc);
}

static dnnl_memory_t new_image(const Draft *draft, uint32_t channels) {
    const dnnl_memory_desc_t form = image_form(draft->stack, channels, draft->type);
    return program_tensor(draft->program, &form, HOME_OWN, 0);
}

static dnnl_memory_t pass_image(const Draft *draft, uint32_t channels, ptrdiff_t offset) {
    const dnnl_memory_desc_t form = image_form(draft->stack, channels, dnnl_f32);
    return program_tensor(draft->program, &form, HOME_IMAGES, (size_t)offset);
}

/* The forms of a convolution's tensors. oneDNN picks the order of `packed` and of its slopes. */
typedef struct Forms {
    dnnl_memory_desc_t in, out, weights, packed, packed_slopes, biases;
} Forms;

static Forms forms_of(const Draft *draft, Layer layer) {
    const dnnl_dims_t sizes = {layer.outputs, layer.inputs / 9, 3, 3};
    return (Forms){image_form(draft->stack, layer.inputs / 9, draft->type),
                   image_form(draft->stack, layer.outputs, draft->type),
                   form_of(sizes, dnnl_f32, dnnl_hwio),
                   form_of(sizes, draft->type, dnnl_format_tag_any),
                   form_of(sizes, dnnl_f32, dnnl_format_tag_any),
                   form_of(sizes, dnnl_f32, dnnl_x)};
}

static dnnl_primitive_desc_t choose_forward(const Draft *draft, const Forms *forms, uint32_t then) {
    dnnl_convolution_desc_t operation;
    const dnnl_status_t status = dnnl_convolution_forward_desc_init(
        &operation, dnnl_forward_training, dnnl_convolution_direct, &forms->in, &forms->packed,
        &forms->biases, &forms->out, ones, ones, ones);
    return program_choose(draft->program, status, &operation, then, NULL);
}

static dnnl_memory_t pack(const Draft *draft, Layer layer, const Forms *forms,
                          const_dnnl_primitive_desc_t choice) {
    Program *program = draft->program;
    dnnl_memory_t packed = program_tensor_for(program, choice, DNNL_ARG_WEIGHTS);
    program_copy(program, STAGE_PACK,
                 program_tensor(program, &forms->weights, HOME_WEIGHTS, layer.at), packed, 0);
    return packed;
}

/* Only the way back needs every image. Without it, each block works in the same two. */
static void add_forward(Draft *draft, uint32_t convolution) {
    Program *program = draft->program;
    const Layer layer = convolution_layer(draft->model, convolution);
    const Forms forms = forms_of(draft, layer);
    dnnl_memory_t *images = draft->images + convolution;
    images[1] = convolution < 2 || draft->learns ? new_image(draft, layer.outputs) : images[-1];
    if (ends_block(convolution) && draft->learns) {
        program_copy(program, STAGE_FORWARD, images[-1], images[1], 0);
    }
    dnnl_primitive_desc_t choice =
        choose_forward(draft, &forms, THEN_RELU | (ends_block(convolution) ? THEN_ADD : 0));
    const dnnl_exec_arg_t arguments[MAX_ARGUMENTS] = {
        {DNNL_ARG_SRC, images[0]},
        {DNNL_ARG_WEIGHTS, pack(draft, layer, &forms, choice)},
        {DNNL_ARG_BIAS, program_tensor(program, &forms.biases, HOME_WEIGHTS, layer_biases(layer))},
        {DNNL_ARG_DST, images[1]}};
    program_add(program, STAGE_FORWARD, choice, arguments);
}

/* Shrinks the slopes of the units that were not active. */
static void add_relu_backward(const Draft *draft, const Forms *forms, dnnl_memory_t out,
                              dnnl_memory_t slopes) {
    const dnnl_alg_kind_t relu = dnnl_eltwise_relu_use_dst_for_bwd;
    dnnl_eltwise_desc_t operation;
    dnnl_status_t status = dnnl_eltwise_forward_desc_init(&operation, dnnl_forward_training, relu,
                                                          &forms->out, draft->program->leak, 0);
    dnnl_primitive_desc_t forward = program_choose(draft->program, status, &operation, 0, NULL);
    status = dnnl_eltwise_backward_desc_init(&operation, relu, &forms->out, &forms->out,
                                             draft->program->leak, 0);
    program_add(draft->program, STAGE_BACKWARD,
                program_choose(draft->program, status, &operation, 0, forward),
                (dnnl_exec_arg_t[MAX_ARGUMENTS]){
                    {DNNL_ARG_DST, out}, {DNNL_ARG_DIFF_DST, slopes}, {DNNL_ARG_DIFF_SRC, slopes}});
    dnnl_primitive_desc_destroy(forward);
}

static void add_weight_slopes(const Draft *draft, uint32_t convolution, const Forms *forms,
                              const_dnnl_primitive_desc_t forward) {
    Program *program = draft->program;
    const Layer layer = convolution_layer(draft->model, convolution);
    dnnl_convolution_desc_t operation;
    const dnnl_status_t status = dnnl_convolution_backward_weights_desc_init(
        &operation, dnnl_convolution_direct, &forms->in, &forms->packed_slopes, &forms->biases,
        &forms->out, ones, ones, ones);
    dnnl_primitive_desc_t choice = program_choose(program, status, &operation, 0, forward);
    dnnl_memory_t weights = program_tensor_for(program, choice, DNNL_ARG_DIFF_WEIGHTS);
    dnnl_memory_t biases = program_tensor_for(program, choice, DNNL_ARG_DIFF_BIAS);
    program_add(program, STAGE_BACKWARD, choice,
                (dnnl_exec_arg_t[]){{DNNL_ARG_SRC, draft->images[convolution]},
                                    {DNNL_ARG_DIFF_DST, draft->slopes[convolution % 2]},
                                    {DNNL_ARG_DIFF_WEIGHTS, weights},
                                    {DNNL_ARG_DIFF_BIAS, biases}});
    program_copy(program, STAGE_BACKWARD, weights,
                 program_tensor(program, &forms->weights, HOME_GRADIENT, layer.at), THEN_ADD);
    program_copy(program, STAGE_BACKWARD, biases,
                 program_tensor(program, &forms->biases, HOME_GRADIENT, layer_biases(layer)),
                 THEN_ADD);
}

/* The slopes by a block's input join those by its output, which is how the skip passes them on. */
static void add_input_slopes(const Draft *draft, uint32_t convolution, const Forms *forms,
                             const_dnnl_primitive_desc_t forward) {
    Program *program = draft->program;
    dnnl_convolution_desc_t operation;
    const dnnl_status_t status =
        dnnl_convolution_backward_data_desc_init(&operation, dnnl_convolution_direct, &forms->in,
                                                 &forms->packed, &forms->out, ones, ones, ones);
    dnnl_primitive_desc_t choice = program_choose(program, status, &operation, 0, forward);
    const dnnl_exec_arg_t arguments[MAX_ARGUMENTS] = {
        {DNNL_ARG_DIFF_DST, draft->slopes[convolution % 2]},
        {DNNL_ARG_WEIGHTS,
         pack(draft, convolution_layer(draft->model, convolution), forms, choice)},
        {DNNL_ARG_DIFF_SRC, draft->slopes[convolution % 2 + 1]}};
    program_add(program, STAGE_BACKWARD, choice, arguments);
    if (convolution % 2 == 1) {
        program_copy(program, STAGE_BACKWARD, draft->slopes[2], draft->slopes[0], THEN_ADD);
    }
}

static void add_backward(const Draft *draft, uint32_t convolution) {
    const Forms forms = forms_of(draft, convolution_layer(draft->model, convolution));
    dnnl_primitive_desc_t forward = choose_forward(draft, &forms, 0);
    add_relu_backward(draft, &forms, draft->images[convolution + 1],
                      draft->slopes[convolution % 2]);
    add_weight_slopes(draft, convolution, &forms, forward);
    if (convolution > 0) {
        add_input_slopes(draft, convolution, &forms, forward);
    }
    dnnl_primitive_desc_destroy(forward);
}

static Program *build(const Pass *pass, Stack stack) {
    const Model *model = pass->model;
    const uint32_t width = model->design.width;
    const uint32_t channels = residual_channels(model);
    const uint32_t convolutions = convolution_count(model);
    const Images images = images_of(pass, stack);
    Program *program = program_new();
    if (!program) {
        return NULL;
    }
    program->leak = model->leaks ? LEAK : 0;
    Draft draft = {model, program, stack, pass->gradient != NULL,
                   pass->tower->halves ? dnnl_bf16 : dnnl_f32};
    draft.images[0] = new_image(&draft, channels);
    program_copy(program, STAGE_FORWARD, pass_image(&draft, channels, images.input - pass->scratch),
                 draft.images[0], 0);
    for (uint32_t convolution = 0; convolution < convolutions; convolution++) {
        add_forward(&draft, convolution);
    }
    program_copy(program, STAGE_FORWARD, draft.images[convolutions],
                 pass_image(&draft, width, images.top - pass->scratch), 0);
    if (draft.learns) {
        for (uint32_t i = 0; i < YOMI_COUNT(draft.slopes); i++) {
            draft.slopes[i] = new_image(&draft, width);
        }
        program_copy(program, STAGE_BACKWARD,
                     pass_image(&draft, width, images.slopes - pass->scratch), draft.slopes[0], 0);
        for (uint32_t convolution = convolutions; convolution-- > 0;) {
            add_backward(&draft, convolution);
        }
    }
    if (!program_finish(program)) {
        program_free(program);
        return NULL;
    }
    program_bind(program, HOME_IMAGES, pass->scratch);
    return program;
}

static Plan *plan_for(const Pass *pass, Stack stack) {
    Tower *tower = pass->tower;
    const bool learns = pass->gradient != NULL;
    for (Plan *plan = tower->plans; plan < tower->plans + PLANS; plan++) {
        if (plan->program && plan->learns == learns &&
            memcmp(&plan->stack, &stack, sizeof stack) == 0) {
            return plan;
        }
    }
    Plan *plan = &tower->plans[tower->oldest++ % PLANS];
    program_free(plan->program);
    *plan = (Plan){build(pass, stack), stack, learns};
    return plan->program ? plan : NULL;
}

bool tower_forward(const Pass *pass, Stack stack) {
    if (!pass->losses && !pass->tower->has_tiles) {
        return winograd_forward(&pass->tower->winograd, pass, stack);
    }
    Plan *plan = pass->tower->current = plan_for(pass, stack);
    if (plan && plan->serial != pass->serial) {
        program_bind(plan->program, HOME_WEIGHTS, pass->weights);
        program_bind(plan->program, HOME_GRADIENT, pass->gradient);
        plan->serial = program_run(plan->program, STAGE_PACK) ? pass->serial : 0;
    }
    return plan && plan->serial != 0 && program_run(plan->program, STAGE_FORWARD);
}

bool tower_backward(const Pass *pass) {
    return program_run(pass->tower->current->program, STAGE_BACKWARD);
}

static bool processor_has(dnnl_cpu_isa_t instructions) {
    return (dnnl_get_effective_cpu_isa() & instructions) == instructions;
}

/* Without instructions for 16-bit floats, oneDNN would imitate them, and slowly. */
Tower *tower_new(bool halves) {
    Tower *tower = YOMI_NEW(Tower, 1);
    if (tower) {
        tower->halves = halves && processor_has(dnnl_cpu_isa_avx512_core_bf16);
        tower->has_tiles = halves && processor_has(dnnl_cpu_isa_avx512_core_amx);
    }
    return tower;
}

void tower_free(Tower *tower) {
    if (!tower) {
        return;
    }
    for (uint32_t i = 0; i < PLANS; i++) {
        program_free(tower->plans[i].program);
    }
    winograd_destroy(&tower->winograd);
    free(tower);
}
