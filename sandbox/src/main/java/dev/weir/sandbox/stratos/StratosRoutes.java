package dev.weir.sandbox.stratos;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.stratos.Callers.Caller;
import dev.weir.sandbox.stratos.Switches.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The methods that read from the stand-in. */
record StratosRoutes(StandIn service, Vault vault, Callers callers) implements Handler {
    private static final int MAX_URIS = 100;

    @Override
    public Response handle(Request request) {
        Switches switches = service.switches();
        return switch (request.path()) {
            case "/.well-known/did.json" -> Response.json(200, service.document());
            case "/xrpc/" + RecordStreams.METHOD ->
                switches.answer(
                        Method.SUBSCRIBE_RECORDS, () -> new RecordStreams(vault, switches, callers).subscribe(request));
            case "/xrpc/zone.stratos.identity.resolveEnrollments" ->
                switches.answer(Method.RESOLVE_ENROLLMENTS, () -> resolveEnrollments(request));
            case "/xrpc/zone.stratos.enrollment.status" ->
                switches.answer(Method.ENROLLMENT_STATUS, () -> status(request));
            case "/xrpc/zone.stratos.repo.hydrateRecords" ->
                switches.answer(Method.HYDRATE_RECORDS, () -> hydrateAll(request));
            case "/xrpc/zone.stratos.repo.hydrateRecord" ->
                switches.answer(Method.HYDRATE_RECORDS, () -> hydrate(request));
            case "/xrpc/com.atproto.repo.getRecord" -> switches.answer(Method.GET_RECORD, () -> getRecord(request));
            case "/xrpc/com.atproto.sync.getRecord" -> car(service.proof(uriIn(request, "did")));
            case "/xrpc/zone.stratos.sync.getRepo" -> car(service.export(request.require("did", Did::new)));
            case "/xrpc/zone.stratos.server.listDomains" ->
                Response.json(
                        200,
                        MapValue.builder()
                                .put("domains", Member.texts(service.boundaries()))
                                .build());
            default -> throw new HttpError(501, "MethodNotImplemented", "Method Not Implemented");
        };
    }

    private static Response car(Bytes file) {
        return Response.of(200, "application/vnd.ipld.car", file);
    }

    private static RecordUri uriIn(Request request, String account) {
        return new RecordUri(
                request.require(account, Did::new),
                new RepoPath(request.require("collection", Nsid::new), request.require("rkey", RecordKey::new)));
    }

    private Response resolveEnrollments(Request request) {
        Did did = request.require("did", Did::new);
        Optional<Member> member = vault.enrolled(did);
        return Response.json(
                200,
                MapValue.builder()
                        .putText("did", did)
                        .put("enrolled", member.isPresent())
                        .put(
                                "boundaries",
                                Member.texts(member.map(Member::boundaries).orElse(List.of())))
                        .build());
    }

    private Response status(Request request) {
        Did did = request.require("did", Did::new);
        Optional<Member> member = vault.enrolled(did);
        MapValue.Builder answer = MapValue.builder().putText("did", did).put("enrolled", member.isPresent());
        member.ifPresent(found -> {
            answer.put("enrolledAt", found.since())
                    .put("active", true)
                    .putText("signingKey", service.keyOf(did).publicKey())
                    .putText("enrollmentRkey", service.enrolmentPath().rkey());
            if (!callers.ofCall(request).equals(Caller.NOBODY)) {
                answer.put("boundaries", Member.domains(found.boundaries()))
                        .put("attestation", service.attestation(did, found.boundaries(), service.key()));
            }
        });
        return Response.json(200, answer.build());
    }

    /** The answer is grouped by author, and leaves out what is no URI. */
    private Response hydrateAll(Request request) {
        request.requireMethod("POST");
        List<Value> uris;
        try {
            uris = DataJson.parseMap(new String(request.body().toArray(), UTF_8))
                    .require("uris", Value.Array.class)
                    .items();
        } catch (DataException e) {
            throw HttpError.invalidRequest(e.getMessage());
        }
        if (uris.size() > MAX_URIS) {
            throw HttpError.invalidRequest("uris must not have more than " + MAX_URIS + " elements");
        }
        Caller caller = hydrating(request);
        List<MapValue> records = new ArrayList<>();
        List<String> notFound = new ArrayList<>();
        List<String> blocked = new ArrayList<>();
        uris.stream()
                .flatMap(StratosRoutes::parse)
                .sorted(Comparator.comparing(uri -> uri.did().value()))
                .forEach(uri -> {
                    Event found = vault.record(uri).orElse(null);
                    if (found == null) {
                        notFound.add(uri.toString());
                    } else if (mayRead(caller, found)) {
                        records.add(view(found));
                    } else {
                        blocked.add(uri.toString());
                    }
                });
        return Response.json(
                200,
                MapValue.builder()
                        .put("records", records)
                        .put("notFound", Member.texts(notFound))
                        .put("blocked", Member.texts(blocked))
                        .build());
    }

    private static Stream<RecordUri> parse(Value uri) {
        try {
            return uri instanceof Value.Text text ? Stream.of(RecordUri.parse(text.value())) : Stream.empty();
        } catch (SyntaxException e) {
            return Stream.empty();
        }
    }

    private Response hydrate(Request request) {
        Event found = vault.record(request.require("uri", RecordUri::parse))
                .filter(record -> request.find("cid")
                        .map(String.valueOf(record.cid())::equals)
                        .orElse(true))
                .orElseThrow(StratosRoutes::notFound);
        if (!mayRead(hydrating(request), found)) {
            throw new HttpError(400, "RecordBlocked", "Record blocked due to boundary restrictions");
        }
        return Response.json(200, view(found));
    }

    private Caller hydrating(Request request) {
        return service.switches().blocksHydration() ? Caller.NOBODY : callers.ofCall(request);
    }

    /** A refusal looks like a record that is not there. */
    private Response getRecord(Request request) {
        Event found = vault.record(uriIn(request, "repo"))
                .filter(record -> record.boundaries().isEmpty() || mayRead(callers.ofCall(request), record))
                .orElseThrow(StratosRoutes::notFound);
        return Response.json(200, view(found));
    }

    private boolean mayRead(Caller caller, Event record) {
        return caller.isAppView()
                || caller.viewer()
                        .filter(viewer -> viewer.equals(record.uri().did())
                                || record.boundaries().isEmpty()
                                || vault.enrolled(viewer)
                                        .filter(member ->
                                                !Collections.disjoint(member.boundaries(), record.boundaries()))
                                        .isPresent())
                        .isPresent();
    }

    static HttpError notFound() {
        return new HttpError(400, "RecordNotFound", "Record not found");
    }

    private static MapValue view(Event record) {
        return MapValue.builder()
                .putText("uri", record.uri())
                .putText("cid", record.cid())
                .put("value", record.record())
                .build();
    }
}
