# Reads recipes.txt, and then the builtins that the plugin lists. Prints one line of C for each test.
BEGIN { FS = " +:: +" }

function expanded(list,    words, count, i, all) {
  count = split(list, words, " ")
  for (i = 1; i <= count; i++) all = all " " (words[i] in groups ? groups[words[i]] : words[i])
  return all
}

function lane_of(type) {
  if (type ~ /^[vwc][iuf][0-9]/) sub(/^./, "", type)
  return type
}

# What a letter of a signature stands for, given the types T and S.
function derived(letter, t, s,    shape, kind, bits) {
  if (letter == "" || letter == "T" || letter == "S") return letter == "" ? "none" : letter == "T" ? t : s
  if (letter !~ /^[A-Z]$/) return letter
  shape = substr(t, 1, length(t) - length(lane_of(t)))
  kind = substr(lane_of(t), 1, 1)
  bits = substr(lane_of(t), 2)
  if (letter == "E") return lane_of(t)
  if (letter == "C") return "c" t
  if (letter == "U" || letter == "I" || letter == "F") return shape tolower(letter) bits
  return shape kind (letter == "W" ? 2 * bits : bits / 2)
}

function emit(row, t, s, signature, body, guard,    sides, letters, count, types, i, line, title, attribute, name) {
  split(signature, sides, ">")
  count = split(sides[1], letters, " ")
  gsub(/ /, "", sides[2])
  for (i = 1; i <= 4; i++) types[i] = derived(i == 4 ? sides[2] : i <= count ? letters[i] : "", t, s)
  name = row
  sub(/^IFN_/, "", name)
  title = name (t == "-" ? "" : ":" t) (s == "" ? "" : ":" s)
  sub(/\*/, "", title)
  if (uses[title]++) title = title "/" uses[title]
  if (!sub(/\*$/, "", name) && t != "-") name = name ":" t
  sub(/\*$/, "", row)
  number++
  attribute = "used"
  if (match(body, /^\[[^]]*\] */)) {
    attribute = substr(body, 2, index(body, "]") - 2)
    body = substr(body, RLENGTH + 1)
  }
  if (body == "emit") body = "r = EMIT(&a" (count > 1 ? ", &b" : "") (count > 2 ? ", &c" : "") ")"
  if (gsub(/EMIT/, "emit_" row "_" number, body))
    body = "__attribute__((const)) " types[4] " emit_" row "_" number "(); " body
  sub(/^BUILT_IN_/, "", row)
  gsub(/@/, (row ~ /^__/ ? "" : "__builtin_") tolower(row), body)
  line = "TEST(" number ", \"" name "\", \"" title "\""
  for (i = 1; i <= 4; i++) line = line ", " types[i]
  for (i = 1; i <= 4; i++) line = line ", " lane_of(types[i])
  print line ", (" (guard == "" ? 1 : guard) "), " attribute ", " \
    (t == "-" ? "" : "typedef " t " T; typedef " lane_of(t) " E; ") body ")"
}

# A builtin is its row, its name, its result and its parameters.
function emit_builtin(line,    words, count, i, signature, call, guard, pattern) {
  count = split(line, words, " ")
  for (i = 4; i <= count; i++) {
    signature = signature " " words[i]
    call = call (i > 4 ? ", " : "") substr("abc", i - 3, 1)
  }
  if (count < 4) return
  call = words[2] "(" call ")"
  for (pattern in guards) if (words[1] ~ pattern) guard = guards[pattern]
  if (guard == "skip") return
  emit(words[1], "-", "", signature ">" words[3], "r = " (words[1] ~ /SIGNBIT|ISINF/ ? "!!" : "") call, guard)
  if (words[3] ~ /^f/) emit(words[1], "-", "", signature ">i32", "errno = 0; volatile " words[3] " kept = " call "; r = errno", guard)
}

FNR != NR { emit_builtin($0); next }
/^#/ || /^$/ { next }
$1 == "group" { groups[$2] = expanded($3); next }
$1 == "builtins" { guards[$2] = $3; next }
{
  row_count = split($1, rows, " ")
  split($2, axes, " x ")
  first_count = split(expanded(axes[1]), firsts, " ")
  second_count = split(expanded(axes[2]), seconds, " ")
  for (r = 1; r <= row_count; r++)
    for (f = 1; f <= first_count; f++)
      for (s = 1; s <= second_count || s == 1; s++)
        if (!second_count || firsts[f] != seconds[s])
          emit(rows[r], firsts[f], second_count ? seconds[s] : "", $3, $4, $5)
}
