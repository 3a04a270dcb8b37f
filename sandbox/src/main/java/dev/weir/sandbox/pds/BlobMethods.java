package dev.weir.sandbox.pds;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.scopes.MediaTypes;
import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.media.MediaFile;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.server.Reads;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * Uploads, and the files that an account's records name. No other file is served.
 *
 * @param maxBytes of one upload
 */
record BlobMethods(Network network, Doorkeeper door, AccountFiles files, int maxBytes) {
    /** How much of a file that is too large is waited for, since many clients hear no answer before they have sent all. */
    private static final long MAX_DISCARDED_BYTES = 256L << 20;

    Response upload(Request request) {
        Bytes content = receive(request);
        Principal caller = door.identify(request);
        Input.requireUncompressed(request);
        String claimed = MediaTypes.essence(request.headers().getOrDefault("content-type", ""));
        if (!MediaTypes.isPattern(claimed)) {
            throw HttpError.invalidRequest("An upload needs the file's type as its Content-Type");
        }
        caller.require(new Scope.Blob(List.of(claimed)));
        if (content.length() > maxBytes) {
            throw new HttpError(
                    413,
                    "PayloadTooLarge",
                    "A file may have " + maxBytes + " bytes. The demo's --max-upload-size changes that");
        }
        MediaFile file = MediaFile.of(content, FileTypes.of(content).orElse(claimed));
        files.add(caller.did(), file);
        return Response.json(
                200, MapValue.builder().put("blob", file.reference()).build());
    }

    private Bytes receive(Request request) {
        try {
            InputStream body = request.content();
            Bytes start = Bytes.wrap(body.readNBytes(maxBytes + 1));
            long unused = body.skip(MAX_DISCARDED_BYTES);
            return start;
        } catch (IOException e) {
            throw HttpError.invalidRequest("The file did not arrive: " + Supervisor.describe(e));
        }
    }

    Response get(Request request) {
        Did did = Reads.available(network, request.require("did", Did::new)).did();
        Cid cid = request.require("cid", Reads::cid);
        return files.find(did, cid)
                .map(file -> Response.of(200, file.mimeType(), file.content()))
                .orElseThrow(() -> HttpError.invalidRequest("Blob not found: no record of " + did + " names " + cid))
                .withHeader("Content-Disposition", "attachment; filename=\"" + cid + '"')
                .withHeader("Content-Security-Policy", "default-src 'none'; sandbox");
    }

    /** All of them, whatever {@code since} says. */
    Response list(Request request) {
        String after = request.find("cursor").orElse("");
        Did did = Reads.available(network, request.require("did", Did::new)).did();
        List<Value.Text> page = files.named(did)
                .map(blob -> blob.cid().toString())
                .filter(cid -> cid.compareTo(after) > 0)
                .distinct()
                .sorted()
                .limit(Reads.limit(request, 500, 1000))
                .map(Value.Text::new)
                .toList();
        return Response.json(
                200,
                MapValue.builder()
                        .put("cids", page)
                        .put("cursor", page.isEmpty() ? null : page.get(page.size() - 1))
                        .build());
    }
}
