# Replaces each Fortran include line with its file, so that users get a single source file.
# A file is looked for beside this script's input, and then in the directory `generated`.

$1 == "include" {
  split($0, quoted, "'")
  directory = FILENAME
  sub(/[^\/]*$/, "", directory)
  if (!copy(directory quoted[2]) && !copy(generated "/" quoted[2])) {
    print "inline.awk: cannot read " quoted[2] > "/dev/stderr"
    exit 1
  }
  next
}

{ print }

function copy(path, line, state) {
  while ((state = (getline line < path)) > 0) print line
  close(path)
  return state == 0
}
