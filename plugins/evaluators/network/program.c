/* Builds and runs lists of oneDNN's primitives. */
#include "program.h"

static bool check(Program *program, dnnl_status_t status) {
    program->failed |= status != dnnl_success;
    return !program->failed;
}

Program *program_new(void) {
    Program *program = YOMI_NEW(Program, 1);
    if (program && check(program, dnnl_engine_create(&program->engine, dnnl_cpu, 0))) {
        check(program,
              dnnl_stream_create(&program->stream, program->engine, dnnl_stream_default_flags));
    }
    return program;
}

void program_free(Program *program) {
    if (!program) {
        return;
    }
    for (uint32_t i = 0; i < program->step_count; i++) {
        dnnl_primitive_destroy(program->steps[i].primitive);
    }
    for (uint32_t i = 0; i < program->tensor_count; i++) {
        dnnl_memory_destroy(program->tensors[i].memory);
    }
    dnnl_stream_destroy(program->stream);
    dnnl_engine_destroy(program->engine);
    free(program->scratch);
    free(program);
}

dnnl_memory_t program_tensor(Program *program, const dnnl_memory_desc_t *form, Home home,
                             size_t offset) {
    dnnl_memory_t memory = NULL;
    program->failed |= program->tensor_count == MAX_TENSORS;
    if (program->failed ||
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): oneDNN's constant is such a pointer. */
        !check(program, dnnl_memory_create(&memory, form, program->engine,
                                           home == HOME_OWN ? DNNL_MEMORY_ALLOCATE : NULL))) {
        return NULL;
    }
    program->tensors[program->tensor_count++] = (Tensor){memory, home, offset};
    return memory;
}

/* oneDNN's own scratch memory belongs to the thread that made a primitive, and an evaluator may
 * move from thread to thread. So the program brings its own. */
static dnnl_primitive_attr_t attributes_for(Program *program, uint32_t then) {
    dnnl_primitive_attr_t attributes = NULL;
    dnnl_post_ops_t operations = NULL;
    if (check(program, dnnl_primitive_attr_create(&attributes)) &&
        check(program, dnnl_post_ops_create(&operations))) {
        if (then & THEN_ADD) {
            check(program, dnnl_post_ops_append_sum(operations, 1));
        }
        if (then & THEN_RELU) {
            check(program,
                  dnnl_post_ops_append_eltwise(operations, 1, dnnl_eltwise_relu, program->leak, 0));
        }
        check(program, dnnl_primitive_attr_set_post_ops(attributes, operations));
        check(program,
              dnnl_primitive_attr_set_scratchpad_mode(attributes, dnnl_scratchpad_mode_user));
    }
    dnnl_post_ops_destroy(operations);
    return attributes;
}

dnnl_primitive_desc_t program_choose(Program *program, dnnl_status_t status,
                                     const_dnnl_op_desc_t operation, uint32_t then,
                                     const_dnnl_primitive_desc_t forward) {
    dnnl_primitive_desc_t choice = NULL;
    dnnl_primitive_attr_t attributes = attributes_for(program, then);
    if (check(program, status)) {
        check(program,
              dnnl_primitive_desc_create(&choice, operation, attributes, program->engine, forward));
    }
    dnnl_primitive_attr_destroy(attributes);
    return choice;
}

static const dnnl_memory_desc_t *form_for(const_dnnl_primitive_desc_t choice, int32_t argument) {
    return dnnl_primitive_desc_query_md(choice, dnnl_query_exec_arg_md, argument);
}

dnnl_memory_t program_tensor_for(Program *program, const_dnnl_primitive_desc_t choice,
                                 int32_t argument) {
    return choice ? program_tensor(program, form_for(choice, argument), HOME_OWN, 0) : NULL;
}

void program_add(Program *program, Stage stage, dnnl_primitive_desc_t choice,
                 const dnnl_exec_arg_t arguments[MAX_ARGUMENTS]) {
    Step step = {.stage = stage};
    program->failed |= program->step_count == MAX_STEPS;
    if (!program->failed && check(program, dnnl_primitive_create(&step.primitive, choice))) {
        for (uint32_t i = 0; i < MAX_ARGUMENTS && arguments[i].memory; i++) {
            step.arguments[step.argument_count++] = arguments[i];
        }
        const dnnl_memory_desc_t *scratch = form_for(choice, DNNL_ARG_SCRATCHPAD);
        const size_t bytes = dnnl_memory_desc_get_size(scratch);
        if (bytes > 0) {
            program->scratch_bytes =
                bytes > program->scratch_bytes ? bytes : program->scratch_bytes;
            step.arguments[step.argument_count++] = (dnnl_exec_arg_t){
                DNNL_ARG_SCRATCHPAD, program_tensor(program, scratch, HOME_SCRATCH, 0)};
        }
        program->steps[program->step_count++] = step;
    }
    dnnl_primitive_desc_destroy(choice);
}

void program_copy(Program *program, Stage stage, dnnl_memory_t from, dnnl_memory_t to,
                  uint32_t then) {
    const dnnl_memory_desc_t *forms[2] = {NULL, NULL};
    dnnl_primitive_desc_t choice = NULL;
    dnnl_primitive_attr_t attributes = attributes_for(program, then);
    if (!program->failed && check(program, dnnl_memory_get_memory_desc(from, &forms[0])) &&
        check(program, dnnl_memory_get_memory_desc(to, &forms[1]))) {
        check(program, dnnl_reorder_primitive_desc_create(&choice, forms[0], program->engine,
                                                          forms[1], program->engine, attributes));
    }
    dnnl_primitive_attr_destroy(attributes);
    program_add(program, stage, choice,
                (dnnl_exec_arg_t[MAX_ARGUMENTS]){{DNNL_ARG_FROM, from}, {DNNL_ARG_TO, to}});
}

bool program_finish(Program *program) {
    program->scratch = YOMI_NEW(float, program->scratch_bytes / sizeof(float) + 1);
    program_bind(program, HOME_SCRATCH, program->scratch);
    return program->scratch && !program->failed;
}

void program_bind(const Program *program, Home home, const float *numbers) {
    for (uint32_t i = 0; numbers && i < program->tensor_count; i++) {
        const Tensor *tensor = &program->tensors[i];
        if (tensor->home == home) {
            dnnl_memory_set_data_handle(tensor->memory, (float *)numbers + tensor->offset);
        }
    }
}

bool program_run(const Program *program, Stage stage) {
    bool sound = true;
    for (const Step *step = program->steps; step < program->steps + program->step_count; step++) {
        sound =
            sound && (step->stage != stage ||
                      dnnl_primitive_execute(step->primitive, program->stream, step->argument_count,
                                             step->arguments) == dnnl_success);
    }
    return sound;
}
