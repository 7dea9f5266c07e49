#!/bin/sh
# Checks the two ways in which a Fortran host is meant to die.
#
#   fatal.sh MISUSE_PROGRAM
set -u

# dies BEHAVIOUR ARGUMENT WORDS
dies() {
    if output=$({ "$program" "$2" || false; } 2>&1) || ! echo "$output" | grep -q "$3"; then
        echo "$output"
        echo "FAILED: $1"
        exit 1
    fi
    echo "ok: $1"
}

program=$1
dies 'a failure with no status stops the program and says why' unchecked '^spherewarp: .*row 1'
# Many other processors cannot trap.
if [ "$(uname -m)" = x86_64 ]; then
    dies "the host's own traps still fire after a call" divide SIGFPE
fi
