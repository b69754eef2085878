# Sums up the lines of checker/conform/main.c, and fails on each that is wrong. `kind` says what a
# file holds: the rows of the lowering, untested.txt, explained.txt, or results. At least `least`
# programs must run to their end from both snapshots.
BEGIN { FS = "\t" }

function complain(text) {
  print "FAIL: " text
  failed = 1
}

# An explanation holds only for the disagreement that it quotes.
function is_explained(subject, detail) {
  return subject in explained && index(detail, explained[subject]) == 1
}

/^#/ || /^$/ { next }
kind == "rows" { rows[$1]; next }
kind == "untested" {
  count = split(substr($0, 1, index($0, " :: ")), names, " ")
  for (i = 1; i <= count; i++) untested[names[i]]
  next
}
kind == "explained" { split($0, parts, " +:: +"); explained[parts[1]] = parts[2]; next }
{
  if (!($1 in subjects)) total++
  subjects[$1]
  work += $4
  if ($3 == "agrees" && $4 > 0) agreeing[$1]++
  if ($5 == "reached") reached[$1]
  if ($3 != "agrees" && is_explained($1, $5)) excused[$1]
  else if ($3 == "disagrees" || ($3 != "agrees" && kind == "operations")) complain($1 " (" $2 "): " $5)
  if ($3 == "unfinished" && !($1 in unfinished)) {
    unfinished[$1]
    cause = $5
    sub(/(, in | at line |\().*/, "", cause)
    causes[cause]++
  }
}

function is_tested(row,    other) {
  if (row in tested) return 1
  for (other in tested) if (row ~ /^__/ && index(other, row) == 1) return 1
  return 0
}

function judge_rows(    subject, row, count, listed) {
  for (subject in subjects) {
    row = subject
    sub(/[:\/].*/, "", row)
    if (subject in reached) tested[row]
    else if (agreeing[subject] == 2 || !(subject in agreeing || subject in excused))
      complain(subject ": no case went through its row")
  }
  for (row in rows) {
    count++
    listed += row in untested
    if (is_tested(row) == (row in untested))
      complain(row (row in untested ? " is tested, and yet in untested.txt" : " has no test that reaches it"))
  }
  if (count) print "rows: " count ", of which " listed " are listed as untested"
}

END {
  for (subject in subjects) {
    ended += agreeing[subject] == 2
    if (subject in explained && agreeing[subject] == 2) complain(subject " no longer needs its explanation")
  }
  if (kind == "operations") judge_rows()
  if (!total || ended < least) complain("only " ended + 0 " of " total + 0 " ran to their end")
  for (subject in excused) explanations++
  for (subject in unfinished) open += !(subject in excused)
  printf "%s: %d in all, %d agree from both snapshots, %d explained, %d unfinished; %d %s\n", kind, total, ended,
    explanations, open, work, kind == "operations" ? "cases" : "steps"
  fflush()
  for (cause in causes) printf "%6d %s\n", causes[cause], cause | "sort -rn"
  close("sort -rn")
  exit failed
}
