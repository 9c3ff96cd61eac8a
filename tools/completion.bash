# shellcheck shell=bash
# Bash completion for yomi. It reads commands and options from `--help`, so it cannot go stale.

# Prints the words that an operand or an option's value may be, given its placeholder.
_yomi_values() {
    case $2 in
    GAME) "$1" plugin list 2>/dev/null | awk '$2 == "game" { print $1 }' ;;
    PLUGIN) "$1" plugin list 2>/dev/null | awk '{ print $1 }' ;;
    INSTALLED) "$1" plugin list 2>/dev/null | awk '$NF == "[package]" { print $1 }' ;;
    *\|*) tr "|" "\n" <<<"$2" ;;
    esac
}

_yomi() {
    local yomi=${1/#\~/$HOME} word=$2 previous=$3 at=1 help words placeholder candidate
    help=$("$yomi" --help 2>/dev/null) || return
    while [[ $help == *$'\ncommands:'* ]] && ((at < COMP_CWORD)); do
        help=$("$yomi" "${COMP_WORDS[@]:1:at}" --help 2>/dev/null) || return
        ((at += 1))
    done

    if [[ $help == *$'\ncommands:'* ]]; then
        words=$(sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p' <<<"$help")
    elif [[ $word == -* ]]; then
        words=$(sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p' <<<"$help")
    elif [[ $previous =~ ^--[a-z-]+$ && $help =~ \ $previous\ ([A-Z][^ ]*) ]]; then
        words=$(_yomi_values "$yomi" "${BASH_REMATCH[1]}")
    elif ((at == COMP_CWORD)); then
        # The first operand follows "usage:", "yomi" and the command's words.
        placeholder=$(awk -v field=$((at + 2)) 'NR == 1 { print $field }' <<<"$help")
        words=$(_yomi_values "$yomi" "$placeholder")
    fi
    COMPREPLY=()
    # Not compgen -W, which would expand what a file name put into the words.
    while read -r candidate; do
        [[ -z $candidate || $candidate != "$word"* ]] || COMPREPLY+=("$candidate")
    done <<<"${words-}"
}

# Whatever has no words of its own is a file.
complete -o default -F _yomi yomi
