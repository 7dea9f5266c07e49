#include <direct.h>
#include <io.h>

#include "windows/wide.h"

#include "support/check.h"

bool matches(const char *pattern, const char *text) {
    if (*pattern == '*')
        return matches(pattern + 1, text) || (*text && matches(pattern, text + 1));
    if (!*pattern || !*text)
        return *pattern == *text;
    const char *end = *pattern == '[' ? strchr(pattern, ']') : NULL;
    bool same = end ? memchr(pattern + 1, *text, end - pattern - 1) != NULL : *pattern == *text;
    return same && matches((end ? end : pattern) + 1, text + 1);
}

void *shared_zeros(size_t bytes) {
    return calloc(bytes, 1);
}

bool enter_scratch(char *name) {
    wchar_t temporary[MAX_PATH + 1];
    return GetTempPathW(COUNT(temporary), temporary) && !_wchdir(temporary) && _mktemp(name) &&
           !_mkdir(name) && !_chdir(name);
}

bool make_directory(const char *path) {
    return CreateDirectoryW(WIDE(path), NULL);
}

/* It works from within each directory, so no path grows past the system's limit. */
static bool remove_entry(const wchar_t *name) {
    if (!(GetFileAttributesW(name) & FILE_ATTRIBUTE_DIRECTORY))
        return SetFileAttributesW(name, FILE_ATTRIBUTE_NORMAL) && DeleteFileW(name);
    if (_wchdir(name))
        return false;
    WIN32_FIND_DATAW entry;
    HANDLE listing = FindFirstFileW(L"*", &entry);
    do {
        if (wcscmp(entry.cFileName, L".") && wcscmp(entry.cFileName, L".."))
            remove_entry(entry.cFileName);
    } while (FindNextFileW(listing, &entry));
    FindClose(listing);
    return !_chdir("..") && RemoveDirectoryW(name);
}

bool remove_tree(const char *path) {
    return remove_entry(WIDE(path));
}

bool exists(const char *path) {
    return GetFileAttributesW(WIDE(path)) != INVALID_FILE_ATTRIBUTES;
}

static LONG WINAPI report_crash(EXCEPTION_POINTERS *crash) {
    note("exception %#lx", crash->ExceptionRecord->ExceptionCode);
    _exit(EXIT_FAILURE);
}

const char *run_guarded(void (*body)(void), bool here) {
    (void)here;
    SetUnhandledExceptionFilter(report_crash);
    body();
    fflush(NULL);
    return NULL;
}
