/* Saving among drive letters, backslashes, and files that other programs hold open. */

#include "windows/wide.h"

#include "support/fixtures.h"

TEST(a_path_may_have_a_drive_and_either_kind_of_slash) {
    OWNED(warp) warp = twist(0.5);
    char absolute[MOST_LETTERS];
    CHECK(make_directory("風") && GetCurrentDirectoryA(MAX_PATH, absolute) && absolute[1] == ':');
    OK(spherewarp_warp_save(warp, strcat(absolute, "\\風\\ветер")));
    CHECK(GetFileAttributesW(L"風\\ветер") != INVALID_FILE_ATTRIBUTES);
    CHECK(saved_warp("風/ветер") == warp_digest(warp));
}

TEST(a_path_that_cannot_be_used_is_named) {
    OWNED(warp) warp = twist(0.5), *loaded = NULL;
    CHECK(make_directory("folder"));
    FAILS(spherewarp_warp_save(warp, "latin-1 \xe9"), INVALID_ARGUMENT, "not UTF-8");
    FAILS(spherewarp_warp_save(warp, "été/warp"), IO, "été/warp");
    const char *paths[] = {"", "folder", "absent/warp", "a?b"};
    FOR_EACH (path, paths) {
        context("%s", *path);
        FAILS(spherewarp_warp_save(warp, *path), IO, "cannot save");
        FAILS(spherewarp_warp_load(*path, &loaded), IO, "cannot load");
    }
    CHECK(entries_in(".") == 1 && entries_in("folder") == 0);
}

TEST(a_file_that_is_held_open_is_left_whole_until_it_is_closed) {
    OWNED(warp) old = twist(0.5), *new = twist(0.25);
    OK(spherewarp_warp_save(old, "warp"));
    FILE *reader = fopen("warp", "rb");
    FAILS(spherewarp_warp_save(new, "warp"), IO, "cannot save 'warp'");
    CHECK(reader && !fclose(reader));
    CHECK(entries_in(".") == 1 && saved_warp("warp") == warp_digest(old));
    OK(spherewarp_warp_save(new, "warp"));
    CHECK(entries_in(".") == 1 && saved_warp("warp") == warp_digest(new));
}

/* Wine replaces such a file, and Windows may refuse to. */
TEST(saving_over_a_read_only_file_leaves_one_whole_file_that_is_read_only) {
    OWNED(warp) old = twist(0.5), *new = twist(0.25);
    OK(spherewarp_warp_save(old, "warp"));
    CHECK(SetFileAttributesA("warp", FILE_ATTRIBUTE_READONLY));
    bool refused = spherewarp_warp_save(new, "warp") == SPHEREWARP_ERROR_IO;
    CHECK(entries_in(".") == 1 && saved_warp("warp") == warp_digest(refused ? old : new));
    CHECK(GetFileAttributesA("warp") & FILE_ATTRIBUTE_READONLY);
}
