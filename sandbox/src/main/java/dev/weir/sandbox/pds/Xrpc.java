package dev.weir.sandbox.pds;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Network;
import dev.weir.sandbox.server.Documents;
import dev.weir.sandbox.server.NetworkRoutes;
import dev.weir.sandbox.server.Reads;
import dev.weir.sandbox.world.KnownLexicons;
import dev.weir.sandbox.world.Neighbours;
import dev.weir.sandbox.world.SignUps;
import java.net.URI;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Everything under {@code /xrpc/}: the PDS's own methods, and the proxy for all others. */
public final class Xrpc implements Handler {
    public static final String PREFIX = "/xrpc/";
    public static final String UPLOAD = Reads.PREFIX + "repo.uploadBlob";

    private static final String GET_RECORD = Reads.PREFIX + "repo.getRecord";

    private final Network network;
    private final Forwarder forwarder;
    private final Map<String, Handler> queries;
    private final Map<String, Handler> procedures = new HashMap<>();

    public Xrpc(
            Doorkeeper door,
            SignUps signUps,
            Uploads uploads,
            int maxUploadBytes,
            KnownLexicons lexicons,
            Neighbours neighbours,
            InstantSource clock) {
        network = door.network();
        ServiceTokens tokens = new ServiceTokens(door, clock);
        SessionMethods sessions = new SessionMethods(network, signUps, door, door.passwords());
        AccountFiles files = new AccountFiles(network, uploads);
        WriteMethods writes = new WriteMethods(network, door, files, lexicons, clock);
        BlobMethods blobs = new BlobMethods(network, door, files, maxUploadBytes);
        forwarder = new Forwarder(neighbours, tokens);

        queries = new HashMap<>(new NetworkRoutes(network).methods());
        queries.put(
                PREFIX + "_health",
                request -> Response.json(
                        200, MapValue.builder().put("version", "weir-sandbox").build()));
        queries.put(Reads.PREFIX + "server.describeServer", request -> describe(request, maxUploadBytes));
        queries.put(Reads.PREFIX + "server.getSession", sessions::get);
        queries.put(Reads.PREFIX + "server.getServiceAuth", tokens::get);
        queries.put(Reads.PREFIX + "sync.getBlob", blobs::get);
        queries.put(Reads.PREFIX + "sync.listBlobs", blobs::list);

        procedures.put(Reads.PREFIX + "server.createAccount", sessions::createAccount);
        procedures.put(Reads.PREFIX + "server.createSession", sessions::create);
        procedures.put(Reads.PREFIX + "server.refreshSession", sessions::refresh);
        procedures.put(Reads.PREFIX + "server.deleteSession", sessions::delete);
        procedures.put(Reads.PREFIX + "repo.createRecord", writes::create);
        procedures.put(Reads.PREFIX + "repo.putRecord", writes::put);
        procedures.put(Reads.PREFIX + "repo.deleteRecord", writes::delete);
        procedures.put(Reads.PREFIX + "repo.applyWrites", writes::apply);
        procedures.put(UPLOAD, blobs::upload);
    }

    /** Whether a call may have to wait for another service. */
    public boolean mayForward(String path) {
        return path.equals(GET_RECORD) || !(queries.containsKey(path) || procedures.containsKey(path));
    }

    @Override
    public Response handle(Request request) {
        String path = request.path();
        boolean isRead = request.method().equals("GET") || request.method().equals("HEAD");
        Handler own =
                (isRead ? queries : request.method().equals("POST") ? procedures : Map.<String, Handler>of()).get(path);
        if (own != null) {
            boolean isForeign = path.equals(GET_RECORD)
                    && network.resolve(request.require("repo", AtIdentifier::parse))
                            .isEmpty();
            return (isForeign ? forwarder.passOn(request) : Optional.<Response>empty())
                    .orElseGet(() -> own.handle(request));
        } else if (queries.containsKey(path) || procedures.containsKey(path)) {
            throw HttpError.invalidRequest("Call this method with " + (queries.containsKey(path) ? "GET" : "POST"));
        }
        String name = path.substring(PREFIX.length());
        if (!Nsid.isValid(name)) {
            throw HttpError.invalidRequest(Quoting.quote(name) + " is not the name of a method");
        }
        return forwarder.proxy(request, new Nsid(name));
    }

    private static Response describe(Request request, int maxUploadBytes) {
        return Response.json(
                200,
                MapValue.builder()
                        .put(
                                "did",
                                "did:web:localhost%3A"
                                        + URI.create(Documents.originOf(request))
                                                .getPort())
                        .put("availableUserDomains", List.of(new Value.Text(SignUps.DOMAIN)))
                        .put("inviteCodeRequired", false)
                        .put("blobUploadLimit", maxUploadBytes)
                        .build());
    }
}
