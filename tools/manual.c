/* Writes the man page from the command table, so that it cannot go stale. */
#include "cli/command.h"

static const char HEAD[] =
    ".TH YOMI 1 \"\" \"yomi " YOMI_VERSION "\" \"User Commands\"\n"
    ".SH NAME\n"
    "yomi \\- combine any board game with any searcher and evaluator\n"
    ".SH SYNOPSIS\n"
    ".B yomi\n"
    ".I COMMAND\n"
    "[\\fIOPERANDS\\fR] [\\fIOPTIONS\\fR]\n"
    ".SH DESCRIPTION\n"
    "A \\fIMANIFEST\\fR is an INI file that names a game, evaluators and players, each of them a\n"
    "plugin. A \\fIGAME\\fR or a \\fIPLUGIN\\fR is a name on the search path, or the path of a\n"
    "shared object. A loaded plugin is native code with all the user's rights.\n"
    ".PP\n"
    "Results go to standard output; progress and warnings go to standard error.\n"
    "Every command takes \\fB\\-\\-help\\fR, and \\fByomi \\-\\-version\\fR shows the version.\n"
    ".SH COMMANDS\n";

static const char TAIL[] =
    ".SH EXIT STATUS\n"
    "0 when done, 1 when the work failed, 2 for wrong usage or a bad input file.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B YOMI_PLUGIN_PATH\n"
    "Folders, separated by colons, that are searched for plugins first.\n"
    ".TP\n.B XDG_DATA_HOME\n"
    "Holds \\fIyomi/plugins\\fR, the user's plugins. The default is \\fI~/.local/share\\fR.\n"
    ".TP\n.B YOMI_PORTABLE\n"
    "If 1, plugins use no vector instructions.\n"
    ".SH FILES\n"
    "\\fIPREFIX\\fR is the folder above the one that holds the command.\n"
    ".TP\n.I PREFIX/lib/yomi/plugins\nThe bundled plugins and their weights.\n"
    ".TP\n.I PREFIX/share/yomi/manifests\nManifests that are ready to run.\n"
    ".TP\n.I PREFIX/share/doc/yomi\nThe tutorial and the reference.\n";

/* Writes text so that roff takes none of it for a request. */
static void write_text(const char *text, FILE *out) {
    fputs("\\&", out);
    for (; *text; text++) {
        if (*text == '-' || *text == '\\') {
            fputc('\\', out);
        }
        fputc(*text == '\\' ? 'e' : *text, out);
    }
}

static void write_flag(const Flag *flag, FILE *out) {
    fputs(".TP\n", out);
    if (flag->letter) {
        fprintf(out, "\\fB\\-%c\\fR, ", flag->letter);
    }
    fputs("\\fB\\-\\-", out);
    write_text(flag->name, out);
    fputs("\\fR \\fI", out);
    write_text(flag->value ? flag->value : "", out);
    fputs("\\fR\n", out);
    write_text(flag->help, out);
    fputc('\n', out);
}

static void write_command(const Command *command, const char *title, FILE *out) {
    for (const Command *const *sub = command->subcommands; sub && *sub; sub++) {
        char longer[128];
        snprintf(longer, sizeof longer, "%s %s", title, (*sub)->name);
        write_command(*sub, longer, out);
    }
    if (command->subcommands) {
        return;
    }
    fprintf(out, ".SS \"%s ", title);
    write_text(command->operands, out);
    fputs("\"\n", out);
    write_text(command->summary, out);
    fputc('\n', out);
    for (const Flag *flag = command->flags; flag && flag->name; flag++) {
        write_flag(flag, out);
    }
}

int main(int count, char **words) {
    FILE *out = count == 2 ? fopen(words[1], "w") : NULL;
    if (!out) {
        fputs("usage: write-manual FILE\n", stderr);
        return 2;
    }
    fputs(HEAD, out);
    write_command(&yomi_command, yomi_command.name, out);
    fputs(TAIL, out);
    return fclose(out) != 0;
}
