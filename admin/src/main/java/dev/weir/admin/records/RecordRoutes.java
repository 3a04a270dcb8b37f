package dev.weir.admin.records;

import dev.weir.admin.status.StatusProbe;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Tid;
import dev.weir.ingest.ledger.Ledger;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import java.nio.file.Path;
import java.util.Optional;

/** The routes that give out records: all that are indexed, those that are arriving, and an account's own repository. */
public record RecordRoutes(StatusProbe probe, Repositories repositories, Path scratch) {
    private static final String JSON_LINES = "application/jsonl; charset=utf-8";

    public Response list(Request request) {
        RecordStream.Filter filter = filter(request);
        probe.requireReady();
        return Response.streamed(
                JSON_LINES, out -> new RecordStream(probe.database(), probe.apps()).write(filter, out));
    }

    public Response tail(Request request) {
        RecordStream.Filter filter = filter(request);
        LogTail.requireRoom();
        return Response.streamed(JSON_LINES, out -> new LogTail(probe.log(), filter).write(out));
    }

    /** Fetches the repository from its PDS, and sends it on only when all of it has been verified. */
    public Response repository(Request request) {
        request.requireMethod("GET"); // a HEAD would never close the spool
        Did did = identify(request.require("did", AtIdentifier::parseTyped));
        Spool car = new Spool(scratch);
        try {
            repositories.hostOf(did).getRepo(did, car);
            Tid rev = repositories
                    .verify(Repositories.readWhole(car), did)
                    .commit()
                    .rev();
            return Response.streamed("application/vnd.ipld.car", out -> {
                        try (car) {
                            car.copyTo(out);
                        }
                    })
                    .withHeader("Atproto-Repo-Rev", rev.value());
        } catch (FetchException e) {
            car.close();
            throw new HttpError(502, "UpstreamFailure", e.getMessage());
        }
    }

    private RecordStream.Filter filter(Request request) {
        request.allowOnly("collection", "did");
        return new RecordStream.Filter(
                request.find("collection", text -> new Nsid(text.strip())).orElse(null),
                request.find("did", AtIdentifier::parseTyped)
                        .map(this::identify)
                        .orElse(null));
    }

    /** The network is asked only for a handle that no tracked account has. */
    private Did identify(AtIdentifier account) {
        Optional<Did> known = Ledger.identifyAsShown(probe.database(), account);
        try {
            return known.isPresent() ? known.get() : repositories.identify(account);
        } catch (FetchException e) {
            throw HttpError.invalidRequest(e.getMessage());
        }
    }
}
