# Replaces each Fortran include line with its file, so that users get a single source file.
#
# Fortran 2008 has no arguments of any rank. So a line that ends in `! ranks 0 1 2` includes its
# file once for each, with # as the rank and .. as that many colons.

BEGIN {
  directory = ARGV[1]
  sub(/[^\/]*$/, "", directory)
  copy(ARGV[1], "")
}

function copy(path, rank, line, state) {
  while ((state = (getline line < path)) > 0)
    if (line ~ /^ *include '/) follow(line)
    else print (rank == "" ? line : of_rank(line, rank + 0))
  close(path)
  if (state == 0) return
  print "inline.awk: cannot read " path > "/dev/stderr"
  exit 1
}

function follow(line, quoted, words, count, i) {
  split(line, quoted, "'")
  count = split(quoted[3], words, " ")
  if (words[2] != "ranks") copy(directory quoted[2], "")
  else for (i = 3; i <= count; i++) copy(directory quoted[2], words[i])
}

function of_rank(line, rank) {
  gsub(/#/, rank, line)
  if (rank == 0) gsub(/\(\.\.\)|, \.\.|\.\., /, "", line)
  else gsub(/\.\./, substr(":, :, :, :, :, :, :", 1, 3 * rank - 2), line)
  return line
}
