/* Saving among links, pipes, permissions, limits and other processes. */

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/fixtures.h"

TEST(a_name_may_have_any_characters_and_be_as_long_as_the_system_allows) {
    char longest[256] = "";
    const char *paths[] = {"a\nb", "a\\b:*?", memset(longest, 'n', sizeof longest - 1)};
    OWNED(warp) warp = twist(0.5);
    FOR_EACH (path, paths) {
        OK(spherewarp_warp_save(warp, *path));
        CHECK(exists(*path) && saved_warp(*path) == warp_digest(warp));
    }
    CHECK(entries_in(".") == COUNT(paths));
}

TEST(a_path_that_cannot_be_used_is_named_with_its_cause) {
    OWNED(warp) warp = twist(0.5), *loaded = NULL;
    CHECK(!mkdir("folder", 0700) && !mkfifo("pipe", 0600) && !symlink("loop", "loop"));
    FAILS(spherewarp_warp_save(warp, "été/warp"), IO, "été/warp*No such file");
    FAILS(spherewarp_warp_load("été/warp", &loaded), IO, "été/warp*No such file");
    FAILS(spherewarp_warp_load("loop", &loaded), IO, "loop");
    FAILS(spherewarp_warp_load("latin-1 \xe9", &loaded), IO, "latin-1 \xef\xbf\xbd");

    char too_long[5000] = "";
    const char *paths[] = {"", "folder", "pipe", "absent/", memset(too_long, 'n', 4999)};
    FOR_EACH (path, paths) {
        context("%.20s", *path);
        FAILS(spherewarp_warp_save(warp, *path), IO, "cannot save");
        FAILS(spherewarp_warp_load(*path, &loaded), IO, "cannot load");
    }
    FAILS(spherewarp_warp_save(warp, too_long), IO, "nnn...nnn*name too long");
    CHECK(entries_in(".") == 3 && entries_in("folder") == 0);
}

TEST(saving_over_a_file_keeps_its_permissions_and_the_links_to_it) {
    OWNED(warp) old = twist(0.5), *new = twist(0.25);
    struct stat status;
    OK(spherewarp_warp_save(old, "warp"));
    CHECK(!chmod("warp", 0640) && !symlink("warp", "latest"));
    OK(spherewarp_warp_save(new, "latest"));
    CHECK(saved_warp("warp") == warp_digest(new));
    CHECK(!stat("warp", &status) && (status.st_mode & 0777) == 0640);
    CHECK(!lstat("latest", &status) && S_ISLNK(status.st_mode));
}

struct save {
    const spherewarp_model *model;
    const spherewarp_warp *warp; /* saved if there is no model */
    rlim_t most_bytes;
    void (*on_full_disk)(int);
};

static int save_within_a_size(void *argument) {
    const struct save *save = argument;
    signal(SIGXFSZ, save->on_full_disk);
    CHECK(!setrlimit(RLIMIT_FSIZE, &(struct rlimit){save->most_bytes, save->most_bytes}));
    return save->model ? spherewarp_model_save(save->model, "file")
                       : spherewarp_warp_save(save->warp, "file");
}

static void die(int unused) {
    (void)unused;
    raise(SIGKILL);
}

/* The limit on the size of a file stops the write after any chosen number of bytes. */
static void stop_saves_part_way(void (*on_full_disk)(int), int ending) {
    OWNED(data) data = noisy_data(12);
    OWNED(model) model = model_of_kind(data, SPHEREWARP_MODEL_AUTO);
    OWNED(warp) old = twist(0.5), *new = random_warp(3, 2);
    struct save saves[] = {{model, NULL, 0, on_full_disk}, {NULL, new, 0, on_full_disk}};
    FOR_EACH (save, saves) {
        size_t size = 0;
        OK(save->model ? spherewarp_model_serialize(model, NULL, 0, &size)
                       : spherewarp_warp_serialize(new, NULL, 0, &size));
        OK(spherewarp_warp_save(old, "file"));
        const size_t stops[] = {0, 1, 24, size / 2, size - 1};
        FOR_EACH (stop, stops) {
            save->most_bytes = *stop;
            CHECK(in_child(save_within_a_size, save) == ending);
            CHECK(saved_warp("file") == warp_digest(old));
        }
        save->most_bytes = size;
        CHECK(in_child(save_within_a_size, save) == SPHEREWARP_OK);
        CHECK(saved_warp("file") != warp_digest(old));
    }
}

NATIVE_TEST(a_failed_save_leaves_the_old_file_and_no_other) {
    stop_saves_part_way(SIG_IGN, SPHEREWARP_ERROR_IO);
    CHECK(entries_in(".") == 1);
}

NATIVE_TEST(a_saver_killed_in_mid_write_leaves_the_old_file) {
    stop_saves_part_way(die, -SIGKILL);
}

NATIVE_TEST(a_reader_sees_a_whole_file_while_two_processes_save_and_are_killed) {
    OWNED(warp) turn = twist(0.5), *first = repeated(turn, 2000), *second = repeated(turn, 3000);
    const spherewarp_warp *warps[] = {first, second};
    const uint64_t whole[] = {warp_digest(first), warp_digest(second)};
    OK(spherewarp_warp_save(first, "file"));
    for (int round = 0; round < 10; round++) {
        pid_t savers[2];
        FOR_EACH (saver, savers) {
            *saver = fork();
            for (int save = 0; *saver == 0 && save < 10000; save++)
                OK(spherewarp_warp_save(warps[save % 2], "file"));
            if (*saver == 0)
                _exit(0);
        }
        for (int read = 0; read < 20 + round; read++) {
            uint64_t seen = saved_warp("file");
            CHECK(seen == whole[0] || seen == whole[1]);
        }
        FOR_EACH (saver, savers)
            CHECK(*saver > 0 && !kill(*saver, SIGKILL) && waitpid(*saver, NULL, 0) == *saver);
    }
    uint64_t left = saved_warp("file");
    CHECK(left == whole[0] || left == whole[1]);
}
