package dev.weir.stratos.repos;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.GuardedHttpClient;
import dev.weir.atproto.http.HttpCall;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.Mst;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.atproto.syntax.Tid;
import dev.weir.stratos.service.Reply;
import dev.weir.stratos.service.ServiceException;
import dev.weir.stratos.service.StratosService;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a signed private commit says of one record. It holds none of the content.
 *
 * @param cid null if the commit has no such record
 */
public record PrivateProof(Signer signer, Tid rev, @Nullable Cid cid) {
    private static final Nsid GET_RECORD = new Nsid("com.atproto.sync.getRecord");
    private static final GuardedHttpClient.Limits LIMITS =
            new GuardedHttpClient.Limits(8 << 20, Duration.ofSeconds(15));

    /** Asks a service, and blocks. Empty if that only says that it has no such record, which proves nothing. */
    public static Optional<PrivateProof> fetch(RecordUri uri, StratosService service, Signers signers, Path scratch)
            throws FetchException {
        service.resolve();
        try (Spool car = Spool.secret(scratch)) {
            URI url = service.url(GET_RECORD, "did", uri.did(), "collection", uri.collection(), "rkey", uri.rkey());
            Reply reply = service.call(GET_RECORD, HttpCall.get(url), LIMITS);
            if (List.of("RecordNotFound", "RepoNotFound", "NotFound").contains(reply.error())) {
                return Optional.empty();
            } else if (!reply.isOk()) {
                throw new ServiceException(reply.toString());
            }
            car.write(reply.answer().body().toArray());
            return Optional.of(of(uri, PrivateRepos.ofPart(car), List.of(service), signers));
        } catch (ServiceException | IOException | DataException e) {
            throw new FetchException(service + " gives no proof: " + e.getMessage());
        }
    }

    /**
     * Checks blocks that are at hand.
     *
     * @throws DataException if they prove neither that the record is there, nor that it is not
     */
    public static PrivateProof of(RecordUri uri, RepoSnapshot blocks, List<StratosService> services, Signers signers)
            throws FetchException {
        Commit commit = blocks.commit();
        if (!commit.did().equals(uri.did())) {
            throw new FetchException("the CAR is the repository of another account, " + commit.did());
        }
        Signer signer = signers.identify(commit, services);
        Cid cid = blocks.find(uri.path()).isEmpty()
                ? null
                : Mst.open(commit.data(), blocks.blocks()).get(uri.path().treeKey());
        return new PrivateProof(signer, commit.rev(), cid);
    }

    public MapValue toValue() {
        return signer.describe()
                .put("exists", cid != null)
                .putText("rev", rev)
                .putText("cid", cid)
                .build();
    }
}
