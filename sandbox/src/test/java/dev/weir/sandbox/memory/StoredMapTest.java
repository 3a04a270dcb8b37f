package dev.weir.sandbox.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.data.MapValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredMapTest {
    @TempDir
    Path folder;

    @Test
    void itKeepsItsEntriesAndRefusesAFileThatItCannotRead() throws IOException {
        Path file = folder.resolve("map");
        MapValue value = MapValue.builder().put("n", 1).build();
        StoredMap map = new StoredMap(file);
        map.put("kept", value);
        map.put("gone", value);
        map.remove("gone");
        assertThat(new StoredMap(file).find("kept")).hasValue(value);
        assertThat(new StoredMap(file).find("gone")).isEmpty();

        Files.writeString(file, "weir sandbox map 1\ncut");
        assertThatThrownBy(() -> new StoredMap(file)).hasMessageContaining("is damaged");
        Files.writeString(file, "weir sandbox map 2\n");
        assertThatThrownBy(() -> new StoredMap(file)).hasMessageContaining("Run the newer Weir");
    }
}
