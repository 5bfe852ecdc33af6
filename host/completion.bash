# Bash completion for seamline. It asks the program, so it knows your graphs and plugins too.

# Each takes the word so far, and adds to COMPREPLY.
_seamline_words() { mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$2" -- "$1"); }
_seamline_paths() {
  compopt -o filenames 2>/dev/null
  mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "${@:2}" -- "$1")
}

_seamline() {
  local program=("${COMP_WORDS[0]/#\~/$HOME}") current=${COMP_WORDS[COMP_CWORD]} operands=() flag="" word
  COMPREPLY=()
  # Bash splits --flag=value in three.
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    if [[ $word == = ]]; then
      flag=${flag:-=}
    elif [[ -n $flag ]]; then
      [[ $flag == --plugin-path ]] && program+=("$flag" "${word/#\~/$HOME}")
      flag=""
    elif [[ $word != -* ]]; then
      operands+=("${word/#\~/$HOME}")
    elif [[ ! $word =~ ^(-h|--help|-q|--quiet|--json|--dot|--version|--)$ ]]; then
      flag=$word
    fi
  done
  [[ $current == = ]] && current=""
  local command=${operands[0]-} graph=${operands[1]-} parameters=""
  if [[ $command =~ ^(run|batch|check)$ && -n $graph ]]; then
    parameters=$("${program[@]}" describe "$graph" 2>/dev/null | grep '^  --')
  fi

  if [[ -n $flag ]]; then
    local type=${parameters#*"  $flag ("}
    [[ $type == "$parameters" ]] && type=""
    type=${type%%[,)]*}
    case $flag:$type in
      -o: | --output: | --cache:) _seamline_paths "$current" -d ;;
      --plugin-path: | *:file) _seamline_paths "$current" -f ;;
      --kind:) _seamline_words "$current" "cut fit flatten unfold" ;;
      *:boolean) _seamline_words "$current" "true false" ;;
      *:node*)
        _seamline_words "$current" "$("${program[@]}" list --json 2>/dev/null | awk -F'"' -v type="$type" \
          '/^      "name"/ {name = $4} /^      "kind"/ && (type == "node" || index(type, $4)) {print name}')"
        ;;
      *\|*) _seamline_words "$current" "${type//|/}" ;;
    esac
  elif [[ $current == -* ]]; then
    _seamline_words "$current" "$({ "${program[@]}" ${command:+"$command"} --help 2>/dev/null; echo "$parameters"; } |
      sed -n 's/^  \(-.,\)\{0,1\}\(--[A-Za-z0-9_-]*\).*/\2/p')"
  elif [[ -z $command ]]; then
    _seamline_words "$current" "$("${program[@]}" --help 2>/dev/null | sed -n '/^Subcommands/,$s/^  \([a-z-]*\) .*/\1/p')"
  elif [[ $command =~ ^(run|batch|check|describe)$ && -z $graph ]]; then
    # shellcheck disable=SC2016
    local names='/^Node types/ {exit} /^  / {print $1}'
    [[ $command == describe ]] && names=${names#*\} }
    _seamline_words "$current" "$("${program[@]}" list 2>/dev/null | awk "$names")"
    _seamline_paths "$current" -o plusdirs -f -X '!*.xml'
  elif [[ $command =~ ^(run|batch|inspect|merge)$ ]]; then
    _seamline_paths "$current" -f
  fi
}

complete -F _seamline seamline
