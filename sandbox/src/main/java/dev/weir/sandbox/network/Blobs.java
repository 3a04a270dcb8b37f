package dev.weir.sandbox.network;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The files that the network's PDS serves, to any account. They are in memory only. */
public final class Blobs {
    private final Map<Cid, Bytes> contents = new ConcurrentHashMap<>();

    /** Keeps the content, and returns what a record names it by. */
    public MapValue add(Bytes content, String mimeType) {
        Cid cid = Cid.ofBlob(content);
        contents.put(cid, content);
        return MapValue.builder()
                .put(MapValue.TYPE, "blob")
                .put("ref", cid)
                .put("mimeType", mimeType)
                .put("size", content.length())
                .build();
    }

    public Optional<Bytes> find(Cid cid) {
        return Optional.ofNullable(contents.get(cid));
    }
}
