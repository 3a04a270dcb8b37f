package dev.weir.sandbox.network;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.sandbox.media.MediaFile;
import dev.weir.sandbox.media.Stock;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The files that the network's PDS serves, for any account: the {@link Stock}, and in memory those that are added. */
public final class Blobs {
    private final Map<Cid, Bytes> added = new ConcurrentHashMap<>();

    /** Keeps the content, and returns what a record names it by. */
    public MapValue add(Bytes content, String mimeType) {
        MediaFile file = MediaFile.of(content, mimeType);
        added.put(file.cid(), content);
        return file.reference();
    }

    public Optional<Bytes> find(Cid cid) {
        return Optional.ofNullable(added.get(cid))
                .or(() -> Stock.all()
                        .filter(file -> file.cid().equals(cid))
                        .findFirst()
                        .map(MediaFile::content));
    }
}
