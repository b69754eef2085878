# Sums up report records for scripts/bench-corpus.
def share($all): if $all == 0 then "-" else "\((1000 * . / $all | floor) / 10)%" end;
def column($width): tostring | (" " * ($width - length) // "") + .;
def proved: map(select(.verdict == "proved")) | length;

(map(.unchanged // 0) | add) as $unchanged
| map(select(.verdict)) | length as $pairs
| group_by([.file, .function]) as $functions
| "changed pairs: \($pairs); unchanged: \($unchanged)",
  (group_by(.verdict) | sort_by(-length)[]
    | "\(length | column(7))\(length | share($pairs) | column(8))  \(.[0].verdict)"),
  "functions proved: \($functions | map(select(proved == length)) | length | share($functions | length)) of \($functions | length)",
  "proved with no solver call: \(proved as $proved | map(select(.solver_calls == 0)) | proved | share($proved))",
  "commonest reasons:",
  (map(select(.verdict != "proved")
       | "\(.verdict): \(.reason | sub(" at line [0-9]+$"; ""))\(if .open then " (\(.open | join(", ")))" else "" end)")
    | group_by(.) | sort_by(-length)[:15][] | "\(length | column(7))  \(.[0])"),
  "by pass:\n  pairs  proved seconds",
  (group_by(.pass) | sort_by(-length)[] | length as $count
    | "\($count | column(7))\(proved | share($count) | column(8))\(map(.ms) | add / 100 | floor / 10 | column(8))  \(.[0].pass)"),
  "findings:",
  (.[] | select(.counterexample)
    | "  \(.file | sub(".*/"; "")): \(.function), \(.pass) \(.instance): \(.verdict): \(.reason)")
