package dev.weir.oauth.writes;

import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.http.Urls;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.scopes.MediaTypes;
import dev.weir.atproto.scopes.Scope;
import dev.weir.atproto.scopes.ScopeSet;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.lexicons.writes.Uploads;
import dev.weir.lexicons.writes.Writes;
import dev.weir.oauth.access.Account;
import dev.weir.oauth.access.Accounts;
import dev.weir.oauth.site.Site;
import dev.weir.queryapi.apps.LiveApp;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Lane;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.queryapi.http.Route;
import dev.weir.queryapi.service.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code NAMESPACE.uploadBlob}. All that the headers can decide is decided before the body is read. The file then goes
 * to disk, because the PDS may ask for it again with a new nonce or token.
 */
public final class UploadRoute implements Route {
    private static final Logger LOG = LoggerFactory.getLogger(UploadRoute.class);
    private static final Lane LANE = new Lane("uploads", 16);
    private static final Duration ARRIVAL_TIME = Duration.ofMinutes(15);
    private static final Duration SENDING_TIME = Duration.ofMinutes(5);

    /** A file up to this size costs little to send twice. */
    private static final long CHEAP_BYTES = 64 * 1024;

    /** The embedded servers may be on the same disk. */
    private static final long SPARE_DISK_BYTES = 1L << 30;

    private final Admission admission = new Admission("uploads", 4, 12);
    private final LiveApps apps;
    private final Accounts accounts;
    private final Path scratch;
    private final Supplier<Service> service;

    public UploadRoute(LiveApps apps, Accounts accounts, Path scratch, Supplier<Service> service) {
        this.apps = apps;
        this.accounts = accounts;
        this.scratch = scratch;
        this.service = service;
    }

    @Override
    public boolean takes(String path) {
        return Procedure.at(path, Writes.UPLOAD, apps).isPresent();
    }

    @Override
    public String label() {
        return "upload";
    }

    @Override
    public Lane lane() {
        return LANE;
    }

    @Override
    public boolean streamsBody() {
        return true;
    }

    @Override
    public Response handle(Request request) {
        LiveApp app = Procedure.at(request.path(), Writes.UPLOAD, apps)
                .orElseThrow(() -> HttpError.noSuchRoute(request.path()))
                .appFor(request, apps);
        Uploads uploads = app.plan().writes().uploads();
        if (uploads.isEmpty()) {
            throw Refusals.notAllowed(
                    "No record that the app " + app.plan().name() + " lets a viewer write can hold a file");
        }
        Account account = accounts.require(request);
        String type = typeOf(request);
        long maxBytes = uploads.maxSize(type)
                .orElseThrow(
                        () -> unsupported("The app takes " + String.join(", ", uploads.patterns()) + ", not " + type));
        if (!ScopeSet.parse(account.scope()).allowsUpload(type)) {
            return Refusals.missingScope(new Scope.Blob(List.of(type)), app, new Site(service), request);
        }
        BodyLimit limit = new BodyLimit("A file of the type " + type, maxBytes, ARRIVAL_TIME);
        limit.judge(request);
        try {
            return Response.json(200, admission.admit(account, () -> pass(request, limit, type, account)));
        } catch (PdsCalls.Refused refused) {
            return refused.toResponse();
        }
    }

    private static String typeOf(Request request) {
        String header = request.headers().getOrDefault("content-type", "");
        String type = header.replaceFirst(";.*", "").strip().toLowerCase(Locale.ROOT);
        if (!MediaTypes.isType(type) || type.equals("multipart/form-data")) {
            throw unsupported(
                    "Send the file itself as the body, with its own type as Content-Type, not " + Quoting.quote(type));
        }
        return type;
    }

    private static HttpError unsupported(String message) {
        return new HttpError(415, "InvalidMimeType", message);
    }

    private MapValue pass(Request request, BodyLimit limit, String type, Account account) {
        try (Spool file = new Spool(scratch)) {
            if (Files.getFileStore(scratch).getUsableSpace() < limit.maxBytes() + SPARE_DISK_BYTES) {
                throw new IOException("the disk is nearly full");
            }
            limit.copy(request, file);
            if (file.length() == 0) {
                throw HttpError.invalidRequest("The file is empty");
            }
            PdsCalls pds = new PdsCalls(account, SENDING_TIME);
            if (file.length() > CHEAP_BYTES) {
                // Gets a nonce and a good token. Without those the PDS refuses the file, and may hang up halfway.
                var unused = pds.ask(Urls.xrpc(account.pds(), "com.atproto.server.getSession"), json -> json);
            }
            HttpCall call = HttpCall.post(
                    Urls.xrpc(account.pds(), "com.atproto.repo.uploadBlob"), new HttpCall.Spooled(type, file));
            return pds.call(
                    call,
                    json -> MapValue.builder()
                            .put("blob", DataJson.parseMap(json.path("blob").toString()))
                            .build());
        } catch (IOException e) {
            LOG.warn("Cannot keep an upload in {}: {}", scratch, e.getMessage());
            throw HttpError.unavailable("The server has no room for the file. Try again later.");
        }
    }
}
