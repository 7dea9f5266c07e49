# Translates spherewarp.h into two Fortran modules, so that neither can drift from it: one with its
# whole-number constants, and one with an interface c_name for each function spherewarp_name.

BEGIN {
  fortran["double"] = "real(c_double)"
  fortran["size_t"] = "integer(c_size_t)"
  fortran["uint64_t"] = "integer(c_int64_t)"
  fortran["int32_t"] = fortran["uint32_t"] = fortran["spherewarp_status"] = "integer(c_int32_t)"
  fortran["spherewarp_progress"] = "type(c_funptr)"
}

/^#define SPHEREWARP_[A-Z0-9_]+ [0-9]+$/ { constant($2, $3) }
/^  SPHEREWARP_[A-Z0-9_]+ = [0-9]+,$/ { constant($1, substr($3, 1, length($3) - 1)) }

/^[a-z].*[ *]spherewarp_[a-z0-9_]+\(/ {
  prototype = $0
  while (prototype !~ /;$/ && (getline) > 0) prototype = prototype $0
  interface(prototype)
}

END {
  printf "module spherewarp_constants\n  implicit none\n%send module\n\n", constants
  printf "module spherewarp_c_api\n  use, intrinsic :: iso_c_binding\n  implicit none\n"
  printf "  interface\n%s  end interface\nend module\n", interfaces
}

function constant(name, value) {
  if (value + 0 <= 2147483647) constants = constants "  integer, parameter :: " name " = " value "\n"
}

function name_of(declaration) {
  sub(/.*[ *]/, "", declaration)
  return declaration
}

function type_of(declaration, words) {
  if (declaration ~ /\*/) return "type(c_ptr)"
  split(declaration, words, " ")
  if (words[1] in fortran) return fortran[words[1]]
  print "from_header.awk: no Fortran type for " declaration > "/dev/stderr"
  exit 1
}

# Strings and new handles are passed in Fortran's own way, and every other pointer as an address.
function dummy(declaration, name) {
  name = name_of(declaration)
  if (declaration ~ /const char \*/) return "character(kind=c_char), intent(in) :: " name "(*)"
  if (declaration ~ /\*\*/) return "type(c_ptr), intent(inout) :: " name
  return type_of(declaration) ", value :: " name
}

function interface(prototype, parts, arguments, count, i, name, head, names, body) {
  split(prototype, parts, /[()]/)
  name = name_of(parts[1])
  count = parts[2] == "void" ? 0 : split(parts[2], arguments, ",")
  for (i = 1; i <= count; i++) {
    names = names (i == 1 ? "" : i % 5 == 1 ? ", &\n        " : ", ") name_of(arguments[i])
    body = body "      " dummy(arguments[i]) "\n"
  }
  head = parts[1] ~ /^void / ? "subroutine" : type_of(parts[1]) " function"
  # The calls that return a string change nothing, and being pure lets them size a result.
  if (parts[1] ~ /^const char/) head = "pure " head
  interfaces = interfaces "    " head " c_" substr(name, length("spherewarp_") + 1) "(" names ") &\n" \
    "        bind(c, name='" name "')\n      import\n" body "    end " name_of(" " head) "\n"
}
