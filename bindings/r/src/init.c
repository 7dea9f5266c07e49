/* Registers the routines, which R then knows as C_<name>, and tidies up when R unloads them. */

#include <R_ext/Visibility.h>

#include "bridge.h"

static void unload(DllInfo *dll) {
    (void)dll;
    release_handles();
}

attribute_visible void R_init_spherewarp(DllInfo *dll) {
    /* Without dynamic symbols, R finds this hook only if it is registered. */
    static const R_CMethodDef hooks[] = {{"R_unload_spherewarp", AS_ROUTINE(unload), 1, NULL},
                                         {NULL, NULL, 0, NULL}};
    R_registerRoutines(dll, hooks, ROUTINES, NULL, NULL);
    R_useDynamicSymbols(dll, FALSE);
    R_forceSymbols(dll, TRUE);
}
