package dev.weir.stratos.members;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.stratos.service.Reply;
import dev.weir.stratos.service.ServiceException;
import dev.weir.stratos.service.StratosService;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Asks a service whether an account is a member now. {@code enrollment.status} comes first, since the service does not
 * cache it, but it tells boundaries only to a caller that it knows. Either method may be missing.
 */
public record EnrolmentQueries(StratosService service) {
    private static final Nsid STATUS = new Nsid("zone.stratos.enrollment.status");
    private static final Nsid RESOLVE = new Nsid("zone.stratos.identity.resolveEnrollments");
    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(64 * 1024, Duration.ofSeconds(5));

    /** The member's boundaries on this service, which may be none; empty for an account that is no member. It blocks. */
    public Optional<Set<String>> ask(Did account) throws ServiceException {
        Reply status = service.call(STATUS, HttpCall.get(service.url(STATUS, "did", account)), LIMITS);
        JsonNode first = status.answer().json();
        if (isAbout(account, status, first)
                && (!isEnrolled(first) || first.path("boundaries").isArray())) {
            return read(first);
        }
        Reply resolved = service.send(RESOLVE, HttpCall.get(service.url(RESOLVE, "did", account)), LIMITS);
        if (resolved.isRefusal()) {
            resolved = service.call(RESOLVE, HttpCall.get(service.url(RESOLVE, "did", account)), LIMITS);
        }
        JsonNode second = resolved.answer().json();
        if (isAbout(account, resolved, second)) {
            return read(second);
        }
        throw new ServiceException("it tells no boundaries: " + status + ", and " + resolved);
    }

    private static boolean isAbout(Did account, Reply reply, JsonNode json) {
        return reply.isOk()
                && json.path("did").asText().equals(account.value())
                && json.path("enrolled").isBoolean();
    }

    private static boolean isEnrolled(JsonNode json) {
        return json.path("enrolled").booleanValue() && json.path("active").asBoolean(true);
    }

    /** One method gives strings, and the other objects. A service cannot grant another's boundary. */
    private Optional<Set<String>> read(JsonNode json) {
        return Optional.of(json)
                .filter(EnrolmentQueries::isEnrolled)
                .map(member -> member.path("boundaries")
                        .valueStream()
                        .map(item -> item.isTextual()
                                ? item.textValue()
                                : item.path("value").asText())
                        .filter(boundary -> Enrolment.isBoundaryOf(service.did(), boundary))
                        .collect(Collectors.toUnmodifiableSet()));
    }
}
