package dev.weir.queryapi.blobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.Response;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlobCacheTest {
    private static final Did ANA = new Did("did:web:localhost%3A8080");
    private static final int SIZE = 20_000;

    @TempDir
    Path folder;

    private static byte[] content(int seed) {
        byte[] content = new byte[SIZE];
        new Random(seed).nextBytes(content);
        return content;
    }

    private static BlobId id(int seed) {
        return new BlobId(ANA, Cid.ofBlob(Bytes.wrap(content(seed))));
    }

    private static boolean store(BlobCache cache, BlobId id, byte[] content) {
        try (BlobCache.Draft draft = cache.draft(id)) {
            draft.write(content, 0, content.length);
            return draft.keep();
        }
    }

    private BlobCache cacheOf(int capacity, int... seeds) throws IOException {
        BlobCache cache = new BlobCache(folder, (long) capacity * SIZE);
        IntStream.of(seeds)
                .forEach(seed ->
                        assertThat(store(cache, id(seed), content(seed))).isTrue());
        return cache;
    }

    private static byte[] read(Response.FilePart part) throws IOException {
        try (InputStream in = java.nio.channels.Channels.newInputStream(part.file())) {
            return in.readAllBytes();
        }
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }

    private Path fileOf(int seed) throws IOException {
        return files().stream()
                .filter(file -> file.toString().contains(id(seed).cid().toString()))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theLeastRecentlyUsedGoesAndWhoeverIsReadingItCanFinish() throws IOException {
        BlobCache cache = cacheOf(3, 1, 2, 3);
        Response.FilePart reading = cache.open(id(2)).orElseThrow();
        cache.open(id(1)).orElseThrow().close();
        store(cache, id(4), content(4));
        assertThat(cache.ids()).containsExactly(id(2), id(1), id(4));
        store(cache, id(5), content(5));
        assertThat(cache.ids()).containsExactly(id(1), id(4), id(5));
        assertThat(files()).hasSize(3);
        assertThat(read(reading)).isEqualTo(content(2));
    }

    @Test
    void downloadsCountTowardsTheLimit() throws IOException {
        BlobCache cache = cacheOf(1, 1);
        try (BlobCache.Draft first = cache.draft(id(2))) {
            first.write(content(2), 0, SIZE);
            assertThat(cache.ids()).isEmpty();
            assertThatThrownBy(() -> store(cache, id(3), content(3))).hasMessageContaining("no room");
            assertThat(first.keep()).isTrue();
        }
        assertThat(files()).hasSize(1);
        assertThat(cache.heldBytes()).isEqualTo(SIZE);
    }

    @Test
    void wrongBytesLeaveNothing() throws IOException {
        BlobCache cache = cacheOf(3);
        assertThat(store(cache, id(1), content(2))).isFalse();
        assertThat(files()).isEmpty();
        assertThat(cache.heldBytes()).isZero();
    }

    @Test
    void whatACrashLeftIsCheckedBeforeItIsUsed() throws IOException {
        cacheOf(9, 1, 2, 3).draft(id(4)).write(content(4), 0, 100);
        Files.write(fileOf(2), new byte[SIZE]);
        Files.write(fileOf(3), Arrays.copyOf(content(3), 100));

        BlobCache cache = cacheOf(9);
        assertThat(files()).hasSize(3);
        assertThat(Stream.of(1, 2, 3).flatMap(seed -> cache.open(id(seed)).stream()))
                .isEmpty();
        assertThat(Stream.of(1, 2, 3, 4).filter(seed -> cache.check(id(seed)))).containsExactly(1);
        assertThat(read(cache.open(id(1)).orElseThrow())).isEqualTo(content(1));
        assertThat(files()).hasSize(1);
    }

    @Test
    void aLowerLimitHoldsFromTheStart() throws IOException {
        cacheOf(3, 1, 2, 3);
        assertThat(cacheOf(1).ids()).hasSize(1);
        assertThat(files()).hasSize(1);
    }

    @Test
    void theFolderMayBeDeletedAtAnyTime() throws IOException {
        BlobCache cache = cacheOf(3, 1);
        Files.delete(fileOf(1));
        Files.delete(folder);
        assertThat(cache.open(id(1))).isEmpty();
        assertThat(store(cache, id(1), content(1))).isTrue();
        assertThat(cache.heldBytes()).isEqualTo(SIZE);
    }

    @Test
    void aDidMayBeLongerThanAFilesName() throws IOException {
        BlobCache cache = cacheOf(3);
        BlobId id = new BlobId(new Did("did:web:" + "a".repeat(500)), id(1).cid());
        store(cache, id, content(1));
        assertThat(read(cache.open(id).orElseThrow())).isEqualTo(content(1));
        assertThat(cache.open(id(1))).isEmpty();
    }
}
