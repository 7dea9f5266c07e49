/* External pointers that own native objects. */

#include "bridge.h"

/* The kind of a handle, or NULL for any other value. */
static const handle_kind *kind_of(SEXP handle) {
    if (TYPEOF(handle) != EXTPTRSXP) return NULL;
    const handle_kind *const *kind = HANDLE_KINDS;
    while (*kind && R_ExternalPtrTag(handle) != Rf_install((*kind)->tag)) kind++;
    return *kind;
}

static void release(SEXP handle) {
    void *pointer = R_ExternalPtrAddr(handle);
    R_ClearExternalPtr(handle);
    kind_of(handle)->free(pointer);
}

/*
 * A finalizer must not outlive the code that it points to, so the weak reference of each is listed
 * after this head. Those that have run are dropped whenever the list has doubled.
 */
static SEXP finalizers = NULL;
static size_t listed = 0, listed_when_pruned = 0;

static void prune_finalizers(void) {
    listed = 0;
    for (SEXP kept = finalizers; !Rf_isNull(CDR(kept));) {
        if (Rf_isNull(R_WeakRefKey(CADR(kept)))) {
            SETCDR(kept, CDDR(kept));
        } else {
            kept = CDR(kept);
            listed++;
        }
    }
    listed_when_pruned = listed;
}

static void add_finalizer(SEXP handle) {
    if (finalizers == NULL) R_PreserveObject(finalizers = Rf_cons(R_NilValue, R_NilValue));
    if (listed > 2 * listed_when_pruned) prune_finalizers();
    SEXP reference = PROTECT(R_MakeWeakRefC(handle, R_NilValue, release, FALSE));
    SEXP cell = Rf_cons(reference, R_NilValue);
    SETCDR(cell, CDR(finalizers));
    SETCDR(finalizers, cell);
    listed++;
    UNPROTECT(1);
}

void release_handles(void) {
    if (finalizers == NULL) return;
    for (SEXP cell = CDR(finalizers); !Rf_isNull(cell); cell = CDR(cell))
        R_RunWeakRefFinalizer(CAR(cell));
    R_ReleaseObject(finalizers);
    finalizers = NULL;
}

SEXP new_handle(const handle_kind *kind) {
    SEXP handle = PROTECT(R_MakeExternalPtr(NULL, Rf_install(kind->tag), R_NilValue));
    add_finalizer(handle);
    UNPROTECT(1);
    return handle;
}

void adopt(SEXP handle, void *pointer) {
    R_SetExternalPtrAddr(handle, pointer);
    const handle_kind *kind = kind_of(handle);
    if (kind->serialize == NULL) return;
    size_t size = 0;
    kind->serialize(pointer, NULL, &size);
    SEXP bytes = Rf_allocVector(RAWSXP, (R_xlen_t)size);
    R_SetExternalPtrProtected(handle, bytes);
    kind->serialize(pointer, RAW(bytes), &size);
}

/* R saves an external pointer's tag and protected value, but not its address or its finalizer. */
static void revive(SEXP handle, const handle_kind *kind) {
    SEXP bytes = R_ExternalPtrProtected(handle);
    if (TYPEOF(bytes) != RAWSXP || kind->deserialize == NULL)
        reject("object", "one that can be restored from its saved bytes");
    add_finalizer(handle);
    R_SetExternalPtrAddr(handle, kind->deserialize(RAW(bytes), (size_t)XLENGTH(bytes)));
}

void *as_pointer(SEXP handle, const handle_kind *kind) {
    if (Rf_isNull(handle)) return NULL;
    if (kind_of(handle) != kind) reject("object", "as spherewarp made it, with its handle intact");
    if (R_ExternalPtrAddr(handle) == NULL) revive(handle, kind);
    return R_ExternalPtrAddr(handle);
}
