/* Runs programs for tests, and reads their JSON. */
#include "keep.h"
#include "support.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static void redirect(const char *name, int flags, int descriptor) {
    dup2(open(name, flags | O_CLOEXEC, 0666), descriptor);
}

pid_t test_start(const char *const *arguments, const char *input) {
    const char *input_path = test_write(".in", input ? input : "");
    const char *out_path = test_write(".out", "");
    const char *err_path = test_write(".err", "");
    const char *home = test_scratch_path("home");
    const char *folder = test_scratch_path("");
    const pid_t child = fork();
    cr_assert(child >= 0, "cannot fork");
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        sigset_t none;
        sigemptyset(&none);
        sigprocmask(SIG_SETMASK, &none, NULL);
        redirect(input_path, O_RDONLY, STDIN_FILENO);
        redirect(out_path, O_WRONLY, STDOUT_FILENO);
        redirect(err_path, O_WRONLY, STDERR_FILENO);
        setenv("HOME", home, 1);
        unsetenv("XDG_DATA_HOME");
        if (chdir(folder) == 0) {
            execvp(arguments[0], (char *const *)arguments);
        }
        _exit(127);
    }
    return child;
}

TestRun test_wait(pid_t child) {
    int status = 0;
    cr_assert(waitpid(child, &status, 0) == child, "cannot wait for the program");
    return (TestRun){.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                     .out = test_read(test_scratch_path(".out")).data,
                     .err = test_read(test_scratch_path(".err")).data};
}

TestRun test_run(const char *const *arguments, const char *input) {
    return test_wait(test_start(arguments, input));
}

static void delete_json(void *document) {
    cJSON_Delete(document);
}

const cJSON *test_json(TestRun run) {
    cr_assert(run.status == 0, "exit status %d: %.2000s", run.status, run.err);
    cJSON *document = cJSON_ParseWithOpts(run.out, NULL, true);
    cr_assert_not_null(document, "not one JSON document:\n%.2000s", run.out);
    test_keep(document, delete_json);
    return document;
}

const cJSON *test_member(const cJSON *object, const char *key) {
    const cJSON *member = cJSON_GetObjectItemCaseSensitive(object, key);
    cr_assert_not_null(member, "the JSON has no '%s'", key);
    return member;
}

double test_number(const cJSON *object, const char *key) {
    const cJSON *member = test_member(object, key);
    cr_assert(cJSON_IsNumber(member), "'%s' is not a number", key);
    return cJSON_GetNumberValue(member);
}

const char *test_text(const cJSON *object, const char *key) {
    const cJSON *member = test_member(object, key);
    cr_assert(cJSON_IsString(member), "'%s' is not a string", key);
    return cJSON_GetStringValue(member);
}
