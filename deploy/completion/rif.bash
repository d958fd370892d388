# Bash completion for rif and rifd. It reads their --help, so it is never out of date.
_rif() {
  local word=${COMP_WORDS[COMP_CWORD]} command=("$1") choices=
  if [[ $1 != *rifd ]] && ((COMP_CWORD > 1)); then command+=("${COMP_WORDS[1]}"); fi
  if [[ $word == -* ]]; then
    choices=$("${command[@]}" --help 2>/dev/null | grep -E '^ +-' | grep -oE -- '--[a-z][a-z0-9-]+')
  elif [[ $1 != *rifd ]] && ((COMP_CWORD == 1)); then
    choices=$("$1" --help | sed -nE 's/^  ([a-z0-9]+)  +[A-Z].*/\1/p')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word" | sort -u)
}
complete -o default -F _rif rif rifd
