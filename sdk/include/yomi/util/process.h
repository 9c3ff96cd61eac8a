/* Another program that talks in lines on its standard input and output, such as an outside
 * engine. Links with the SDK library. One thread at a time.
 *
 * The program runs without a shell, in a process group of its own. The whole group ends with
 * yomi_process_stop, and also when this process dies in any way. Errors start with the program's
 * name; once it has died, they give its exit status and the last line of its standard error. */
#ifndef YOMI_UTIL_PROCESS_H
#define YOMI_UTIL_PROCESS_H

#include <yomi/base.h>

YOMI_BEGIN_DECLS

#define YOMI_PROCESS_MAX_LINE 65536 /* bytes; a longer line from the program is an error */

typedef struct YomiProcess YomiProcess;

/* Prepares a program without starting it. `command` is split at white space; 'single quotes',
 * "double quotes" and a backslash keep it in a word. A name without a slash is looked up in PATH.
 * The program runs in `folder`, and a relative path starts there. With `log`, every line in
 * either direction is copied to standard error. */
YomiProcess *yomi_process_new(const char *command, const char *folder, bool log, YomiError *error);

/* Stops the program at once and frees everything. Accepts NULL. */
void yomi_process_destroy(YomiProcess *process);

/* The command's first word. */
const char *yomi_process_name(const YomiProcess *process);

bool yomi_process_is_started(const YomiProcess *process);

/* Starts the program, also again after a stop. */
bool yomi_process_start(YomiProcess *process, YomiError *error);

/* Sends `farewell` and gives the program a second to exit; with NULL, kills it at once. Harmless
 * if it is not started. */
void yomi_process_stop(YomiProcess *process, const char *farewell);

/* Sends a line, to which it adds the line end. Fails if the program has not taken it by
 * `deadline`, a time of yomi_now. */
bool yomi_process_send(YomiProcess *process, const char *line, double deadline, YomiError *error);

/* Takes the next line, waiting until `deadline` at most; then *line is NULL. The line is valid
 * until the next call, and is printable UTF-8: tabs become spaces and other strange bytes '?'. */
bool yomi_process_read(YomiProcess *process, double deadline, const char **line, YomiError *error);

YOMI_END_DECLS
#endif
