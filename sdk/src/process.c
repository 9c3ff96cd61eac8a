/* Starts another program, exchanges lines with it, and makes sure that it ends. */
#include <yomi/util/process.h>

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#include <yomi/util/instance.h>
#include <yomi/util/limits.h>
#include <yomi/util/text.h>

/* The pipes, by the number that each has in the program. */
enum { INPUT, OUTPUT, ERRORS, LIFELINE, PIPES };
enum { READ_END, WRITE_END };

struct YomiProcess {
    char *text;   /* of the words */
    char **words; /* ends with NULL */
    char *folder;
    bool log;

    pid_t id; /* 0 unless started */
    int pipes[PIPES][2];
    char complaint[200]; /* the last line of its standard error */
    size_t complaint_length;
    bool complaint_ended;
    size_t taken, filled; /* the unread part of the buffer */
    char buffer[YOMI_PROCESS_MAX_LINE + 1];
};

/* Unquotes the word at *from, and moves *from and *to past it. */
static bool copy_word(const char **from, char **to) {
    const char *in = *from;
    char *out = *to;
    char quote = 0;
    for (; *in && (quote || !isspace((unsigned char)*in)); in++) {
        if (*in == '\\' && quote != '\'' && in[1]) {
            *out++ = *++in;
        } else if (quote ? *in == quote : *in == '\'' || *in == '"') {
            quote = (char)(quote ? 0 : *in);
        } else {
            *out++ = *in;
        }
    }
    *out++ = '\0';
    *from = in;
    *to = out;
    return !quote;
}

static bool split_words(YomiProcess *process, const char *command, YomiError *error) {
    char *out = process->text;
    size_t count = 0;
    while (*command) {
        if (isspace((unsigned char)*command)) {
            command++;
            continue;
        }
        process->words[count++] = out;
        if (!copy_word(&command, &out)) {
            return yomi_fail(error, "the command has a quote that is never closed");
        }
    }
    return (count > 0 && process->words[0][0]) || yomi_fail(error, "the command is empty");
}

YomiProcess *yomi_process_new(const char *command, const char *folder, bool log, YomiError *error) {
    YomiProcess *process = YOMI_NEW(YomiProcess, 1);
    if (!process) {
        yomi_fail_memory(error);
        return NULL;
    }
    process->text = YOMI_NEW(char, strlen(command) + 1);
    process->words = YOMI_NEW(char *, strlen(command) / 2 + 2);
    process->folder = strdup(folder[0] ? folder : ".");
    process->log = log;
    if (!process->text || !process->words || !process->folder) {
        yomi_fail_memory(error);
    } else if (split_words(process, command, error)) {
        return process;
    }
    yomi_process_destroy(process);
    return NULL;
}

void yomi_process_destroy(YomiProcess *process) {
    if (process) {
        yomi_process_stop(process, NULL);
        free(process->text);
        free(process->words);
        free(process->folder);
        free(process);
    }
}

const char *yomi_process_name(const YomiProcess *process) {
    return process->words[0];
}

bool yomi_process_is_started(const YomiProcess *process) {
    return process->id != 0;
}

static void close_end(int *end) {
    if (*end >= 0) {
        close(*end);
    }
    *end = -1;
}

static void close_pipes(YomiProcess *process) {
    for (int i = 0; i < PIPES; i++) {
        close_end(&process->pipes[i][READ_END]);
        close_end(&process->pipes[i][WRITE_END]);
    }
}

/* Returns 0 or an errno. */
static int spawn(YomiProcess *process) {
    memset(process->pipes, -1, sizeof process->pipes);
    for (int i = 0; i < PIPES; i++) {
        if (pipe2(process->pipes[i], O_CLOEXEC) != 0) {
            return errno;
        }
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < PIPES; i++) {
        const int end = i == OUTPUT || i == ERRORS ? WRITE_END : READ_END;
        posix_spawn_file_actions_adddup2(&actions, process->pipes[i][end], i);
    }
    posix_spawn_file_actions_addchdir_np(&actions, process->folder);

    /* Its own group lets one signal reach its children too, and keeps Ctrl-C for us to handle. */
    posix_spawnattr_t attributes;
    sigset_t signals;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);

    const int failure = posix_spawnp(&process->id, process->words[0], &actions, &attributes,
                                     process->words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* Nothing is ever written to the lifeline. When our end closes, as it does even if we are killed,
 * the kernel signals the program's group. Unlike a parent-death signal, this reaches grandchildren
 * and outlasts the thread that started the program. */
static void arm_lifeline(YomiProcess *process) {
    int *end = &process->pipes[LIFELINE][READ_END];
    fcntl(*end, F_SETOWN, -process->id);
#ifdef F_SETSIG
    fcntl(*end, F_SETSIG, SIGKILL);
#endif
    fcntl(*end, F_SETFL, O_ASYNC);
    close_end(end);
}

bool yomi_process_start(YomiProcess *process, YomiError *error) {
    yomi_process_stop(process, NULL);
    const int failure = spawn(process);
    if (failure != 0) {
        process->id = 0;
        close_pipes(process);
        return yomi_fail_system(error, "%s cannot be started in %s: %s", process->words[0],
                                process->folder, strerror(failure));
    }
    arm_lifeline(process);
    /* The input's read end stays open here, so that writing to a dead program raises no SIGPIPE. */
    close_end(&process->pipes[OUTPUT][WRITE_END]);
    close_end(&process->pipes[ERRORS][WRITE_END]);
    fcntl(process->pipes[INPUT][WRITE_END], F_SETFL, O_NONBLOCK);
    process->taken = process->filled = process->complaint_length = 0;
    return true;
}

static void make_printable(char *text, size_t length) {
    const bool is_utf8 = yomi_text_is_utf8(text, length);
    for (size_t i = 0; i < length; i++) {
        const unsigned char byte = (unsigned char)text[i];
        if (byte < ' ' || byte == 127 || (byte > 127 && !is_utf8)) {
            text[i] = byte == '\t' || byte == '\r' ? ' ' : '?';
        }
    }
    text[length] = '\0';
}

/* Standard error must be drained, or a talkative program would block. */
static void read_errors(YomiProcess *process) {
    char bytes[4096];
    const ssize_t count = read(process->pipes[ERRORS][READ_END], bytes, sizeof bytes);
    if (count == 0) {
        close_end(&process->pipes[ERRORS][READ_END]);
    }
    if (count > 0 && process->log) {
        fwrite(bytes, 1, (size_t)count, stderr);
    }
    for (ssize_t i = 0; i < count; i++) {
        const bool ends = bytes[i] == '\n' || bytes[i] == '\r';
        if (!ends && process->complaint_ended) {
            process->complaint_length = 0;
        }
        if (!ends && process->complaint_length < sizeof process->complaint - 1) {
            process->complaint[process->complaint_length++] = bytes[i];
        }
        process->complaint_ended = ends;
    }
}

/* Waits for an event on a pipe's end (-1 for none), but never long. */
static bool wait_briefly(YomiProcess *process, int end, short event, double deadline) {
    struct pollfd ends[] = {{end, event}, {process->pipes[ERRORS][READ_END], POLLIN}};
    const double milliseconds = fmin(fmax((deadline - yomi_now()) * 1000, 0), 50);
    if (poll(ends, YOMI_COUNT(ends), (int)ceil(milliseconds)) <= 0) {
        return false;
    }
    if (ends[1].revents) {
        read_errors(process);
    }
    return ends[0].revents != 0;
}

/* Leaves it unreaped, so that its id cannot go to another process before we signal the group. */
static bool has_exited(const YomiProcess *process, siginfo_t *end) {
    memset(end, 0, sizeof *end);
    return waitid(P_PID, (id_t)process->id, end, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           end->si_pid != 0;
}

static bool await_exit(YomiProcess *process, siginfo_t *end) {
    const double deadline = yomi_now() + 1;
    while (!has_exited(process, end)) {
        if (yomi_now() >= deadline) {
            return false;
        }
        wait_briefly(process, -1, 0, yomi_now() + 0.001);
    }
    return true;
}

static bool fail_as_gone(YomiProcess *process, YomiError *error) {
    siginfo_t end;
    char how[100] = "closed its output";
    if (await_exit(process, &end) && end.si_code == CLD_EXITED) {
        snprintf(how, sizeof how, "exited with status %d", end.si_status);
    } else if (end.si_pid != 0) {
        snprintf(how, sizeof how, "died of signal %d (%s)", end.si_status,
                 strsignal(end.si_status));
    }
    for (int pages = 0; pages < 16; pages++) { /* what a pipe can hold */
        wait_briefly(process, -1, 0, 0);
    }
    make_printable(process->complaint, process->complaint_length);
    return yomi_fail_system(error, "%s %s%s%s", process->words[0], how,
                            process->complaint_length > 0 ? ": " : "", process->complaint);
}

static bool send_bytes(YomiProcess *process, const char *bytes, size_t length, double deadline,
                       YomiError *error) {
    const int input = process->pipes[INPUT][WRITE_END];
    while (length > 0) {
        const ssize_t count = write(input, bytes, length);
        siginfo_t end;
        if (count > 0) {
            bytes += count;
            length -= (size_t)count;
        } else if (has_exited(process, &end)) {
            return fail_as_gone(process, error);
        } else if (yomi_now() >= deadline) {
            return yomi_fail_system(error, "%s has stopped reading its input", process->words[0]);
        } else {
            wait_briefly(process, input, POLLOUT, deadline);
        }
    }
    return true;
}

bool yomi_process_send(YomiProcess *process, const char *line, double deadline, YomiError *error) {
    if (process->log) {
        fprintf(stderr, "%s < %s\n", process->words[0], line);
    }
    return send_bytes(process, line, strlen(line), deadline, error) &&
           send_bytes(process, "\n", 1, deadline, error);
}

static const char *take_line(YomiProcess *process) {
    char *line = process->buffer + process->taken;
    const char *end = memchr(line, '\n', process->filled - process->taken);
    if (!end) {
        return NULL;
    }
    size_t length = (size_t)(end - line);
    process->taken += length + 1;
    while (length > 0 && isspace((unsigned char)line[length - 1])) {
        length--;
    }
    make_printable(line, length);
    if (process->log) {
        fprintf(stderr, "%s > %s\n", process->words[0], line);
    }
    return line;
}

static bool read_output(YomiProcess *process, YomiError *error) {
    process->filled -= process->taken;
    memmove(process->buffer, process->buffer + process->taken, process->filled);
    process->taken = 0;
    if (process->filled == sizeof process->buffer) {
        return yomi_fail_system(error, "%s sent a line of more than %d bytes", process->words[0],
                                YOMI_PROCESS_MAX_LINE);
    }
    const ssize_t count = read(process->pipes[OUTPUT][READ_END], process->buffer + process->filled,
                               sizeof process->buffer - process->filled);
    if (count > 0) {
        process->filled += (size_t)count;
    }
    return count > 0 || (count < 0 && errno == EINTR) || fail_as_gone(process, error);
}

bool yomi_process_read(YomiProcess *process, double deadline, const char **line, YomiError *error) {
    bool has_looked = false;
    while (!(*line = take_line(process)) && !(has_looked && yomi_now() >= deadline)) {
        /* A child of the program may keep the pipe open after the program's own end. */
        siginfo_t end;
        const bool was_dead = has_exited(process, &end);
        if (wait_briefly(process, process->pipes[OUTPUT][READ_END], POLLIN, deadline)) {
            if (!read_output(process, error)) {
                return false;
            }
        } else if (was_dead) {
            return fail_as_gone(process, error);
        }
        has_looked = true;
    }
    return true;
}

void yomi_process_stop(YomiProcess *process, const char *farewell) {
    if (!process->id) {
        return;
    }
    YomiError ignored;
    siginfo_t end;
    if (farewell && yomi_process_send(process, farewell, 0, &ignored)) {
        await_exit(process, &end);
    }
    kill(-process->id, SIGKILL);
    kill(process->id, SIGKILL); /* in case it has left its group */
    close_pipes(process);
    while (waitpid(process->id, NULL, 0) < 0 && errno == EINTR) {
    }
    process->id = 0;
}
