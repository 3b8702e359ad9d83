# shellcheck shell=bash
# Completion for tmgo. The program knows its own commands and options, and fails where a file name is wanted.
_tmgo() {
    local candidates
    COMPREPLY=()
    if ! candidates=$("${1/#\~/$HOME}" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null); then
        compopt -o default 2>/dev/null
    elif [[ -n $candidates ]]; then
        mapfile -t COMPREPLY <<<"$candidates"
    fi
}
complete -F _tmgo tmgo
