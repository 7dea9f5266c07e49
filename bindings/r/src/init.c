/* Registers the routines, which R then knows as C_<name>. */

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include "routines.h"

/* The cast goes through the one function type that compilers let stand for any other. */
#define REGISTER(name, count) {#name, (DL_FUNC)(void (*)(void))r_##name, count},

attribute_visible void R_init_spherewarp(DllInfo *dll) {
    static const R_CallMethodDef routines[] = {ROUTINES(REGISTER){NULL, NULL, 0}};
    R_registerRoutines(dll, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(dll, FALSE);
    R_forceSymbols(dll, TRUE);
}
