#ifndef WIDE_H
#define WIDE_H

#include <windows.h>

/* The tests have another use for this name. */
#undef NEAR

enum { MOST_LETTERS = 1000 };

/* UTF-8 as UTF-16, which lasts until the end of the block. */
#define WIDE(text) widen(text, (wchar_t[MOST_LETTERS]){0})

static inline const wchar_t *widen(const char *text, wchar_t *wide) {
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, MOST_LETTERS);
    return wide;
}

#endif
