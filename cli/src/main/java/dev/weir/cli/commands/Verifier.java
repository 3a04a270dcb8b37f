package dev.weir.cli.commands;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.DataModel;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.lexicons.keys.Stub;
import dev.weir.stratos.repos.PrivateProof;
import dev.weir.stratos.repos.PrivateRepos;
import dev.weir.stratos.repos.Signers;
import dev.weir.stratos.service.StratosService;
import dev.weir.stratos.service.StratosServices;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Proves what is at one address: in the account's public repository, and behind a stub, in its private one. */
record Verifier(Repositories repositories, StratosServices services, Path scratch) {
    /** What was proved, for scripts and for people. */
    record Result(MapValue json, String text) {}

    Result fetch(RecordUri uri) throws FetchException {
        MapValue open;
        try (Spool car = new Spool(scratch)) {
            repositories.hostOf(uri.did()).getProof(uri, car);
            open = describe(uri, repositories.verify(RepoSnapshot.ofPart(car), uri.did()));
        }
        Optional<Stub> stub = open.find("value", MapValue.class).flatMap(Stub::of);
        if (stub.isPresent()) {
            return behind(uri, stub.get(), open);
        } else if (!open.bool("exists")) {
            for (StratosService service : services.all()) {
                Optional<PrivateProof> proof = PrivateProof.fetch(uri, service, signers(), scratch);
                if (proof.map(PrivateProof::cid).isPresent()) {
                    return both(uri, open, proof.get(), "It has no stub, so it is not served.");
                }
            }
        }
        return new Result(open, inWords(open));
    }

    private Result behind(RecordUri uri, Stub stub, MapValue open) throws FetchException {
        StratosService service = services.find(stub.service()).orElse(null);
        if (service == null) {
            return new Result(
                    open, inWords(open) + "\nIt is a stub. To prove its content too, name its service with --stratos.");
        } else if (!stub.isSoundAt(uri)) {
            throw new FetchException("the account has signed a stub, but one that does not stand for " + uri);
        }
        PrivateProof proof = PrivateProof.fetch(uri, service, signers(), scratch)
                .filter(found -> found.cid() != null)
                .orElseThrow(() ->
                        new FetchException("the account has signed a stub, but " + service + " has no such record"));
        return both(
                uri,
                open,
                proof,
                stub.cid().equals(String.valueOf(proof.cid()))
                        ? "The stub names that CID."
                        : "The stub names another CID, as it does after an edit.");
    }

    /** The file is a proof or a whole repository, public or private. */
    Result read(RecordUri uri, Path file) throws FetchException, IOException {
        try (Spool car = Spool.of(file)) {
            RepoSnapshot blocks = PrivateRepos.ofPart(car);
            try {
                repositories.verify(blocks, uri.did());
            } catch (FetchException e) {
                if (services.all().isEmpty()) {
                    throw new FetchException(
                            e.getMessage() + ". For a private record, name its service with --stratos");
                }
                PrivateProof proof = PrivateProof.of(uri, blocks, services.all(), signers());
                return new Result(
                        MapValue.builder()
                                .putText("uri", uri)
                                .put("private", proof.toValue())
                                .build(),
                        inWords(uri, proof));
            }
            MapValue open = describe(uri, RepoSnapshot.ofPart(car));
            return new Result(open, inWords(open));
        }
    }

    private Signers signers() {
        return new Signers(Signers.PublicRecords.fetched(repositories, scratch));
    }

    private static Result both(RecordUri uri, MapValue open, PrivateProof proof, String comparison) {
        return new Result(
                open.toBuilder().put("private", proof.toValue()).build(),
                (open.bool("exists") ? inWords(open) + "\n\n" : "") + inWords(uri, proof) + "\n" + comparison);
    }

    private static MapValue describe(RecordUri uri, RepoSnapshot proof) {
        Optional<Bytes> record = proof.find(uri.path());
        MapValue.Builder result = MapValue.builder()
                .putText("uri", uri)
                .put("exists", record.isPresent())
                .putText("rev", proof.commit().rev());
        try {
            record.ifPresent(
                    block -> result.putText("cid", Cid.ofBlock(block)).put("value", DataModel.decodeRecord(block)));
        } catch (DataException e) {
            result.put("problem", Supervisor.describe(e));
        }
        return result.build();
    }

    private static String inWords(RecordUri uri, PrivateProof proof) {
        return proof.cid() == null
                ? "Verified absent: the private commit, rev %s, has no record at %s. It is signed by %s."
                        .formatted(proof.rev(), uri, proof.signer())
                : "Verified: %s is in a private commit, rev %s, signed by %s.\nCID %s"
                        .formatted(uri, proof.rev(), proof.signer(), proof.cid());
    }

    private static String inWords(MapValue result) {
        if (!result.bool("exists")) {
            return "Verified absent: the account's signed commit, rev %s, has no record at %s."
                    .formatted(result.text("rev"), result.text("uri"));
        }
        String content = result.findText("problem")
                .map(problem -> "It cannot be read: " + problem)
                .orElseGet(() -> String.valueOf(result.get("value")));
        return "Verified: %s is in the account's signed commit, rev %s.\nCID %s\n%s"
                .formatted(
                        result.text("uri"),
                        result.text("rev"),
                        result.text("cid"),
                        Quoting.oneLine(content, Integer.MAX_VALUE));
    }
}
