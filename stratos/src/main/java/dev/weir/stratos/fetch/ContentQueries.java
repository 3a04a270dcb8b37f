package dev.weir.stratos.fetch;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataJson;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.stratos.service.Reply;
import dev.weir.stratos.service.ServiceException;
import dev.weir.stratos.service.StratosMetrics.Outcome;
import dev.weir.stratos.service.StratosService;
import dev.weir.stratos.store.LackingStub;
import dev.weir.stratos.store.PrivateRecord;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Asks a service for the content of stubs: in one {@code hydrateRecords}, and by {@code getRecord} for each that it has
 * not settled. The real service blocks every record in the first, and others may offer only one of the two.
 */
final class ContentQueries {
    static final int MAX_URIS = 100;

    private static final Nsid HYDRATE = new Nsid("zone.stratos.repo.hydrateRecords");
    private static final Nsid GET_RECORD = new Nsid("com.atproto.repo.getRecord");
    private static final GuardedHttpClient.Limits BATCH =
            new GuardedHttpClient.Limits(16 << 20, Duration.ofSeconds(10));
    private static final GuardedHttpClient.Limits SINGLE = new GuardedHttpClient.Limits(4 << 20, Duration.ofSeconds(5));

    /** The content is there only if it has the stub's URI, and is reported with the stub's CID. */
    record Answer(
            LackingStub stub, Outcome outcome, @Nullable PrivateRecord content) {
        Answer(LackingStub stub, Outcome outcome) {
            this(stub, outcome, null);
        }
    }

    /** What came of a batch. After a failure of the whole service, the rest of the stubs have no answer. */
    record Answers(List<Answer> answers, @Nullable ServiceException failure) {}

    private final StratosService service;
    private final Map<String, LackingStub> open = new LinkedHashMap<>();
    private final Set<String> blocked = new HashSet<>();
    private final List<Answer> answers = new ArrayList<>();
    private Outcome withoutGetRecord = Outcome.NOT_OFFERED;

    private ContentQueries(StratosService service, List<LackingStub> stubs) {
        this.service = service;
        stubs.forEach(stub -> open.put(stub.uri().toString(), stub));
    }

    /** It blocks, and gives up on the rest when the signal is raised. */
    static Answers ask(StratosService service, List<LackingStub> stubs, StopSignal stop) {
        ContentQueries queries = new ContentQueries(service, stubs);
        try {
            queries.hydrate();
            queries.getEach(stop);
            return new Answers(queries.answers, null);
        } catch (ServiceException e) {
            return new Answers(queries.answers, e);
        }
    }

    private void hydrate() throws ServiceException {
        String body = DataJson.toText(MapValue.builder()
                .put("uris", open.keySet().stream().map(Value.Text::new).toList())
                .build());
        HttpCall call = HttpCall.post(service.url(HYDRATE), HttpCall.json(body));
        Reply reply;
        try {
            reply = service.call(HYDRATE, call, BATCH);
        } catch (ServiceException e) {
            if (!e.waitAsked().isZero()) {
                throw e;
            }
            withoutGetRecord = Outcome.UNANSWERED; // the batch may only have been too large
            return;
        }
        if (!reply.isOk()) {
            boolean isMissing = reply.isUnsupported() || reply.answer().status() == 404;
            withoutGetRecord =
                    isMissing ? Outcome.NOT_OFFERED : reply.isRefusal() ? Outcome.BLOCKED : Outcome.UNANSWERED;
            return;
        }
        withoutGetRecord = Outcome.NOT_FOUND;
        JsonNode json = reply.answer().json();
        for (JsonNode view : json.path("records")) {
            Optional.ofNullable(open.remove(view.path("uri").asText()))
                    .ifPresent(stub -> answers.add(judge(stub, view)));
        }
        for (JsonNode uri : json.path("notFound")) {
            Optional.ofNullable(open.remove(uri.asText()))
                    .ifPresent(stub -> answers.add(new Answer(stub, Outcome.NOT_FOUND)));
        }
        json.path("blocked").forEach(uri -> blocked.add(uri.asText()));
    }

    private void getEach(StopSignal stop) throws ServiceException {
        boolean isOffered = true;
        for (LackingStub stub : open.values()) {
            if (stop.isRaised()) {
                return;
            }
            Reply reply = isOffered ? get(stub) : null;
            isOffered = reply != null && !reply.isUnsupported();
            if (reply != null && reply.isOk()) {
                answers.add(judge(stub, reply.answer().json()));
            } else if (blocked.contains(stub.uri().toString()) || (reply != null && reply.isRefusal())) {
                answers.add(new Answer(stub, Outcome.BLOCKED));
            } else if (reply == null
                    || !isOffered
                    || (reply.answer().status() == 404 && !reply.error().equals("RecordNotFound"))) {
                answers.add(new Answer(stub, withoutGetRecord));
            } else {
                answers.add(new Answer(stub, reply.answer().status() == 500 ? Outcome.UNANSWERED : Outcome.NOT_FOUND));
            }
        }
    }

    /** The stub on which the service fails gets an answer, so that the next batch begins with another. */
    private Reply get(LackingStub stub) throws ServiceException {
        RecordUri uri = stub.uri();
        try {
            URI url = service.url(GET_RECORD, "repo", uri.did(), "collection", uri.collection(), "rkey", uri.rkey());
            Reply reply = service.call(GET_RECORD, HttpCall.get(url), SINGLE);
            if (reply.isOutage()) {
                throw new ServiceException(reply.toString());
            }
            return reply;
        } catch (ServiceException e) {
            answers.add(new Answer(stub, Outcome.UNANSWERED));
            throw e;
        }
    }

    /** The value is not hashed: the real service reports CIDs that its values do not hash to. */
    private Answer judge(LackingStub stub, JsonNode view) {
        if (!view.path("uri").asText().equals(stub.uri().toString())) {
            return new Answer(stub, Outcome.MALFORMED);
        } else if (!view.path("cid").asText().equals(stub.cid())) {
            return new Answer(stub, Outcome.OTHER_CID);
        }
        try {
            if (DataJson.read(view.path("value")) instanceof MapValue value) {
                PrivateRecord content =
                        new PrivateRecord(stub.uri(), service.did(), stub.cid(), PrivateRecord.Origin.FETCH, value);
                return new Answer(stub, Outcome.STORED, content);
            }
            return new Answer(stub, Outcome.MALFORMED);
        } catch (DataException e) {
            return new Answer(stub, Outcome.MALFORMED);
        }
    }
}
