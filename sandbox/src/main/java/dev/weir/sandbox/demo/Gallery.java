package dev.weir.sandbox.demo;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.syntax.Datetimes;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.sandbox.media.Stock;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.network.Write;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A record for each way in which pages draw records, with the components and the definition that they need, and a tour of them. */
record Gallery(Did author) {
    private static final RepoPath TOUR = RepoPath.parse("dev.weir.demo.tour/self");

    /** The oldest account publishes what it does not have yet, unless it is a person's by now. */
    static Gallery publish(Network network, Instant now) {
        Account author = network.accounts().get(0);
        Map<RepoPath, Bytes> own = network.records(author.did());
        MapValue pages = network.blobs()
                .add(Bytes.wrap(read("pages.json").getBytes(StandardCharsets.UTF_8)), "application/json");
        List<Write> writes = new ArrayList<>();
        records(author.did(), now, pages).fields().forEach((key, record) -> {
            RepoPath path = RepoPath.parse(key);
            if (!own.containsKey(path)) {
                writes.add(Write.put(path, (MapValue) record));
            }
        });
        if (!writes.isEmpty() && !author.isClaimed()) {
            network.commit(author.did(), writes, now);
        }
        return new Gallery(author.did());
    }

    /** The record that leads to the others. */
    RecordUri tour() {
        return new RecordUri(author, TOUR);
    }

    private static MapValue records(Did author, Instant now, MapValue pages) {
        return DataJson.parseMap(read("gallery.json")
                .replace("AUTHOR", author.value())
                .replace("NOW", Datetimes.format(now))
                .replace("\"PAGES\"", DataJson.toText(pages))
                .replace("\"PICTURE\"", DataJson.toText(Stock.pictureFor("Flatbread"))));
    }

    private static String read(String name) {
        try (InputStream file = Objects.requireNonNull(Gallery.class.getResourceAsStream(name))) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
