package dev.weir.atproto.identity;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.http.OutboundPolicy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.xbill.DNS.Name;
import org.xbill.DNS.TXTRecord;
import org.xbill.DNS.TextParseException;
import org.xbill.DNS.Type;
import org.xbill.DNS.lookup.LookupSession;
import org.xbill.DNS.lookup.NoSuchDomainException;
import org.xbill.DNS.lookup.NoSuchRRSetException;

/** TXT records from the name servers that the operating system is set to use. */
public final class SystemDns implements TxtResolver {
    private static final int TIME_LIMIT_SECONDS = 4;

    private final OutboundPolicy policy;
    private final LookupSession session;

    public SystemDns(OutboundPolicy policy) {
        this(policy, LookupSession.defaultBuilder().clearCaches().build());
    }

    SystemDns(OutboundPolicy policy, LookupSession session) {
        this.policy = policy;
        this.session = session;
    }

    @Override
    public CompletableFuture<Lookup<List<String>>> resolve(String name) {
        if (!policy.allowsLookingUp(name)) {
            return CompletableFuture.completedFuture(new Lookup.Found<>(List.of()));
        }
        try {
            return session.lookupAsync(Name.fromString(name, Name.root), Type.TXT)
                    .toCompletableFuture()
                    .orTimeout(TIME_LIMIT_SECONDS, TimeUnit.SECONDS)
                    .handle((result, failure) -> failure != null
                            ? outcomeOf(failure)
                            : new Lookup.Found<>(result.getRecords().stream()
                                    .filter(TXTRecord.class::isInstance)
                                    .map(record -> String.join("", ((TXTRecord) record).getStrings()))
                                    .toList()));
        } catch (TextParseException e) {
            return CompletableFuture.completedFuture(new Lookup.Found<>(List.of())); // too long to exist
        }
    }

    private static Lookup<List<String>> outcomeOf(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        return cause instanceof NoSuchDomainException || cause instanceof NoSuchRRSetException
                ? new Lookup.Found<>(List.of())
                : new Lookup.Failed<>("DNS: " + Supervisor.describe(failure));
    }
}
