/* Saving loses nothing, and loading says what is wrong. */

#include "support/fixtures.h"

static void write_file(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    CHECK(file && fwrite(bytes, 1, size, file) == size && !fclose(file));
}

TEST(each_kind_of_model_predicts_the_same_bits_after_saving) {
    OWNED(data) data = noisy_data(12);
    for (int32_t kind = 0; kind <= SPHEREWARP_MODEL_HARMONIC; kind++) {
        context("model kind %d", kind);
        OWNED(model) model = model_of_kind(data, kind), *loaded = NULL;
        OK(spherewarp_model_save(model, "model"));
        OK(spherewarp_model_load("model", &loaded));
        int32_t loaded_kind = -1;
        OK(spherewarp_model_kind(loaded, &loaded_kind));
        CHECK(loaded_kind == kind);
        CHECK(squared_error_of(loaded, data) == squared_error_of(model, data));
        CHECK(model_digest(loaded) == model_digest(model));

        OWNED(warp) warp = NULL;
        if (kind == SPHEREWARP_MODEL_LOCAL_LINEAR) {
            FAILS(spherewarp_model_warp(model, &warp), UNAVAILABLE, "no warp");
            FAILS(spherewarp_warp_load("model", &warp), UNAVAILABLE, "no warp");
        } else {
            OK(spherewarp_model_warp(model, &warp));
            CHECK(saved_warp("model") == warp_digest(warp));
        }
    }
}

TEST(paths_may_have_spaces_and_any_letters) {
    const char *paths[] = {"dossier d'été/vents à 500 hPa.warp", "風 ветер 🌍", " -%s"};
    OWNED(warp) warp = twist(0.5);
    CHECK(make_directory("dossier d'été"));
    FOR_EACH (path, paths) {
        OK(spherewarp_warp_save(warp, *path));
        CHECK(exists(*path));
        CHECK(saved_warp(*path) == warp_digest(warp));
    }
    CHECK(entries_in(".") == COUNT(paths));
}

TEST(saving_over_a_file_replaces_it_and_leaves_no_other) {
    OWNED(warp) large = random_warp(8, 2), *small = twist(0.25);
    const spherewarp_warp *warps[] = {small, large, small};
    FOR_EACH (warp, warps) {
        OK(spherewarp_warp_save(*warp, "été.warp"));
        CHECK(saved_warp("été.warp") == warp_digest(*warp));
    }
    CHECK(entries_in(".") == 1);
}

TEST(a_damaged_file_or_one_of_another_kind_is_refused) {
    OWNED(warp) warp = twist(0.5), *loaded = NULL;
    OWNED(model) model = NULL;
    uint8_t bytes[100] = {0};
    size_t size = 0;
    OK(spherewarp_warp_serialize(warp, bytes, sizeof bytes, &size));
    FAILS(spherewarp_model_deserialize(bytes, size, &model), BAD_FORMAT, "warp, not a model");
    FAILS(spherewarp_warp_deserialize(bytes, size + 1, &loaded), BAD_FORMAT, "damaged");
    for (size_t length = 0; length < size; length++) {
        write_file("short", bytes, length);
        FAILS(spherewarp_warp_load("short", &loaded), BAD_FORMAT, "short*truncated");
    }
    bytes[size - 5] ^= 1;
    FAILS(spherewarp_warp_deserialize(bytes, size, &loaded), BAD_FORMAT, "checksum");
    bytes[8] = 200; /* The version. */
    FAILS(spherewarp_warp_deserialize(bytes, size, &loaded), NEWER_FORMAT, "version 200*upgrade");
    write_file("winds.csv", "lon,lat,u,v\n", 12);
    FAILS(spherewarp_model_load("winds.csv", &model), BAD_FORMAT, "not a saved");
    CHECK(!loaded && !model);
}
