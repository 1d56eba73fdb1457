# Counts the words of a file, with arrays, substitutions and subshells.
set -euf
declare -A counts
for word in $(<"$1"); do
    word=${word//[^a-z]/}
    counts[_$word]=$((${counts[_$word]:-0} + 1))
done
for word in "${!counts[@]}"; do
    ((counts[$word] < 12)) || echo "$(printf '%4d' "${counts[$word]}") ${word^^}"
done
