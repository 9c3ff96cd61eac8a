/* A list of oneDNN's primitives with their arguments, built once and run many times.
 *
 * Building never stops at a failure. It sets `failed`, and later calls then do nothing. */
#ifndef NETWORK_PROGRAM_H
#define NETWORK_PROGRAM_H

#include "model.h"

#include <dnnl.h>

enum { MAX_ARGUMENTS = 4, MAX_STEPS = 24 * MAX_BLOCKS + 16, MAX_TENSORS = 3 * MAX_STEPS };

/* The parts of a program, which run on their own. */
typedef enum Stage { STAGE_PACK, STAGE_FORWARD, STAGE_BACKWARD } Stage;

/* Where a tensor's numbers are. All but OWN are given anew by program_bind. */
typedef enum Home { HOME_OWN, HOME_SCRATCH, HOME_WEIGHTS, HOME_GRADIENT, HOME_IMAGES } Home;

typedef struct Tensor {
    dnnl_memory_t memory;
    Home home;
    size_t offset; /* in floats */
} Tensor;

typedef struct Step {
    Stage stage;
    dnnl_primitive_t primitive;
    int32_t argument_count;
    dnnl_exec_arg_t arguments[MAX_ARGUMENTS + 1]; /* the last is scratch memory */
} Step;

typedef struct Program {
    dnnl_engine_t engine;
    dnnl_stream_t stream;
    float leak;
    bool failed;
    uint32_t step_count, tensor_count;
    size_t scratch_bytes;
    float *scratch;
    Step steps[MAX_STEPS];
    Tensor tensors[MAX_TENSORS];
} Program;

/* What a primitive does to its result, as bits. */
enum {
    THEN_ADD = 1 /* to what the destination holds */,
    THEN_RELU = 2 /* with the slope `leak` below 0 */
};

Program *program_new(void); /* NULL if memory is short */
void program_free(Program *program);

dnnl_memory_t program_tensor(Program *program, const dnnl_memory_desc_t *form, Home home,
                             size_t offset);

/* Chooses the code for an operation, whose descriptor's `init` returned `status`. The result goes
 * to program_add, and may be asked for its preferred forms before that. */
dnnl_primitive_desc_t program_choose(Program *program, dnnl_status_t status,
                                     const_dnnl_op_desc_t operation, uint32_t then,
                                     const_dnnl_primitive_desc_t forward);

/* A tensor of the program's own, in the form that a choice wants for an argument. */
dnnl_memory_t program_tensor_for(Program *program, const_dnnl_primitive_desc_t choice,
                                 int32_t argument);

/* Takes the choice over. Unused arguments are 0. */
void program_add(Program *program, Stage stage, dnnl_primitive_desc_t choice,
                 const dnnl_exec_arg_t arguments[MAX_ARGUMENTS]);

/* Adds a step that copies between two forms or types of number. */
void program_copy(Program *program, Stage stage, dnnl_memory_t from, dnnl_memory_t to,
                  uint32_t then);

/* Ends the building, and returns whether all of it succeeded. */
bool program_finish(Program *program);

void program_bind(const Program *program, Home home, const float *numbers);
bool program_run(const Program *program, Stage stage);

#endif
