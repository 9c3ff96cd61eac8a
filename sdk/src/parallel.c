/* Runs one function on several threads. */
#include <pthread.h>
#include <stdlib.h>
#include <yomi/util/parallel.h>

typedef struct Thread {
    pthread_t handle;
    YomiTask *task;
    uint32_t index;
    bool started;
} Thread;

static void *run_thread(void *argument) {
    const Thread *thread = argument;
    thread->task->run(thread->task, thread->index);
    return NULL;
}

void yomi_run_parallel(YomiTask *task, uint32_t threads) {
    Thread *others = threads > 1 ? calloc(threads, sizeof *others) : NULL;
    for (uint32_t i = 1; others && i < threads; i++) {
        others[i].task = task;
        others[i].index = i;
        others[i].started = pthread_create(&others[i].handle, NULL, run_thread, &others[i]) == 0;
    }
    task->run(task, 0);
    for (uint32_t i = 1; i < threads; i++) {
        if (others && others[i].started) {
            pthread_join(others[i].handle, NULL);
        } else {
            task->run(task, i);
        }
    }
    free(others);
}
