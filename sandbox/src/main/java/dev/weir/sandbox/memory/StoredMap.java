package dev.weir.sandbox.memory;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A small map that outlives the process. Its file has a line that names the format, and then the entries in DAG-CBOR. Each
 * change replaces the file whole. When the map is full, the entry that was put longest ago goes.
 */
public final class StoredMap {
    private static final byte[] FORMAT = "weir sandbox map 1\n".getBytes(UTF_8);
    private static final int CAPACITY = 1000;

    private final Path file;
    private final Map<String, MapValue> entries = new LinkedHashMap<>();

    public StoredMap(Path file) throws IOException {
        this.file = file;
        if (Files.exists(file)) {
            Bytes content = Bytes.wrap(Files.readAllBytes(file));
            if (content.length() < FORMAT.length
                    || !content.slice(0, FORMAT.length).equals(Bytes.wrap(FORMAT))) {
                throw new IOException(
                        file + " is not of a format that this Weir reads. Run the newer Weir that wrote it.");
            }
            try {
                for (Value item : DagCbor.decodeMap(content.slice(FORMAT.length, content.length()))
                        .require("entries", Value.Array.class)
                        .items()) {
                    MapValue entry = (MapValue) item;
                    entries.put(entry.text("key"), entry.require("value", MapValue.class));
                }
            } catch (DataException e) {
                throw new IOException(file + " is damaged. Delete it, and sign in again.", e);
            }
        }
    }

    public synchronized Optional<MapValue> find(String key) {
        return Optional.ofNullable(entries.get(key));
    }

    public synchronized void put(String key, MapValue value) {
        entries.remove(key);
        entries.put(key, value);
        if (entries.size() > CAPACITY) {
            entries.remove(entries.keySet().iterator().next());
        }
        save();
    }

    public synchronized void remove(String key) {
        if (entries.remove(key) != null) {
            save();
        }
    }

    private void save() {
        List<MapValue> all = entries.entrySet().stream()
                .map(entry -> MapValue.builder()
                        .put("key", entry.getKey())
                        .put("value", entry.getValue())
                        .build())
                .toList();
        Path draft = file.resolveSibling(file.getFileName() + ".draft");
        try {
            try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
                out.write(FORMAT);
                out.write(DagCbor.encode(MapValue.builder().put("entries", all).build())
                        .toArray());
                out.getFD().sync();
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write to " + file, e);
        }
    }
}
