package dev.weir.admin.recovery;

import dev.weir.atproto.data.MapValue;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.Response;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Streams a backup. The keys never leave by the admin port, which every user of the machine can reach: the command is
 * told where they are, and reads them with its own rights.
 *
 * @param secretFile null if this process has no keys
 */
public record BackupRoutes(BackupWriter writer, @Nullable Path secretFile, List<String> keyIds) {
    public Map<String, Handler> byPath() {
        return Map.of("/backup", request -> backup(), "/backup/keys", request -> keys());
    }

    private Response backup() {
        writer.log().endOffsets(); // a server that is away is named now, while there can still be a status
        writer.database().run(sql -> sql.execute("SELECT 1"));
        return Response.streamed("application/octet-stream", writer::write);
    }

    private Response keys() {
        return Response.json(
                200,
                MapValue.builder()
                        .putText("file", secretFile)
                        .put("ids", String.join(" ", keyIds))
                        .build());
    }
}
