package dev.weir.stratos.repos;

import dev.weir.atproto.crypto.PublicKey;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.stratos.members.Enrolment;
import dev.weir.stratos.service.StratosService;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds out which configured service stands behind a commit. Each call blocks.
 *
 * @param records where a member's enrolment is found
 */
public record Signers(PublicRecords records) {
    /** Gives public records that have been verified. */
    @FunctionalInterface
    public interface PublicRecords {
        Optional<MapValue> find(RecordUri uri) throws FetchException;

        /** From each one's PDS, with a proof. */
        static PublicRecords fetched(Repositories repositories, Path scratch) {
            return uri -> {
                try (Spool car = new Spool(scratch)) {
                    repositories.hostOf(uri.did()).getProof(uri, car);
                    return repositories
                            .verify(RepoSnapshot.ofPart(car), uri.did())
                            .find(uri.path())
                            .map(DataModel::decodeRecord);
                } catch (DataException e) {
                    throw new FetchException(e.getMessage());
                }
            };
        }
    }

    /**
     * The first of these services that stands behind the commit.
     *
     * @throws FetchException if none of them does, with the reason for each
     */
    public Signer identify(Commit commit, List<StratosService> services) throws FetchException {
        List<String> reasons = new ArrayList<>();
        for (StratosService service : services) {
            try {
                return identify(commit, service);
            } catch (FetchException e) {
                reasons.add(e.getMessage());
            }
        }
        throw new FetchException(String.join("; ", reasons));
    }

    Signer identify(Commit commit, StratosService service) throws FetchException {
        if (!service.resolve() && service.keys().isEmpty()) {
            throw new FetchException(service + " cannot be resolved, so its keys are not known");
        }
        Optional<PublicKey> own =
                service.keys().stream().filter(commit::isSignedBy).findFirst();
        if (own.isPresent()) {
            return new Signer(service.did(), false, own.get());
        }
        String refusal = "it is not signed by a key of " + service + ", ";
        Optional<RecordUri> address = Enrolment.addressOf(commit.did(), service.did());
        Optional<MapValue> record;
        try {
            record = address.isEmpty() ? Optional.empty() : records.find(address.get());
        } catch (FetchException e) {
            throw new FetchException(refusal + "and the account's enrolment cannot be read: " + e.getMessage());
        }
        if (record.isEmpty()) {
            throw new FetchException(refusal + "and the account has no enrolment there");
        }
        return Enrolment.verify(commit.did(), record.get(), service)
                .orElseThrow(() -> new FetchException(refusal + "which has not attested the account's enrolment"))
                .key()
                .filter(commit::isSignedBy)
                .map(key -> new Signer(service.did(), true, key))
                .orElseThrow(() -> new FetchException(refusal + "nor by the one that it has attested for the member"));
    }
}
