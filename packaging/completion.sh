# shellcheck shell=bash
# Bash completion for fftsmith. The words come from the command's own help.

_fftsmith() {
    local command=$1 current=$2 words
    if ((COMP_CWORD == 1)); then
        words="--help --version $("$command" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p')"
    elif [[ $current == -* ]]; then
        words=$("$command" "${COMP_WORDS[1]}" --help 2>/dev/null |
            sed -n '/^Options:/,/^$/s/^ *\(-., \)\{0,1\}\(--[a-z][a-z-]*\).*/\2/p')
    elif [[ $3 == --isa ]]; then
        words='dispatch scalar sse2 avx2 avx512 neon native'
    fi
    mapfile -t COMPREPLY < <(compgen -W "${words-}" -- "$current")
}

complete -o default -F _fftsmith fftsmith
