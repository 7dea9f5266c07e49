/* External pointers that own native objects, and the saving of models and warps. */

#include "routines.h"

static const char *const TAGS[] = {"spherewarp_data", "spherewarp_options", "spherewarp_model",
                                   "spherewarp_warp"};

bool is_handle(SEXP handle, handle_kind kind) {
    return TYPEOF(handle) == EXTPTRSXP && R_ExternalPtrTag(handle) == Rf_install(TAGS[kind]);
}

static void release(SEXP handle) {
    void *pointer = R_ExternalPtrAddr(handle);
    R_ClearExternalPtr(handle);
    if (is_handle(handle, DATA)) spherewarp_data_free(pointer);
    if (is_handle(handle, OPTIONS)) spherewarp_options_free(pointer);
    if (is_handle(handle, MODEL)) spherewarp_model_free(pointer);
    if (is_handle(handle, WARP)) spherewarp_warp_free(pointer);
}

SEXP new_handle(handle_kind kind) {
    SEXP handle = PROTECT(R_MakeExternalPtr(NULL, Rf_install(TAGS[kind]), R_NilValue));
    R_RegisterCFinalizer(handle, release);
    UNPROTECT(1);
    return handle;
}

static size_t serialize(SEXP handle, uint8_t *buffer, size_t capacity) {
    const void *pointer = R_ExternalPtrAddr(handle);
    size_t size = 0;
    check(is_handle(handle, MODEL) ? spherewarp_model_serialize(pointer, buffer, capacity, &size)
                                   : spherewarp_warp_serialize(pointer, buffer, capacity, &size));
    return size;
}

SEXP adopt(SEXP handle, void *pointer) {
    R_SetExternalPtrAddr(handle, pointer);
    if (is_handle(handle, MODEL) || is_handle(handle, WARP)) {
        size_t size = serialize(handle, NULL, 0);
        SEXP bytes = Rf_allocVector(RAWSXP, (R_xlen_t)size);
        R_SetExternalPtrProtected(handle, bytes);
        serialize(handle, RAW(bytes), size);
    }
    return handle;
}

/* R saves an external pointer's tag and protected value, but not its address or its finalizer. */
static void revive(SEXP handle, handle_kind kind) {
    SEXP bytes = R_ExternalPtrProtected(handle);
    if (TYPEOF(bytes) != RAWSXP || (kind != MODEL && kind != WARP))
        reject("object", "one that can be restored from its saved bytes");
    R_RegisterCFinalizer(handle, release);
    spherewarp_model *model = NULL;
    spherewarp_warp *warp = NULL;
    size_t size = (size_t)XLENGTH(bytes);
    check(kind == MODEL ? spherewarp_model_deserialize(RAW(bytes), size, &model)
                        : spherewarp_warp_deserialize(RAW(bytes), size, &warp));
    R_SetExternalPtrAddr(handle, kind == MODEL ? (void *)model : (void *)warp);
}

void *as_pointer(SEXP handle, handle_kind kind) {
    if (!is_handle(handle, kind)) reject("object", "as spherewarp made it, with its handle intact");
    if (R_ExternalPtrAddr(handle) == NULL) revive(handle, kind);
    return R_ExternalPtrAddr(handle);
}

SEXP r_save(SEXP handle, SEXP path) {
    bool model = is_handle(handle, MODEL);
    const void *pointer = as_pointer(handle, model ? MODEL : WARP);
    check(model ? spherewarp_model_save(pointer, as_path(path))
                : spherewarp_warp_save(pointer, as_path(path)));
    return R_NilValue;
}

SEXP r_load_model(SEXP path) {
    RETURN_HANDLE(MODEL, spherewarp_model, check(spherewarp_model_load(as_path(path), &made)));
}

SEXP r_load_warp(SEXP path) { RETURN_WARP(spherewarp_warp_load(as_path(path), &made)); }
