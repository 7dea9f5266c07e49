# Turns the preprocessed header into the tables that header.h declares.

function trim(text) {
    gsub(/^ +| +$/, "", text)
    return text
}

function argument(declaration, position,    slot) {
    slot = "a[" position "]"
    if (declaration ~ /\*/) return slot ".pointer"
    if (declaration ~ /^double /) return slot ".number"
    if (declaration ~ /^spherewarp_progress /) return slot ".progress"
    return slot ".integer"
}

BEGIN {
    RS = ";"
    print "#include \"support/header.h\""
}

{ gsub(/[ \t\n]+/, " ") }

/enum *[{] *SPHEREWARP_/ {
    for (rest = $0; match(rest, /SPHEREWARP_[A-Z0-9_]+/); rest = substr(rest, RSTART + RLENGTH)) {
        name = substr(rest, RSTART, RLENGTH)
        constants = constants "    {\"" name "\", " name "},\n"
    }
}

!/typedef/ && match($0, /spherewarp_[a-z0-9_]+ ?\(/) {
    name = trim(substr($0, RSTART + 11, RLENGTH - 12))
    if (trim(substr($0, 1, RSTART - 1)) != "spherewarp_status") {
        others = others "\"" name "\", "
        next
    }
    list = substr($0, RSTART + RLENGTH)
    sub(/\) *$/, "", list)
    count = split(list, parameters, ",")
    arguments = declarations = ""
    for (i = 1; i <= count; i++) {
        arguments = arguments (i > 1 ? ", " : "") argument(trim(parameters[i]), i - 1)
        declarations = declarations "\"" trim(parameters[i]) "\", "
    }
    print "static spherewarp_status call_" name "(const union argument *a) {"
    print "    return spherewarp_" name "(" arguments ");\n}"
    entries = entries "    {\"" name "\", call_" name ", " count ", {" declarations "}},\n"
}

END {
    print "const struct entry_point entry_points[] = {\n" entries "    {0}};"
    print "const char *const functions_without_status[] = {" others "0};"
    print "const struct constant constants[] = {\n" constants "    {0}};"
}
