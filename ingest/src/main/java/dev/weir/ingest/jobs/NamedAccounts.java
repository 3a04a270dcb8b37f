package dev.weir.ingest.jobs;

import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.data.Value;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.storage.jobs.JobRun;
import java.util.LinkedHashSet;
import java.util.Set;

/** The accounts that a job names. Each that cannot be found is reported, and counted in {@code unknown}. */
record NamedAccounts(Set<Did> found, int unknown) {
    static NamedAccounts of(JobRun run, Repositories repositories) {
        Set<Did> found = new LinkedHashSet<>();
        int unknown = 0;
        for (Value item : run.request().require("accounts", Value.Array.class).items()) {
            AtIdentifier account = AtIdentifier.parse(((Value.Text) item).value());
            try {
                Did did = repositories.identify(account);
                repositories.locate(did, System.nanoTime());
                found.add(did);
            } catch (FetchException e) {
                unknown++;
                run.report(e.getMessage(), lineFor(account).put("outcome", "failed"));
            }
        }
        return new NamedAccounts(found, unknown);
    }

    /** The start of what a job reports of one account. */
    static MapValue.Builder lineFor(AtIdentifier account) {
        return MapValue.builder().put("type", "account").putText("account", account);
    }

    boolean isEmpty() {
        return found.isEmpty() && unknown == 0;
    }
}
